package dev.wotdir.cli;

import static dev.wotdir.testing.Samples.aLamp;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.json.Json;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ValidateIT {
    @Test
    void anErrorExitsWithOneAndWarningsDoNot(@TempDir Path folder) throws IOException {
        Path good = Files.writeString(folder.resolve("good.json"), Json.text(aLamp()), UTF_16);
        Files.writeString(folder.resolve("bad.json"), Json.text(aLamp("'security': 'nothing'")));

        try (Command one = Wotdir.command(Map.of(), "validate", "" + good);
                Command both = Wotdir.command(Map.of(), "validate", "--json", "" + folder)) {
            assertThat(one.exitCode()).isZero();
            assertThat(both.exitCode()).isEqualTo(1);
            assertThat(both.out().lines())
                    .map(line -> Json.parse(line, 10).at("/errors/0/check").asText())
                    .containsExactly("undefined-security", "");
        }
    }
}
