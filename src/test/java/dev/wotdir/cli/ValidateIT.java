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
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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

    private static List<String> linesOf(Path file, String... flags) {
        String[] arguments = Stream.concat(Stream.of("validate", "" + file), Stream.of(flags))
                .toArray(String[]::new);
        try (Command validate = Wotdir.command(Map.of(), arguments)) {
            assertThat(validate.exitCode()).as(validate.err()).isZero();
            return validate.out().lines().toList();
        }
    }

    @Test
    void eachKindOfWarningInAFileIsOneLineUnlessAFlagSaysOtherwise(@TempDir Path folder) throws IOException {
        String td = Json.text(
                aLamp("'properties': {'on': {'forms': [{'href': 'on'}]}, 'off': {'forms': [{'href': 'off'}]}}"));
        Path file = Files.write(folder.resolve("three.jsonl"), List.of(td, td, td));
        List<String> all = linesOf(file, "--warnings", "all");
        long defaults =
                all.stream().filter(line -> line.endsWith("[implicit-default]")).count();

        assertThat(all).filteredOn(line -> line.endsWith("[relative-href]")).hasSize(6);
        assertThat(linesOf(file))
                .satisfiesExactly(
                        line -> assertThat(line).endsWith(" (and 5 more) [relative-href]"),
                        line -> assertThat(line).endsWith(" (and " + (defaults - 1) + " more) [implicit-default]"));
        assertThat(linesOf(file, "--only", "relative-href,json-ld", "--ignore", "json-ld"))
                .singleElement()
                .asString()
                .endsWith("[relative-href]");
        assertThat(linesOf(file, "--ignore", "relative-href,implicit-default")).isEmpty();
        assertThat(linesOf(file, "--json", "--warnings", "none").stream()
                        .mapToInt(line -> Json.read(line).path("warnings").size())
                        .sum())
                .isEqualTo(all.size());
    }
}
