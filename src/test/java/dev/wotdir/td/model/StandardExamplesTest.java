package dev.wotdir.td.model;

import static dev.wotdir.Refusal.Reason.INVALID;
import static dev.wotdir.td.model.Shelf.assertRefused;
import static dev.wotdir.td.model.Shelf.extending;
import static dev.wotdir.testing.Samples.aModel;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.json.Json;
import dev.wotdir.td.schema.ModelValidator;
import dev.wotdir.td.schema.TdValidator;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The examples of TD 1.1, section 9, told with pumps. */
class StandardExamplesTest {
    private static final String BINDING = "'form': {'href': 'coap://pump.example/{part}{name}'}, "
            + "'td': {'securityDefinitions': {'user': {'scheme': 'basic'}}, 'security': 'user'}";

    private final Shelf shelf = new Shelf();

    @BeforeEach
    void putTheBasicModels() {
        shelf.put("https://m.example/switch", "'title': 'Switch', 'properties': {'running': {'type': 'boolean'}}");
        shelf.put("https://m.example/pump", extending("https://m.example/switch") + """
                , 'title': 'Pump', 'properties': {'speed': {'title': 'Speed', 'type': 'integer', 'minimum': 0, 'maximum': 10}}""");
        shelf.put("valve", """
                'title': 'Valve', 'properties': {'state': {'type': 'string'}}, 'actions': {'flush': {}},
                'events': {'leak': {'data': {'type': 'string'}}}, 'tm:optional': ['/events/leak']""");
    }

    private List<ObjectNode> things(String address, String placeholders) {
        List<ObjectNode> tds = shelf.instantiate(address, "{'placeholders': " + placeholders + ", " + BINDING + "}");
        assertThat(tds).allSatisfy(td -> assertThat(TdValidator.mistakesIn(td)).isEmpty());
        return tds;
    }

    private static List<String> links(JsonNode td) {
        return td.path("links")
                .valueStream()
                .map(link -> link.path("rel").asText() + " " + link.path("href").asText())
                .toList();
    }

    @Test
    void example52AVersionIsOfTheModelAndNeverOfAnInstance() {
        assertThat(ModelValidator.mistakesIn(aModel("'version': {'model': '3.1'}")))
                .isEmpty();
        assertThat(ModelValidator.mistakesIn(aModel("'version': {'instance': '3.1'}")))
                .map(Mistake::field)
                .containsExactly("version.instance");
    }

    @Test
    void examples53And54AnExtensionInheritsEverythingAndOverwritesTheTitle() {
        assertThat(shelf.resolve("https://m.example/pump")).isEqualTo(aModel("""
                'title': 'Pump', 'properties': {'running': {'type': 'boolean'},
                'speed': {'title': 'Speed', 'type': 'integer', 'minimum': 0, 'maximum': 10}}"""));
    }

    @Test
    void example55ADefinitionIsImportedUnderANewName() {
        shelf.put("m", "'properties': {'power': {'tm:ref': 'https://m.example/switch#/properties/running'}}");

        assertThat(shelf.resolve("m")).isEqualTo(aModel("'properties': {'power': {'type': 'boolean'}}"));
    }

    @Test
    void example56AModelReusesItsOwnOptionalDefinition() {
        shelf.put("m", """
                'tm:optional': ['/properties/any'], 'properties': {'any': {'type': 'number', 'unit': 'bar'},
                'in': {'tm:ref': '#/properties/any', 'minimum': 1, 'forms': [{'href': 'in'}]},
                'out': {'tm:ref': '#/properties/any', 'unit': 'Pa', 'forms': [{'href': 'out'}]}}""");

        assertThat(shelf.instantiate("m", "{}").get(0).path("properties")).isEqualTo(json("""
                {'in': {'type': 'number', 'unit': 'bar', 'minimum': 1, 'forms': [{'href': 'in'}]},
                 'out': {'type': 'number', 'unit': 'Pa', 'forms': [{'href': 'out'}]}}"""));
    }

    @Test
    void example57AnImportIsOverwrittenAsByAMergePatch() {
        shelf.put(
                "m",
                "'properties': {'rate': {'tm:ref': 'https://m.example/pump#/properties/speed', 'title': null, 'maximum': 8, 'unit': 'Hz'}}");

        assertThat(ModelValidator.mistakesIn(shelf.get("m").json())).isEmpty();
        assertThat(shelf.resolve("m").at("/properties/rate"))
                .isEqualTo(json("{'type': 'integer', 'minimum': 0, 'maximum': 8, 'unit': 'Hz'}"));
    }

    /** The example writes the relation without its prefix, which the text does not allow. */
    @Test
    void example58AModelExtendsOneAndImportsFromOthers() {
        String imports =
                ", 'properties': {'a': {'tm:ref': 'valve#/properties/state'}, 'b': {'tm:ref': 'https://m.example/pump#/properties/speed'}}";
        shelf.put("m", extending("https://m.example/switch") + imports);

        assertThat(shelf.resolve("m").path("properties").findValuesAsText("type"))
                .containsExactly("boolean", "string", "integer");
        assertThat(IgnoredTerms.in(aModel(extending("x").replace("tm:", ""))))
                .map(Mistake::field)
                .containsExactly("links.0.rel");
    }

    @Test
    void examples59And60ACompositionGivesLinkedThings() {
        shelf.put("station", """
                'id': 'urn:x:station', 'properties': {'mode': {}},
                'links': [{'rel': 'tm:submodel', 'href': 'https://m.example/pump', 'instanceName': 'pump'},
                          {'rel': 'tm:submodel', 'href': './valve', 'instanceName': 'valve'}]""");

        List<ObjectNode> tds = things("station", "{}");

        assertThat(links(tds.get(0)))
                .containsExactly("type /models/station", "item urn:x:station/pump", "item urn:x:station/valve");
        assertThat(links(tds.get(2))).containsExactly("type /models/valve", "collection urn:x:station");
        assertThat(tds).allMatch(td -> td.path("security").asText().equals("user"));
    }

    /** The standard offers one flat TD as an alternative. Here parts stay Things, so equal names cannot collide. */
    @Test
    void example61PartsWithTheSameNamesKeepTheirOwnAffordances() {
        shelf.put("pair", """
                'links': [{'rel': 'tm:submodel', 'href': 'valve', 'instanceName': 'a'},
                          {'rel': 'tm:submodel', 'href': 'valve', 'instanceName': 'b'}]""");

        assertThat(things("pair", "{}"))
                .map(td -> td.at("/properties/state/forms/0/href").asText())
                .containsExactly("", "coap://pump.example/a/state", "coap://pump.example/b/state");
    }

    @Test
    void example62AnOptionalAffordanceMayBeMissing() {
        assertThat(shelf.instantiate("valve", "{'td': {'events': {'leak': null}}}")
                        .get(0)
                        .path("events"))
                .isEmpty();
        assertThat(things("valve", "{}").get(0).path("events").has("leak")).isTrue();
    }

    @Test
    void example63AnOptionalAffordanceThatIsDeclaredAgainIsMandatory() {
        shelf.put("strict", extending("./valve") + ", 'events': {'leak': {'tm:ref': './valve#/events/leak'}}");
        shelf.put("plain", extending("./valve"));

        assertRefused(() -> shelf.instantiate("strict", "{'td': {'events': {'leak': null}}}"), INVALID, "events.leak");
        assertThat(Json.strings(shelf.resolve("plain").path("tm:optional"))).containsExactly("/events/leak");
    }

    @Test
    void example64PlaceholdersTakeTheTypesOfTheirValues() {
        shelf.put("m", """
                'title': 'Pump {{N}}', 'version': '{{V}}', 'base': 'mqtt://{{HOST}}',
                'properties': {'flow': {'maximum': '{{MAX}}', 'observable': '{{OBSERVE}}'}}""");

        ObjectNode td = things(
                        "m",
                        "{'N': 2, 'V': {'instance': '1', 'model': '5'}, 'HOST': 'h:1', 'MAX': 9.5, 'OBSERVE': true}")
                .get(0);

        assertThat(td.retain("title", "version", "base", "properties")).isEqualTo(json("""
                {'title': 'Pump 2', 'version': {'instance': '1', 'model': '5'}, 'base': 'mqtt://h:1',
                 'properties': {'flow': {'maximum': 9.5, 'observable': true, 'forms': [{'href': 'coap://pump.example/flow'}]}}}"""));
    }

    @Test
    void example65AThingGetsItsIdAVersionAndOneLinkToItsModel() {
        shelf.put(
                "m",
                "'id': 'urn:x:{{RANDOM}}', 'version': {'model': '2.0'}, 'links': [{'rel': 'type', 'href': 'older'}]");

        ObjectNode td = things("m", "{'RANDOM': '7-7'}").get(0);

        assertThat(td.deepCopy().retain("id", "@type", "version"))
                .isEqualTo(json("{'id': 'urn:x:7-7', 'version': {'model': '2.0', 'instance': '2.0'}}"));
        assertThat(links(td)).containsExactly("type /models/m");
    }

    @Test
    void examples66And67AnExtensionOfAnExtensionChangesOneLimit() {
        shelf.put("m", extending("https://m.example/pump") + ", 'properties': {'speed': {'maximum': 20}}");

        ObjectNode td = things("m", "{}").get(0);

        assertThat(links(td)).containsExactly("type /models/m");
        assertThat(td.retain("title", "properties")).isEqualTo(json("""
                {'title': 'Pump', 'properties': {'running': {'type': 'boolean', 'forms': [{'href': 'coap://pump.example/running'}]},
                 'speed': {'title': 'Speed', 'type': 'integer', 'minimum': 0, 'maximum': 20, 'forms': [{'href': 'coap://pump.example/speed'}]}}}"""));
    }
}
