package dev.wotdir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EnvironmentVariablesTest {
    private static List<String> warnings(Map<String, String> environment) {
        return EnvironmentVariables.warnings(environment, Main.commandLine(), Main::commandLine);
    }

    @ParameterizedTest
    @CsvSource({
        "WOTDIR_DATADIR, WOTDIR_DATA_DIR",
        "WOTDIR_ISSUER, WOTDIR_AUTH_ISSUER",
        "WOTDIR_DATABASE_URI, WOTDIR_DATABASE_URL",
        "WOTDIR_HISTORY_RETENSION, WOTDIR_HISTORY_RETENTION",
        "WOTDIR_TOKN, WOTDIR_TOKEN"
    })
    void aMistypedVariableGetsTheNearestName(String typed, String meant) {
        assertThat(warnings(Map.of(typed, "x")))
                .singleElement()
                .asString()
                .contains(typed)
                .endsWith(" " + meant + "?");
    }

    @Test
    void noVariableOfTheManualOrOfAKubernetesServiceGetsAWarning() throws IOException {
        Map<String, String> documented = Pattern.compile("WOTDIR_[A-Z_]*[A-Z]")
                .matcher(Files.readString(Path.of("docs/operating/configuration.md"))
                        + Files.readString(Path.of("docs/using/command-line.md")))
                .results()
                .map(MatchResult::group)
                .distinct()
                .collect(Collectors.toMap(name -> name, name -> "x"));

        assertThat(documented).hasSizeGreaterThan(50);
        assertThat(warnings(documented)).isEmpty();
        assertThat(warnings(Map.of(
                        "WOTDIR_DB_RW_SERVICE_HOST", "192.0.2.1",
                        "WOTDIR_DB_RW_PORT", "tcp://192.0.2.1:5432",
                        "WOTDIR_DB_RW_PORT_5432_TCP_PROTO", "tcp",
                        "HOME", "x")))
                .isEmpty();
    }
}
