package dev.wotdir.store.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BinariesTest {
    @ParameterizedTest
    @CsvSource({
        "Linux, amd64",
        "Linux, aarch64",
        "Mac OS X, x86_64",
        "Mac OS X, aarch64",
        "Windows 11, amd64",
        "Windows 11, aarch64"
    })
    void aBuildShipsForEachPlatform(String os, String architecture) {
        assertThat(getClass()
                        .getResource("/postgres-"
                                + Binaries.platform(os, architecture).orElseThrow() + ".txz"))
                .isNotNull();
    }

    @Test
    void anotherPlatformHasNone() {
        assertThat(Binaries.platform("FreeBSD", "amd64")).isEmpty();
        assertThat(Binaries.platform("Linux", "s390x")).isEmpty();
    }
}
