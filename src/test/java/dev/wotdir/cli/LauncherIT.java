package dev.wotdir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.testing.Command;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The options that {@code bin/wotdir serve} gives the JVM. */
class LauncherIT {
    private static String flagsWith(String variable, String options) {
        try (Command serve = new Command(
                Map.of(variable, options + " -XX:+PrintCommandLineFlags"), List.of("bin/wotdir", "serve", "--help"))) {
            assertThat(serve.exitCode()).as(serve.out() + serve.err()).isZero();
            return serve.out();
        }
    }

    @Test
    void theHeapStartsSmallAndMayGrow() {
        assertThat(flagsWith("JAVA_OPTS", "-Xss2m"))
                .contains("-XX:+UseSerialGC", "-XX:InitialHeapSize=" + (128 << 20), "-XX:MaxNewSize=" + (48 << 20));
    }

    @ParameterizedTest
    @CsvSource({
        "JAVA_OPTS, -XX:+UseG1GC, -XX:+UseG1GC",
        "JAVA_OPTS, -Xmx100m, -XX:MaxHeapSize=104857600",
        "JAVA_OPTS, -XX:MaxRAMPercentage=50 -XX:MaxInlineLevel=9, -XX:MaxInlineLevel=9",
        "JAVA_TOOL_OPTIONS, -XX:+UseParallelGC, -XX:+UseParallelGC",
        "JDK_JAVA_OPTIONS, -XX:MaxHeapSize=100m, -XX:MaxHeapSize=104857600"
    })
    void aUsersOptionsWin(String variable, String options, String expected) {
        assertThat(flagsWith(variable, options)).contains(expected).doesNotContain("-XX:MaxNewSize=" + (48 << 20));
    }
}
