package dev.wotdir.api.graphql;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static dev.wotdir.testing.Samples.newId;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.store.Database;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import graphql.introspection.IntrospectionQuery;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.Response;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class QueriesTest {
    private final RestClient rest = new RestClient();
    private final GraphQlClient graphql = new GraphQlClient(rest);

    @Inject
    Database database;

    @Test
    void formsAreResolvedAndDefaultsFilledIn() {
        assertThat(graphql.data("""
                        { thing(id: "urn:demo:thermostat") { title(language: "fr, de") member(pointer: "/geo:lat") position { longitude }
                            properties(name: "temperature") { observable forms { href op contentType security } }
                            securityDefinitions { in alg } } }""").path("thing")).isEqualTo(json("""
                        {'title': 'Bürothermostat', 'member': 53.54507, 'position': {'longitude': 9.97002},
                         'properties': [{'observable': false, 'forms': [{'href': 'https://thermostat.house.example/temperature',
                           'op': ['readproperty'], 'contentType': 'application/json', 'security': ['bearer']}]}],
                         'securityDefinitions': [{'in': 'header', 'alg': 'ES256'}]}"""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ID", "TITLE", "CREATED", "MODIFIED"})
    void eitherCursorLeadsThroughTheSameOrderAsRest(String field) {
        String query =
                "query($after: String) { things(first: 2, after: $after, filter: {near: \"53.545,9.97\", radius: 50}, orderBy: {field: "
                        + field
                        + ", direction: DESC}) { totalCount edges { cursor node { id } } pageInfo { hasNextPage endCursor } } }";
        List<String> ids = new ArrayList<>();
        JsonNode page = json("{'pageInfo': {'hasNextPage': true, 'endCursor': null}}");
        while (page.at("/pageInfo/hasNextPage").asBoolean()) {
            page = graphql.data(query, Json.object().set("after", page.at("/pageInfo/endCursor")))
                    .path("things");
            ids.addAll(page.findValuesAsText("id"));
            assertThat(page.at("/edges/1/cursor")).isEqualTo(page.at("/pageInfo/endCursor"));
        }

        assertThat(ids)
                .hasSize(page.path("totalCount").asInt())
                .isEqualTo(rest.ids(
                        "near=53.545,9.97&radius=50&sort_order=desc&sort_by=" + field.toLowerCase(Locale.ROOT)));
    }

    @Test
    void facetsCountTheThingsThatPassTheFilter() {
        assertThat(graphql.data(
                                "{ facets(filter: {type: \"saref:TemperatureSensor\"}) { protocols { value count } securitySchemes { value count } } }")
                        .path("facets"))
                .isEqualTo(json("""
                        {'protocols': [{'value': 'mqtt', 'count': 2}, {'value': 'https', 'count': 1}],
                         'securitySchemes': [{'value': 'nosec', 'count': 2}, {'value': 'bearer', 'count': 1}]}"""));
    }

    /** The least of several tries, since the background sends statements too. */
    private long statementsFor(String query) {
        return LongStream.generate(() -> {
                    long before = database.statements();
                    graphql.data(query);
                    return database.statements() - before;
                })
                .limit(8)
                .min()
                .orElseThrow();
    }

    @Test
    void linksCostAFixedNumberOfStatementsAndTheTotalOneMore() {
        String type = newId();
        List<String> ids = Stream.generate(Samples::newId).limit(100).toList();
        for (int i = 0; i < 100; i++) {
            rest.put(aLamp("'links': [{'href': '" + ids.get((i + 1) % 100) + "'}, {'href': 'urn:nowhere'}]")
                    .put("id", ids.get(i))
                    .put("@type", type));
        }
        String page = "{ things(first: %d, orderBy: {field: CREATED}, filter: {type: \"" + type
                + "\"}) { %s nodes { links { thing { id } } } } }";

        assertThat(graphql.data(page.formatted(100, "")).at("/things/nodes/0/links"))
                .isEqualTo(json("{'links': [{'thing': {'id': '" + ids.get(1) + "'}}, {'thing': null}]}")
                        .path("links"));
        assertThat(statementsFor(page.formatted(100, "")))
                .isEqualTo(statementsFor(page.formatted(2, "")))
                .isEqualTo(2);
        assertThat(statementsFor(page.formatted(100, "totalCount"))).isEqualTo(3);
        ids.forEach(rest::delete);
    }

    static Stream<Arguments> bad() {
        String doubling = IntStream.range(0, 40)
                .mapToObj(n -> "fragment f%d on Query { ...f%2$d ...f%2$d }".formatted(n, n + 1))
                .collect(Collectors.joining());
        return Stream.of(
                Arguments.of("{ things(first: 1001) { revision } }", "TOO_EXPENSIVE"),
                Arguments.of(
                        "query($n: Int = 5000) { ...f } fragment f on Query { things(first: $n) { revision } }",
                        "TOO_EXPENSIVE"),
                Arguments.of(
                        "{ thing(id: \"a:b\") {" + "links { thing {".repeat(7) + "id" + "}}".repeat(7) + "} }",
                        "TOO_EXPENSIVE"),
                Arguments.of(
                        "{"
                                + IntStream.range(0, 60)
                                        .mapToObj(n -> "a" + n + ": things(first: 1000) { nodes { id } }")
                                        .collect(Collectors.joining())
                                + "}",
                        "TOO_EXPENSIVE"),
                Arguments.of("{ ...f0 }" + doubling + "fragment f40 on Query { __typename }", "TOO_EXPENSIVE"),
                Arguments.of("{ ...f } fragment f on Query { ...f }", "INVALID"),
                Arguments.of("{ things(first: -1) { revision } }", "INVALID"),
                Arguments.of("{ things(after: \"x\") { revision } }", "INVALID"),
                Arguments.of("{ things(filter: {bbox: \"x\"}) { revision } }", "INVALID"),
                Arguments.of("{ things { colour } }", "INVALID"),
                Arguments.of("query($id: ID!) { thing(id: $id) { id } }", "INVALID"),
                Arguments.of("{ thing(", "INVALID"),
                Arguments.of("{ things(filter: {near: \"1,1\", radius: 1e999}) { revision } }", "INVALID"),
                Arguments.of("{ sparql(query: \"no\") }", "INVALID"),
                Arguments.of("mutation { createThing(td: 7) { id } }", "INVALID"),
                Arguments.of("subscription { thingEvents { revision } }", "INVALID"));
    }

    @ParameterizedTest
    @MethodSource("bad")
    void badInputGetsACodeAndNoInternals(String query, String code) {
        JsonNode response = graphql.send(query, Json.object());

        assertThat(response.at("/errors/0/extensions/code").asText()).isEqualTo(code);
        assertThat(response.toString()).doesNotContain("Exception", "java.", "dev.wotdir");
    }

    @Test
    void theStandardIntrospectionPasses() {
        assertThat(graphql.data(IntrospectionQuery.INTROSPECTION_QUERY)
                        .at("/__schema/queryType/name")
                        .asText())
                .isEqualTo("Query");
    }

    @Test
    void getCarriesAQueryButNoMutation() {
        String id = rest.register(aLamp());
        Function<String, Response> get =
                query -> rest.request().get("/graphql?query=" + RestClient.escape(query.formatted(id)));

        assertProblem(get.apply("mutation { deleteThing(id: \"%s\") }"), 405);
        assertThat(get.apply("{ thing(id: \"%s\") { title } }").asString())
                .isEqualTo("{\"data\":{\"thing\":{\"title\":\"Lamp\"}}}");
    }

    @Test
    void anInlinePatchKeepsItsOrderAndDigits() {
        String id = rest.register(aLamp());
        graphql.data("mutation { patchThing(id: \"" + id
                + "\", patch: {z: 1.10, a: [18446744073709551617, null]}) { id } }");

        assertThat(Json.text(rest.get(id))).contains("\"z\":1.10,\"a\":[18446744073709551617,null]");
    }

    @Test
    void eachMutationSeesTheLinkedThingsAsTheOnesBeforeLeftThem() {
        String target = rest.register(aLamp());
        String look = "patchThing(id: \"" + rest.register(aLamp("'links': [{'href': '" + target + "'}]"))
                + "\", patch: {}) { links { thing { title } } }";
        JsonNode data =
                graphql.data("mutation { a: %s b: patchThing(id: \"%s\", patch: {title: \"New\"}) { id } c: %1$s }"
                        .formatted(look, target));

        assertThat(data.findValuesAsText("title")).containsExactly("Lamp", "New");
    }
}
