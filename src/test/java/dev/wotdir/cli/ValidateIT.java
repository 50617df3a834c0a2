package dev.wotdir.cli;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.gzip;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.json.Json;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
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

    @Test
    void compressedFilesAndSavedListingsAreReadAndAnyOtherFileGetsOneErrorWithItsCause(@TempDir Path folder)
            throws IOException {
        String td = Json.text(aLamp());
        byte[] gzipped = gzip((td + "\n" + td + "\n").getBytes(UTF_8));
        List<Path> files = List.of(
                Files.write(folder.resolve("export.jsonl.gz"), gzipped),
                Files.writeString(
                        folder.resolve("listing.json"), "{\"@type\": \"ThingCollection\", \"members\": [" + td + "]}"),
                Files.write(folder.resolve("cut.gz"), Arrays.copyOf(gzipped, 30)),
                Files.writeString(folder.resolve("page.json"), "<html>\n<head>\n</head>\n</html>\n"),
                Files.writeString(folder.resolve("backup.jsonl"), "{\"format\":\"wotdir-backup\",\"version\":4}\n{}\n"),
                Files.writeString(folder.resolve("tds.zip"), "PK"));
        String[] arguments = Stream.concat(
                        Stream.of("validate", "--warnings=none"), files.stream().map(Path::toString))
                .toArray(String[]::new);

        try (Command validate = Wotdir.command(Map.of(), arguments)) {
            assertThat(validate.exitCode()).isOne();
            assertThat(validate.err()).isEqualTo("7 checked, 4 with errors\n");
            assertThat(validate.out().lines())
                    .satisfiesExactly(
                            line -> assertThat(line).contains("cut.gz", "cut off"),
                            line -> assertThat(line).contains("page.json", "not well-formed JSON"),
                            line -> assertThat(line).contains("use wotdir restore"),
                            line -> assertThat(line).contains("Unpack it first"));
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
