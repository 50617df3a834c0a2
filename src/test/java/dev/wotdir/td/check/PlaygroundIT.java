package dev.wotdir.td.check;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.Contexts;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Compares verdicts with the Thingweb Playground's; docs/using/validation.md gives the reasons for each kind of difference. */
class PlaygroundIT {
    private static final Map<String, Set<String>> COUNTERPARTS = Map.of(
            "schema", Set.of("schema"),
            "defaults", Set.of("implicit-default"),
            "enumConst", Set.of("enum-with-const"),
            "propItems", Set.of("object-without-properties", "array-without-items"),
            "security", Set.of("undefined-security"),
            "propUniqueness", Set.of("duplicate-name"),
            "multiLangConsistency", Set.of("inconsistent-languages"),
            "linksRelTypeCount", Set.of("multiple-type-links"),
            "readWriteOnly", Set.of("read-write-only"),
            "uriVariableSecurity", Set.of("security-uri-variable"));

    private record Comparison(Path file, String check, JsonNode theirs, Report ours) {
        List<String> fields() {
            return Stream.concat(ours.errors().stream(), ours.warnings().stream())
                    .filter(finding ->
                            COUNTERPARTS.getOrDefault(check, Set.of()).contains(finding.check()))
                    .map(Finding::field)
                    .toList();
        }

        boolean differs() {
            return theirs.path(check).isTextual() && theirs.path(check).asText().equals("passed") != fields().isEmpty();
        }

        boolean onlyWeFind(String ofCheck, Predicate<String> field) {
            return check.equals(ofCheck)
                    && !fields().isEmpty()
                    && fields().stream().allMatch(field);
        }

        boolean onlyTheyFind(String ofCheck, String topic, String cause) {
            List<String> lines = Json.strings(theirs.path("log")).stream()
                    .filter(line -> line.matches(topic))
                    .toList();
            return check.equals(ofCheck)
                    && fields().isEmpty()
                    && !lines.isEmpty()
                    && lines.stream().allMatch(line -> line.matches(cause));
        }
    }

    private static final Map<String, Predicate<Comparison>> EXPLANATIONS = Map.of(
            "their schema allows a response without contentType, and an empty op",
            it -> it.onlyWeFind("schema", field -> field.matches(".*\\.forms\\.\\d+\\.(response|op)")),
            "the 1.0 schema allows a top-level form without op",
            it -> it.onlyTheyFind("schema", "> .*", "> data/forms/\\d+ must have required property 'op'")
                    && Contexts.names(Needs.document(it.file()), Contexts.TD_1_0),
            "a nested data schema has no defaults",
            it -> it.onlyTheyFind(
                    "defaults", "> .*", "> data(/[^/]+){3,} must have required property '(read|write)Only'.*"),
            "the default op follows readOnly and writeOnly",
            it -> it.onlyTheyFind("readWriteOnly", "! .*Only .*", ".*a form op property defaults to.*"),
            "they do not look into nested data schemas, events or definitions",
            it -> it.onlyWeFind(
                    "propItems", field -> !field.matches("properties\\.[^.]+|actions\\.[^.]+\\.(in|out)put")),
            "a key with two values ends our report",
            it -> it.ours().errors().stream()
                    .anyMatch(error -> error.description().endsWith("with different values")));

    @Test
    void everyDifferenceOnTheCorpusIsOfAnExplainedKind() throws IOException {
        List<Path> files = Stream.of("td/valid", "td/invalid", "td/suspect")
                .flatMap(folder -> Needs.corpus(folder).stream())
                .toList();
        JsonNode verdicts = Json.parse(
                Node.run("playground.js", files.stream().map(Path::toString).toArray(String[]::new)), 100);
        Checker checker = Checker.ALONE;
        List<Comparison> differences = new ArrayList<>();
        for (Path file : files) {
            Report report = checker.check(Files.readString(file), 100);
            COUNTERPARTS.keySet().stream()
                    .map(check -> new Comparison(file, check, verdicts.required(file.toString()), report))
                    .filter(Comparison::differs)
                    .forEach(differences::add);
        }

        assertThat(differences)
                .filteredOn(
                        difference -> EXPLANATIONS.values().stream().noneMatch(explains -> explains.test(difference)))
                .isEmpty();
        EXPLANATIONS.forEach(
                (reason, explains) -> assertThat(differences).as(reason).anyMatch(explains));
    }
}
