package dev.wotdir.outbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wotdir.CannotStart;
import java.util.List;
import org.junit.jupiter.api.Test;

class AllowListTest {
    @Test
    void anEntryAllowsItsAddressUnderAnyNameAndOnlyOnItsPort() {
        AllowList list = new AllowList(List.of("127.0.0.1:8000"));

        assertThat(list.permit("localhost", 8000).orElseThrow().getHostAddress())
                .isEqualTo("127.0.0.1");
        assertThat(list.permit("127.0.0.1", 8001)).isEmpty();
        assertThat(list.permit("127.0.0.2", 8000)).isEmpty();
    }

    @Test
    void aNetworkAllowsEveryPortHoweverTheAddressIsSpelled() {
        AllowList list = new AllowList(List.of("127.0.1.0/24"));

        assertThat(list.permit("127.0.1.9", 1)).isPresent();
        assertThat(list.permit("[::ffff:127.0.0.1]", 1)).isEmpty();
        assertThat(list.permit("[::1]", 1)).isEmpty();
    }

    @Test
    void theDefaultAllowsNothingAndAnythingElseIsNoEntry() {
        assertThat(new AllowList(List.of()).permit("127.0.0.1", 80)).isEmpty();
        assertThatThrownBy(() -> new AllowList(List.of("localhost"))).isInstanceOf(CannotStart.class);
    }
}
