package dev.wotdir.docs;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.wotdir.Settings;
import dev.wotdir.docs.ManualPage.Block;
import dev.wotdir.docs.ManualPage.Run;
import dev.wotdir.docs.ManualPage.Save;
import dev.wotdir.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Checks the manual's links and marks, and holds its tables to the code. {@link ExamplesIT} runs its examples. */
class ManualTest {
    /**
     * What a block marked {@code sh} may hold. These are the builds that run the tests, the start of the Keycloak that
     * the tests start too, and the two commands that need a cluster or an AWS account.
     */
    private static final Pattern NOT_RUN =
            Pattern.compile("(\\./mvnw |\\.ci/run|(KC_\\S+ +)+bin/kc\\.sh start-dev |kubectl apply -k |sam deploy ).*");

    static List<ManualPage> pages() throws IOException {
        return ManualPage.all();
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkLeadsToAFileAndAHeading(ManualPage page) {
        Pattern.compile("]\\((?!https?://)([^)#]*)#?([^)]*)\\)")
                .matcher(page.prose())
                .results()
                .forEach(link -> {
                    Path target =
                            link.group(1).isEmpty() ? page.path() : page.path().resolveSibling(link.group(1));
                    assertThat(target).exists();
                    if (!link.group(2).isEmpty()) {
                        assertThat(ManualPage.at(target).anchors())
                                .as("" + target)
                                .contains(link.group(2));
                    }
                });
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyBlockIsRun(ManualPage page) {
        for (Block block : page.blocks()) {
            if (block.info().equals("sh")) {
                assertThat(block.content().replace("\\\n", "").lines()).allMatch(NOT_RUN.asMatchPredicate());
            } else if (block.info().equals("text")) {
                // TenQuestionsIT runs the queries, and the other page has a diagram.
                assertThat(page.path().getFileName().toString()).isIn("search-examples.md", "architecture.md");
            } else {
                assertThat(ManualPage.stepsOf(block)).as(block.content()).isNotEmpty();
            }
            if (block.info().startsWith("console")) {
                assertThat(block.content()).startsWith("$ ");
            }
        }
        String commands = page.steps().stream()
                .map(step -> step instanceof Run run ? run.command() : "")
                .collect(Collectors.joining("\n"));
        page.steps().stream()
                .flatMap(step -> step instanceof Save save ? Stream.of(save.file()) : Stream.empty())
                .forEach(file -> assertThat(commands).contains(file.replaceFirst("/.*", "")));
    }

    @Test
    void theReadmeLeadsToEveryPage() throws IOException {
        assertThat(ManualPage.at(Path.of("README.md")).prose())
                .contains(
                        pages().stream().skip(1).map(page -> "](" + page + ")").toList());
    }

    @Test
    void anOutputThatDiffersIsNotTakenForTheShownOne() {
        assertThat(ExampleShell.isShown("{\"a\": 1,\n\"b\": 2}", "{\"a\":…,\"b\":2}"))
                .isTrue();
        assertThat(ExampleShell.isShown("{\"a\": 1,\n\"b\": 3}", "{\"a\":…,\"b\":2}"))
                .isFalse();
        assertThat(ExampleShell.isShown("an error", "")).isFalse();
    }

    @Test
    void everySettingIsDocumented() throws IOException {
        assertThat(Files.readString(Path.of("docs/operating/configuration.md")))
                .contains(Stream.of(Settings.class.getDeclaredMethods())
                        .filter(method -> !method.isDefault() && !method.isSynthetic())
                        .map(method -> "WOTDIR_"
                                + method.getName().replaceAll("([A-Z])", "_$1").toUpperCase(Locale.ROOT))
                        .toList());
    }

    @Test
    void theConformanceTableHasEveryAssertionAndNamesRealTests() throws IOException {
        String table = Files.readString(Path.of("docs/developing/conformance.md"));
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
