package dev.wotdir.store.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wotdir.CannotStart;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseUrlTest {
    @Test
    void readsWhatPsqlReads() {
        assertThat(DatabaseUrl.parse(
                        "postgres://a%40b:p+@ss/%25:@my_db:6432/things?sslmode=verify-ca&sslrootcert=/ca.pem"))
                .isEqualTo(new DatabaseUrl(
                        "my_db", 6432, "things", "a@b", "p+@ss/%:", "verify-ca", Optional.of("/ca.pem"), false));
        assertThat(DatabaseUrl.parse("postgresql://me@[::1]"))
                .isEqualTo(new DatabaseUrl("[::1]", 5432, "me", "me", "", "prefer", Optional.empty(), false));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mysql://u:secret@h/d",
                "postgresql://u:secret%@h/d",
                "postgresql://u:secret@h/d?sslmode=x",
                "postgresql://u@h/d?secret"
            })
    void aBadUrlIsRefusedWithoutItsPassword(String url) {
        assertThatThrownBy(() -> DatabaseUrl.parse(url))
                .isInstanceOf(CannotStart.class)
                .hasMessageNotContaining("secret");
    }
}
