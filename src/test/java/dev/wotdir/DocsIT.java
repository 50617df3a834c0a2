package dev.wotdir;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.KeycloakServer;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.TestPostgres;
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
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the examples in the docs, and holds their tables to the code. */
class DocsIT {
    private static final Pattern EXAMPLE = Pattern.compile("(?s)```console\n(.*?)```");

    /** A command with its continuation lines, and the output below it. */
    private static final Pattern STEP = Pattern.compile("(?m)^\\$ ((?:.*\\\\\n)*.*)\n((?:(?!\\$ ).*\n)*)");

    /** Its examples start a server of their own, and build on each other. */
    private static final Path TWO_TENANTS = Path.of("docs/namespaces.md");

    private static final String END_OF_STEP = "<end of step>";

    private static List<MatchResult> steps(String page) {
        return EXAMPLE.matcher(page)
                .results()
                .flatMap(example -> STEP.matcher(example.group(1)).results())
                .toList();
    }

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
                for (var step : page.equals(TWO_TENANTS) ? List.<MatchResult>of() : steps(text)) {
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
        softly.assertAll();
        assertThat(steps).isPositive();
    }

    @Test
    void thePageOnNamespacesSetsUpTwoTenantsInOneShell(@TempDir Path folder) throws IOException {
        Needs.program("curl");
        int port = Ports.free();
        List<MatchResult> steps = steps(Files.readString(TWO_TENANTS)
                .replace("localhost:8080", "127.0.0.1:" + port)
                .replace("http://localhost:8180", KeycloakServer.url()));
        Files.createSymbolicLink(
                Files.createDirectory(folder.resolve("bin")).resolve("wotdir"),
                Path.of("bin/wotdir").toRealPath());
        String script = steps.stream()
                .map(step -> step.group(1) + "\necho '" + END_OF_STEP + "'\n")
                .collect(Collectors.joining("", "cd '" + folder + "'\n", "wait\n"));
        Map<String, String> variables = Map.of(
                "WOTDIR_PORT",
                "" + port,
                "WOTDIR_DATABASE_URL",
                TestPostgres.freshDatabase().text());

        try (Command shell = new Command(variables, List.of("sh", "-c", script))) {
            shell.exitCode();
            String[] printed = shell.out().split(END_OF_STEP, -1);

            assertThat(shell.err()).isEmpty();
            assertThat(printed).hasSizeGreaterThan(10).hasSize(steps.size() + 1);
            for (int i = 0; i < steps.size(); i++) {
                assertThat(printed[i].replaceAll("\\s", ""))
                        .as(steps.get(i).group(1))
                        .matches(pattern(steps.get(i).group(2)));
            }
        }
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
