package dev.wotdir.td.openapi;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OpenApiViewTest {
    private static JsonNode viewOfLampWith(String members) {
        return OpenApiView.of(aLamp("'base': 'https://lamp.example/api/', " + members));
    }

    @Test
    void aThingWithoutHttpFormsHasNoPaths() {
        assertThat(OpenApiView.of(aLamp()).required("paths")).isEmpty();
    }

    @Test
    void aPropertyIsReadWithGetAndWrittenWithPut() {
        JsonNode view = viewOfLampWith("'properties': {'on': {'type': 'boolean', 'forms': [{'href': 'on'}]}}");

        assertThat(view.at("/servers/0/url").asText()).isEqualTo("https://lamp.example");
        assertThat(view.at("/components/schemas/on")).isEqualTo(json("{'type': 'boolean'}"));
        assertThat(view.path("paths")).isEqualTo(json("""
                {'/api/on': {
                  'get': {'operationId': 'readproperty_on', 'summary': 'on', 'security': [{}],
                    'responses': {'200': {'description': 'Success',
                      'content': {'application/json': {'schema': {'$ref': '#/components/schemas/on'}}}}}},
                  'put': {'operationId': 'writeproperty_on', 'summary': 'on', 'security': [{}],
                    'requestBody': {'required': true,
                      'content': {'application/json': {'schema': {'$ref': '#/components/schemas/on'}}}},
                    'responses': {'2XX': {'description': 'Success'}}}}}
                """));
    }

    @Test
    void aTemplateBecomesPathAndQueryParameters() {
        JsonNode view = viewOfLampWith("""
                'actions': {'fade': {'uriVariables': {'ms': {'type': 'integer'}},
                  'forms': [{'href': 'fade{/zone}?mode=soft%20start{&ms}', 'htv:methodName': 'PATCH'}]}}
                """);

        assertThat(view.path("paths").path("/api/fade/{zone}").at("/patch/parameters"))
                .containsExactly(
                        json("{'name': 'zone', 'in': 'path', 'required': true, 'schema': {'type': 'string'}}"),
                        json(
                                "{'name': 'ms', 'in': 'query', 'required': false, 'schema': {'$ref': '#/components/schemas/ms'}}"),
                        json(
                                "{'name': 'mode', 'in': 'query', 'required': true, 'schema': {'type': 'string', 'const': 'soft start'}}"));
    }

    @Test
    void formsWithOnePathAndMethodShareAnOperation() {
        JsonNode paths = viewOfLampWith("""
                'actions': {'on': {'forms': [{'href': '{a}?to=on'}]}, 'off': {'forms': [{'href': 'http://b/api/{b}?to=off'}]}}
                """).path("paths");

        assertThat(paths).hasSize(1);
        assertThat(paths.findValuesAsText("const")).containsExactly("on", "off");
        assertThat(paths.findValuesAsText("url")).containsExactly("https://lamp.example", "http://b");
    }

    @Test
    void aComboSchemeBecomesAlternativesEvenIfItRefersToItself() {
        JsonNode view = viewOfLampWith("""
                'securityDefinitions': {'user': {'scheme': 'basic'}, 'token': {'scheme': 'bearer'},
                  'key': {'scheme': 'apikey', 'name': 'k'}, 'either': {'scheme': 'combo', 'oneOf': ['user', 'token']},
                  'loop': {'scheme': 'combo', 'allOf': ['loop', 'key']}},
                'security': ['either', 'loop'], 'actions': {'on': {'forms': [{'href': 'on'}]}}
                """);

        assertThat(view.path("paths").findPath("security"))
                .containsExactly(
                        json("{'user': [], 'loop': [], 'key': []}"), json("{'token': [], 'loop': [], 'key': []}"));
        assertThat(view.at("/components/securitySchemes/key"))
                .isEqualTo(json("{'type': 'apiKey', 'in': 'query', 'name': 'k'}"));
    }

    @Test
    void aHugeBaseForManyFormsIsRefused() {
        ObjectNode td = aLamp().put("base", "http://lamp.example/" + "a".repeat(1 << 20));
        IntStream.range(0, 20).forEach(i -> td.withArrayProperty("forms").addObject());

        assertThatThrownBy(() -> OpenApiView.of(td)).isInstanceOf(Refusal.class);
    }

    @Test
    void referencesAreFollowedAndFurtherKeywordsKept() {
        JsonNode view = viewOfLampWith("""
                'definitions': {'slot': {'type': 'integer'}, 'tree': {'items': {'$ref': '#/definitions/tree'}}},
                'properties': {'p': {'properties': {'m': {'$ref': '#/definitions/slot'}, 'lost': {'$ref': '#/nowhere'}},
                  'additionalProperties': {'anyOf': [{'$ref': '#/definitions/tree'}, {'additionalProperties': false}]}, 'forms': [{'href': 'p'}]}}
                """);

        assertThat(view.at("/components/schemas")).isEqualTo(json("""
                {'p': {'properties': {'m': {'$ref': '#/components/schemas/slot'}, 'lost': {'x-ref': '#/nowhere'}},
                       'additionalProperties': {'anyOf': [{'$ref': '#/components/schemas/tree'}, {'additionalProperties': false}]}},
                 'slot': {'type': 'integer'}, 'tree': {'items': {'$ref': '#/components/schemas/tree'}}}"""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"psk", "auto", "inBody", "device", "undefined"})
    void aSchemeThatOpenApiLacksIsNeverShownAsAnonymous(String name) {
        JsonNode view = viewOfLampWith("""
                'securityDefinitions': {'psk': {'scheme': 'psk'}, 'auto': {'scheme': 'auto'}, 'device': {'scheme': 'oauth2', 'flow': 'device'},
                  'inBody': {'scheme': 'apikey', 'in': 'body'}}, 'actions': {'on': {'forms': [{'href': 'on'}]}},
                'security': '""" + name + "'");

        assertThat(view.path("paths").findPath("security")).containsExactly(json("{'" + name + "': []}"));
        assertThat(view.at("/components/securitySchemes/" + name + "/type").asText())
                .isEqualTo("http");
    }
}
