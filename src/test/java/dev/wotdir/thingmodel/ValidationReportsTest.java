package dev.wotdir.thingmodel;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.Samples.aModel;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.testing.RestClient;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The report on a Thing Model or an SDF file, beside what a write of it answers. */
@QuarkusTest
class ValidationReportsTest {
    private final RestClient rest = new RestClient();
    private final String name = "m" + UUID.randomUUID();

    private List<String> findingsIn(ObjectNode document) {
        JsonNode report = body(accepted(rest.sending(document).post("/validate")));
        return Stream.of("errors", "warnings")
                .flatMap(severity -> report.path(severity).valueStream())
                .map(found ->
                        found.path("check").asText() + " " + found.path("field").asText())
                .filter(finding -> !finding.startsWith("implicit-default"))
                .toList();
    }

    private int statusOfWrite(ObjectNode document) {
        return rest.sending(document).put("/models/" + UUID.randomUUID()).statusCode();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            400 | broken-reference properties.a.tm:ref | 'properties': {'a': {'tm:ref': '#/properties/b'}}
            400 | broken-reference properties.a.tm:ref | 'properties': {'a': {'tm:ref': '#/properties/a'}}
            400 | dangling-optional tm:optional.0      | 'tm:optional': ['/events/e']
            400 | schema links                         | 'links': 1, 'properties': {'a': {'tm:ref': '#/properties/b'}}
            201 | model-unavailable links              | 'links': [{'rel': 'tm:extends', 'href': 'nowhere'}]
            201 | model-unavailable links              | 'links': [{'rel': 'tm:submodel', 'href': 'nowhere'}]
            """)
    void aModelHasAnErrorIfAWriteRefusesItAndAWarningIfItLacksAnother(int status, String finding, String members) {
        assertThat(findingsIn(aModel(members))).containsExactly(finding);
        assertThat(statusOfWrite(aModel(members))).isEqualTo(status);
    }

    @Test
    void aModelIsResolvedAgainstTheCatalogue() {
        accepted(rest.sending(aModel("'properties': {'b': {}}")).put("/models/" + name));
        String borrowing = "'properties': {'a': {'tm:ref': '" + name + "#/properties/%s'}}";

        assertThat(findingsIn(aModel(borrowing.formatted("b")))).isEmpty();
        assertThat(findingsIn(aModel(borrowing.formatted("c"))))
                .containsExactly("model-unavailable properties.a.tm:ref");
    }

    @Test
    void anSdfFileIsCheckedByConvertingIt() {
        String namespace = "'namespace': {'n': 'urn:" + name + "'}, ";
        ObjectNode borrowing = json("{" + namespace + "'sdfObject': {'o': {'sdfRef': 'n:#/sdfObject/base'}}}");
        ObjectNode broken = json("{'sdfObject': {'o': {'sdfProperty': {'p': {'writable': 'no'}}}}}");
        ObjectNode tooLong = json("{'sdfObject': {'a': {}, '" + "b".repeat(500) + "': {}}}");

        assertThat(findingsIn(broken)).containsExactly("sdf sdfObject.o.sdfProperty.p.writable");
        assertThat(findingsIn(tooLong)).containsExactly("sdf (root)");
        assertThat(Stream.of(broken, tooLong).map(this::statusOfWrite)).containsOnly(400);
        assertThat(findingsIn(borrowing)).containsExactly("model-unavailable sdfObject.o.sdfRef");
        assertThat(statusOfWrite(json("{" + namespace + "'defaultNamespace': 'n', 'sdfObject': {'base': {}}}")))
                .isEqualTo(201);
        assertThat(findingsIn(borrowing)).isEmpty();
    }
}
