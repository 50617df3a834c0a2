package dev.wotdir.td;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wotdir.Refusal;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimestampsTest {
    @ParameterizedTest
    @CsvSource({
        "2026-03-01, 2026-03-01T00:00:00Z",
        "2026-03-01T14:30:00Z, 2026-03-01T14:30:00Z",
        "2026-03-01t14:30:00.5z, 2026-03-01T14:30:00.500Z",
        "2026-03-01T15:30:00+01:00, 2026-03-01T14:30:00Z",
        "2026-03-01T15:30:00 01:00, 2026-03-01T14:30:00Z",
        "2026-03-01 15:30:00 01:00, 2026-03-01T14:30:00Z",
        "2026-03-01T14:30:00-00:00, 2026-03-01T14:30:00Z",
        "2016-12-31T23:59:60Z, 2017-01-01T00:00:00Z",
        "2026-03-01T14:30:00.123000000000Z, 2026-03-01T14:30:00.123Z",
        "2026-03-01T14:30:00.123000000001Z, 2026-03-01T14:30:00.123001Z",
        "0000-01-01, 1970-01-01T00:00:00Z"
    })
    void aParameterMayBeAnyTimeOrADate(String text, Instant expected) {
        assertThat(Timestamps.parseParameter("at", text)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "now",
                "1772375400",
                "2026-02-30",
                "2026-3-1",
                "2026-03-01T14:30:00",
                "2026-03-01T14:30Z",
                "01.03.2026"
            })
    void anythingElseIsRefusedWithAnExample(String text) {
        assertThatThrownBy(() -> Timestamps.parseParameter("at", text))
                .isInstanceOf(Refusal.class)
                .hasMessageStartingWith("at must be a time such as 2026-03-01T14:30:00Z");
    }
}
