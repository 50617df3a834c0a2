package dev.wotdir.api.graphql;

import static dev.wotdir.testing.RestClient.escape;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static dev.wotdir.testing.Samples.newId;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.RestClient;
import io.quarkus.test.junit.QuarkusTest;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The fields that a front end builds lists, maps and forms with. */
@QuarkusTest
class FrontEndFieldsTest {
    private final RestClient rest = new RestClient();
    private final GraphQlClient graphql = new GraphQlClient(rest);
    private final String type = newId();
    private final String word = "w" + UUID.randomUUID().toString().replace("-", "");

    private String register(String members) {
        ObjectNode td = aLamp(members);
        td.withArray("/@type").add(type);
        return rest.register(td);
    }

    /** Single quotes stand for double ones, and TYPE for this test's. */
    private JsonNode ask(String query) {
        return graphql.data(query.replace('\'', '"').replace("TYPE", type));
    }

    private void assertAnswer(String query, String answer) {
        assertThat(Json.text(ask(query))).isEqualTo(Json.text(json(answer)));
    }

    @Test
    void lastAndBeforeGoBackThroughAListing() {
        Stream.of("a", "b", "c", "d", "e").forEach(title -> register("'title': '" + title + "'"));
        String page =
                "{ things(filter: {type: 'TYPE'}, orderBy: {field: TITLE}, %s) { nodes { title } pageInfo { hasPreviousPage hasNextPage startCursor endCursor } } }";
        List<String> seen = new ArrayList<>();
        JsonNode info = Json.object();
        do {
            String before = info.isEmpty()
                    ? ""
                    : ", before: '" + info.path("startCursor").asText() + "'";
            JsonNode things = ask(page.formatted("last: 2" + before)).path("things");
            info = things.path("pageInfo");
            seen.add(things.findValuesAsText("title") + " " + info.path("hasNextPage"));
        } while (info.path("hasPreviousPage").asBoolean());

        assertThat(seen).containsExactly("[d, e] false", "[b, c] true", "[a] true");
        assertThat(ask(page.formatted("after: '" + info.path("endCursor").asText() + "'"))
                        .findValuesAsText("title"))
                .containsExactly("b", "c", "d", "e");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            { things(last: 1001) { revision } }           | TOO_EXPENSIVE
            { clusters(zoom: 0) { thing { thingModel { name } } } } | TOO_EXPENSIVE
            { things(last: -1) { revision } }             | INVALID
            { things(before: "x") { revision } }          | INVALID
            { things(last: 1, after: "x") { revision } }  | INVALID
            { things(last: 1, before: "x") { revision } } | INVALID
            { facets(limit: 0) { types { count } } }      | INVALID
            { clusters(zoom: 25) { count } }              | INVALID
            """)
    void aMistakeIsRefused(String query, String code) {
        assertThat(graphql.code(query)).isEqualTo(code);
    }

    @Test
    void aThingHasToHaveEveryValueOfARepeatedFilter() {
        String both = register("""
                '@type': ['ex:Dimmer'], 'securityDefinitions': {'open': {'scheme': 'nosec'}, 'b': {'scheme': 'basic'}},
                'base': 'HTTPS://lamp.example/', 'actions': {'go': {'forms': [{'href': 'go'}]}}""");
        register("'title': 'Plain'");

        assertThat(List.of(
                        "type=ex:Dimmer", "protocol=coap&protocol=https", "securityScheme=basic&securityScheme=nosec"))
                .allSatisfy(filter ->
                        assertThat(rest.ids("type=" + type + "&" + filter)).containsExactly(both));
        assertAnswer(
                "{ things(filter: {type: 'TYPE', types: ['ex:Dimmer'], securitySchemes: ['basic']}) { nodes { protocols } } }",
                "{'things': {'nodes': [{'protocols': ['coap', 'https']}]}}");
        assertAnswer(
                "{ facets(filter: {types: ['TYPE']}, limit: 1) { protocols { value count } namespaces { value count } } }",
                "{'facets': {'protocols': [{'value': 'coap', 'count': 2}], 'namespaces': [{'value': 'default', 'count': 2}]}}");
        RestClient.assertProblem(rest.request().get("/things?find=a&find=b"), 400);
    }

    @Test
    void clustersPartAsTheMapZoomsIn() {
        register("'title': 'South', 'lat': 50, 'long': 10");
        register("'title': 'North', 'lat': 52, 'long': 11");
        register("'title': 'Nowhere'");

        assertAnswer(
                "{ clusters(filter: {type: 'TYPE'}, zoom: 0) { count latitude longitude bbox thing { title } } }",
                "{'clusters': [{'count': 2, 'latitude': 51.0, 'longitude': 10.5, 'bbox': '10.0,50.0,11.0,52.0', 'thing': null}]}");
        assertAnswer(
                "{ clusters(filter: {type: 'TYPE'}, zoom: 8) { thing { title } } }",
                "{'clusters': [{'thing': {'title': 'South'}}, {'thing': {'title': 'North'}}]}");
    }

    private void store(String name, String members) {
        String model = "{'@context': 'https://www.w3.org/2022/wot/td/v1.1', '@type': 'tm:ThingModel', " + members + "}";
        rest.sending(json(model)).put("/models/" + escape(name)).then().statusCode(201);
    }

    @Test
    void aModelNamesThePlaceholdersOfItsParentsAndPartsWithTheirTypes() {
        store(word + "/parent", "'title': 'Up to {{MAX}} in {{ROOM}}'");
        store(word + "/part", "'properties': {'on': {'type': 'boolean', 'default': '{{ON}}'}}");
        store(word + "/whole", """
                'ex:unit': '{{UNIT}}', 'at': ['{{LAT}}'], 'titles': {'de': '{{DE}}'}, 'properties': {'level': {'maximum': '{{MAX}}'}},
                'links': [{'rel': 'tm:extends', 'href': 'parent'}, {'rel': 'tm:submodel', 'href': 'part', 'instanceName': 'p'}]""");

        assertThat(ask("{ model(name: '" + word + "/whole') { placeholders { name type field } } }")
                        .at("/model/placeholders"))
                .map(each -> String.join(
                        " ", each.valueStream().map(JsonNode::asText).toList()))
                .containsExactlyInAnyOrder(
                        "MAX number properties.level.maximum",
                        "ROOM string title",
                        "UNIT null ex:unit",
                        "LAT null at.0",
                        "DE string titles.de",
                        "ON boolean tm:submodel.p.properties.on.default");
    }

    @Test
    void aModelIsFoundByBeginningsOfWordsAndFromItsThings() {
        store(word + "/a", "'title': 'Thermostat', 'base': 'coap://a.example/'");
        store(word + "/b", "'title': 'Thermometer'");
        String own = register("'links': [{'rel': 'type', 'href': 'https://any.example/models/" + word + "%2Fa'}]");
        String foreign = register("'links': [{'rel': 'type', 'href': 'https://any.example/models/%'}]");
        Function<String, List<String>> found =
                query -> RestClient.body(rest.request().get("/models?find=" + word + query))
                        .findValuesAsText("title");

        assertThat(found.apply("+THERMO")).containsExactly("Thermostat", "Thermometer");
        assertThat(found.apply("+thermo&protocol=coap")).containsExactly("Thermostat");
        assertThat(found.apply("+thermom+t")).containsExactly("Thermometer");
        assertThat(found.apply("+stat")).isEmpty();
        assertAnswer(
                "{ own: thing(id: '%s') { thingModel { title } } foreign: thing(id: '%s') { thingModel { title } } }"
                        .formatted(own, foreign),
                "{'own': {'thingModel': {'title': 'Thermostat'}}, 'foreign': {'thingModel': null}}");
    }
}
