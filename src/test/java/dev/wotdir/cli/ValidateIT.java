package dev.wotdir.cli;

import dev.wotdir.testing.Command;
import java.nio.file.Files;
import java.io.IOException;
import dev.wotdir.td.Json;
import java.util.Map;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.Test;
import static java.nio.charset.StandardCharsets.UTF_16;
import dev.wotdir.testing.Wotdir;
import static dev.wotdir.testing.Samples.aLamp;
import static org.assertj.core.api.Assertions.assertThat;

class ValidateIT {
    @Test
    void anErrorExitsWithOneAndWarningsDoNot(@TempDir Path folder) throws IOException {
        Path good = Files.writeString(folder.resolve("good.json"), Json.text(aLamp()), UTF_16);
        Files.writeString(folder.resolve("bad.json"), Json.text(aLamp("'security': 'nothing'")));

        try (Command one = Wotdir.command(Map.of(), "validate", "" + good);
                Command both = Wotdir.command(Map.of(), "validate", "--json", "" + folder)) {
            assertThat(one.exitCode()).isZero();
            assertThat(both.exitCode()).isEqualTo(1);
            assertThat(both.out().lines()).map(line -> Json.parse(line, 10).at("/errors/0/check").asText()).containsExactly("undefined-security", "");
        }
    }
}
