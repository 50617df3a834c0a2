package dev.wotdir.td.model;

import static dev.wotdir.td.model.Shelf.extending;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DependenciesTest {
    private static final String TD = "'https://www.w3.org/2022/wot/td/v1.1'";

    private final Shelf shelf = new Shelf();

    @BeforeEach
    void putAVocabulary() {
        shelf.put(
                "units", "'@context': [" + TD + ", {'om': 'urn:om:', 'unused': 'urn:unused:', 'celsius': 'om:degC'}]");
        shelf.put("vocabulary", extending("units") + ", '@context': [" + TD + """
                , {'q': 'urn:q:'}, 'https://a.example/context'],
                'securityDefinitions': {'user': {'scheme': 'basic'}, 'key': {'scheme': 'q:Key'}, 'spare': {'scheme': 'psk'},
                                        'both': {'scheme': 'combo', 'allOf': ['user', 'key']}},
                'schemaDefinitions': {'fault': {'type': 'string'}}, 'uriVariables': {'since': {'type': 'integer'}},
                'properties': {'t': {'@type': 'q:Temperature', 'unit': 'celsius', 'description': 'unused: no', 'const': {'unused:x': 1}},
                               'far': {'far:away': true}},
                'actions': {'go': {'forms': [{'href': 'go{?since}', 'security': 'both', 'additionalResponses': [{'schema': 'fault'}]}]}}""");
    }

    @Test
    void onlyTheTermsThatAreUsedAreBrought() {
        shelf.put("sensor", "'properties': {'t': {'tm:ref': 'vocabulary#/properties/t'}}");

        assertThat(shelf.resolve("sensor").path("@context").get(1))
                .isEqualTo(json("{'q': 'urn:q:', 'om': 'urn:om:', 'celsius': 'om:degC'}"));
        assertThat(shelf.resolve("sensor").path("@context")).hasSize(2);
    }

    @Test
    void aPrefixThatIsDefinedElsewhereBringsTheContextsThatAreNamed() {
        shelf.put("sensor", "'properties': {'t': {'tm:ref': 'vocabulary#/properties/far'}}");

        assertThat(Json.strings(shelf.resolve("sensor").path("@context"))).endsWith("https://a.example/context");
    }

    @Test
    void definitionsAreBroughtWithWhatTheyNeedEvenThroughAThirdModel() {
        shelf.put("middle", "'actions': {'go': {'tm:ref': 'vocabulary#/actions/go'}}");
        shelf.put("motor", "'actions': {'start': {'tm:ref': 'middle#/actions/go'}}");

        ObjectNode motor = shelf.resolve("motor");

        assertThat(motor.path("securityDefinitions").fieldNames())
                .toIterable()
                .containsExactlyInAnyOrder("user", "key", "both");
        assertThat(motor.path("schemaDefinitions").has("fault")).isTrue();
        assertThat(motor.path("uriVariables").has("since")).isTrue();
        assertThat(motor.at("/@context/1")).isEqualTo(json("{'q': 'urn:q:'}"));
    }

    @Test
    void aNameThatMeansSomethingElseHereGetsANumber() {
        shelf.put("motor", "'@context': [" + TD + """
                , {'q': 'urn:mine:'}], 'securityDefinitions': {'user': {'scheme': 'digest'}}, 'schemaDefinitions': {'fault': {'type': 'string'}},
                'properties': {'t': {'tm:ref': 'vocabulary#/properties/t', 'q:own': 1}}, 'actions': {'go': {'tm:ref': 'vocabulary#/actions/go'}}""");

        ObjectNode motor = shelf.resolve("motor");

        assertThat(motor.at("/properties/t/@type").asText()).isEqualTo("q2:Temperature");
        assertThat(motor.at("/properties/t").has("q:own")).isTrue();
        assertThat(motor.at("/@context/2/q2").asText()).isEqualTo("urn:q:");
        assertThat(motor.path("securityDefinitions")).isEqualTo(json("""
                {'user': {'scheme': 'digest'}, 'user2': {'scheme': 'basic'}, 'key': {'scheme': 'q2:Key'},
                 'both': {'scheme': 'combo', 'allOf': ['user2', 'key']}}"""));
        assertThat(motor.path("schemaDefinitions")).hasSize(1);
    }
}
