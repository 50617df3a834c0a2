package dev.wotdir;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

/** Runs the examples in the docs, and holds their tables to the code. */
class DocsIT {
    private static final Pattern EXAMPLE = Pattern.compile("(?s)```console\n(.*?)```");

    /** A command with its continuation lines, and the output below it. */
    private static final Pattern STEP = Pattern.compile("(?m)^\\$ ((?:.*\\\\\n)*.*)\n((?:(?!\\$ ).*\n)*)");

    private static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("docs"))) {
            return Stream.concat(
                            Stream.of(Path.of("README.md")),
                            docs.filter(page -> page.toString().endsWith(".md")).sorted())
                    .toList();
        }
    }

    /** Layout does not count, and an ellipsis stands for anything. */
    private static String pattern(String shown) {
        return Stream.of(shown.replaceAll("\\s", "").split("…", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(".*"));
    }

    @Test
    void everyExamplePrintsWhatTheDocsShow() throws IOException {
        Needs.program("curl");
        int steps = 0;
        SoftAssertions softly = new SoftAssertions();
        try (Wotdir server = Wotdir.empty(Map.of(), "--demo")) {
            String authority = URI.create(server.url()).getAuthority();
            for (Path page : pages()) {
                String text = Files.readString(page).replace("localhost:8080", authority);
                for (var example : EXAMPLE.matcher(text).results().toList()) {
                    for (var step : STEP.matcher(example.group(1)).results().toList()) {
                        Path script = Files.writeString(Path.of("target/example.sh"), step.group(1));
                        try (Command shell = new Command(Map.of(), List.of("sh", script.toString()))) {
                            shell.exitCode();
                            softly.assertThat(shell.out().replaceAll("\\s", ""))
                                    .as(page + ": " + step.group(1))
                                    .matches(pattern(step.group(2)));
                        }
                        steps++;
                    }
                }
            }
        }
        softly.assertAll();
        assertThat(steps).isPositive();
    }

    @Test
    void everyLinkLeadsToAFile() throws IOException {
        for (Path page : pages()) {
            Pattern.compile("]\\((?!http|#)([^)#]+)")
                    .matcher(Files.readString(page))
                    .results()
                    .forEach(link -> assertThat(page.resolveSibling(link.group(1)))
                            .as("" + page)
                            .exists());
        }
    }

    @Test
    void everySettingIsDocumented() throws IOException {
        assertThat(Files.readString(Path.of("docs/configuration.md")))
                .contains(Stream.of(Settings.class.getDeclaredMethods())
                        .filter(method -> !method.isDefault() && !method.isSynthetic())
                        .map(method -> "WOTDIR_"
                                + method.getName().replaceAll("([A-Z])", "_$1").toUpperCase(Locale.ROOT))
                        .toList());
    }

    @Test
    void theConformanceTableHasEveryAssertionAndNamesRealTests() throws IOException {
        String table = Files.readString(Path.of("docs/conformance.md"));
        Set<String> tests = new ClassFileImporter()
                .importPath("target/test-classes").stream()
                        .flatMap(type ->
                                type.getMethods().stream().map(method -> type.getSimpleName() + "." + method.getName()))
                        .collect(Collectors.toSet());

        assertThat(Pattern.compile("`([A-Z]\\w+\\.\\w+)`")
                        .matcher(table)
                        .results()
                        .map(name -> name.group(1)))
                .isNotEmpty()
                .isSubsetOf(tests);
        assertThat(Files.readAllLines(Needs.shared("w3c/tdd-assertions.csv")).stream()
                        .skip(1))
                .hasSize(80)
                .allSatisfy(row -> assertThat(table).contains("| " + row.substring(0, row.indexOf(',')) + " |"));
        Function<String, Long> rows = result -> Pattern.compile("(?m)^\\| tdd-\\S+ \\| " + result)
                .matcher(table)
                .results()
                .count();
        assertThat(table.replace('\n', ' '))
                .contains("meets %d, meets %d in part, and does not offer %d "
                        .formatted(rows.apply("Met \\| `"), rows.apply("In part \\| `"), rows.apply("Not offered")));
        assertThat(Pattern.compile("(?m)^\\| (tdd-\\S+) \\| (?!Met)")
                        .matcher(table)
                        .results())
                .allSatisfy(row -> assertThat(table).contains("| `" + row.group(1) + "` |"));
    }
}
