package dev.wotdir.td.assertion;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.DocumentStream;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Compares each result for each file with the Thingweb Playground's; docs/using/assertions.md explains each kind of difference. */
class PlaygroundAssertionsIT {
    private record Difference(String file, String id, String theirs, String ours) {}

    /** {@code statuses} and {@code ids} are patterns. The first is matched against their status, a space and ours. */
    private record Kind(String reason, String statuses, String ids) {
        boolean explains(Difference difference) {
            return (difference.theirs() + " " + difference.ours()).matches(statuses)
                    && difference.id().matches(ids.replaceAll("\\s", ""));
        }
    }

    private static final List<Kind> KINDS = List.of(
            new Kind("it passes with nothing to test", "pass not-impl", """
                    td-(action|event)-(arrays|names_forms) | td-array-type | td-links | td-vocab-(href--Link|id--Thing)
                    | td-multi-languages-consistent | td-multilanguage-language-tag | tm-placeholder-value"""),
            new Kind("it takes a neighbouring term for the one in question", "pass not-impl", """
                    td-additionalExpectedResponse-.* | td-vocab-.*--AdditionalExpectedResponse | .*dataResponse.* | td-event-objects
                    | td-arrays(_forms)? | td-objects_(descriptions|uriVariables) | td-(data-schema_|vocab-)descriptions?(--DataSchema)?
                    | td-property-names_(exclusiveM.*|format|m..Length|multipleOf) | td-(integer|number)-type | td-vocab-m..Items--ArraySchema
                    | td-format-validation-known-values | td-expectedResponse-contentType | td-security-security-vocab-auto-in-no-name
                    | tm-placeholder-retyping"""),
            new Kind("it looks in fewer places", "not-impl pass", """
                    td-data-schema.* | td-vocab-.*--(Data|Integer|Object|String)Schema(_.*)? | td-(boolean|integer)-type
                    | td-uriVariables-.* | td-format-validation-known-values | td-(multi-languages|title-description)_descriptions"""),
            new Kind("it takes fewer values", "not-impl pass", """
                    td-(action|event|property)-(arrays|names_forms) | td-forms | td-vocab-.*--(Form|InteractionAffordance|(OAuth2|APIKey)SecurityScheme)
                    | td-security-(body-name-json-pointer-array|combo-deprecation|in-uri-variable|oauth2-client-flow-no-auth)
                    | td-privacy-distributed-ids | tm-protocol-security-restriction | well-known-operation-types-only"""),
            new Kind(
                    "its rules for the context mix TD 1.0 and 1.1",
                    "pass not-impl|not-impl pass",
                    "td-context(-ns-.*)? | td-vocab-at-context--Thing"),
            new Kind("it misses a failure", "(pass|not-impl) fail", """
                    td-processor | td-forms-response | td-vocab-contentType--ExpectedResponse | td-additionalExpectedResponse-schema
                    | td-datetime-recommended-type | td-security-(combo-deprecation|oauth2-client-flow) | td-uriVariables-names | td-titles-descriptions"""),
            new Kind("it wants the plain text among the translations", "fail pass", "td-titles-descriptions"),
            new Kind(
                    "it reads generation from the linked model",
                    ".*",
                    "tm-td-generation-processor-(imports|optional|type) | tm-compose-name-collision"));

    @Test
    void everyDifferenceOnTheCorpusIsOfAnExplainedKind() throws IOException {
        List<Path> files = Stream.of("td/valid", "td/invalid", "td/suspect", "tm/valid", "tm/invalid")
                .flatMap(folder -> Needs.corpus(folder).stream())
                .toList();
        JsonNode results = Json.parse(
                Node.run(
                        "playground-assertions.js",
                        files.stream().map(Path::toString).toArray(String[]::new)),
                10);
        List<Difference> differences = new ArrayList<>();
        Set<String> decided = new HashSet<>();
        int compared = 0;
        for (Path file : files) {
            AssertionReport report = new AssertionReport();
            report.add("", Files.readString(file), new DocumentStream.Encoding(UTF_8, false), 100);
            Map<String, String> ours = report.rows().stream()
                    .collect(Collectors.toMap(AssertionReport.Row::id, AssertionReport.Row::status));
            for (var result : results.required(file.toString()).properties()) {
                decided.add(result.getKey());
                Optional<String> id = report.currentId(result.getKey());
                compared += id.isPresent() ? 1 : 0;
                id.map(known -> new Difference(
                                file.toString(), known, result.getValue().asText(), ours.get(known)))
                        .filter(pair -> !pair.theirs().equals(pair.ours()))
                        .ifPresent(differences::add);
            }
        }

        assertThat(differences)
                .filteredOn(difference -> KINDS.stream().noneMatch(kind -> kind.explains(difference)))
                .isEmpty();
        KINDS.forEach(kind -> assertThat(differences).as(kind.reason()).anyMatch(kind::explains));
        assertThat(compared).isGreaterThan(130_000);
        assertThat(differences).hasSizeLessThan(compared * 3 / 100);
        assertThat(new AssertionReport().rows())
                .filteredOn(row -> !row.status().equals("null"))
                .hasSizeGreaterThanOrEqualTo(decided.size());
    }
}
