package dev.wotdir.api.graphql;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.Samples.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.GraphQlSocket;
import dev.wotdir.testing.RestClient;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.Response;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What GraphQL over HTTP and {@code graphql-transport-ws} ask of an answer. */
@QuarkusTest
class TransportTest {
    private static final String NEWER = "application/graphql-response+json";

    private final RestClient rest = new RestClient();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            */*                                                         | { nothing }                 | 200 | application/json
            text/html                                                   | { nothing }                 | 200 | application/json
            application/json, application/graphql-response+json         | { nothing }                 | 200 | application/json
            application/graphql-response+json;q=0.5, application/json   | { nothing }                 | 200 | application/json
            application/graphql-response+json, application/json;q=0.9   | { nothing }                 | 400 | application/graphql-response+json
            application/graphql-response+json                           | { things(first: 9999) { revision } } | 400 | application/graphql-response+json
            application/graphql-response+json                           | { jsonPath(query: "]") }    | 200 | application/graphql-response+json
            """)
    void onlyAClientThatAsksForTheNewerTypeGetsItsStatusCodes(String accept, String query, int status, String type) {
        Response response = rest.sending(Json.object().put("query", query))
                .header("Accept", accept)
                .post("/graphql");

        assertThat(response.statusCode()).isEqualTo(status);
        assertThat(response.contentType()).isEqualTo(type);
        assertThat(body(response).at("/errors/0/extensions/code").asText()).isIn("INVALID", "TOO_EXPENSIVE");
        assertThat(body(response).has("data")).isEqualTo(type.equals(NEWER) && status == 200);
    }

    @Test
    void optionalMembersOfTheWrongTypeAreIgnoredOnlyForAClientThatAsksForJson() {
        ObjectNode request = json("{'query': '{ __typename }', 'operationName': false, 'extensions': []}");

        rest.sending(request).accept("application/json").post("/graphql").then().statusCode(200);
        assertThat(assertProblem(rest.sending(request).post("/graphql"), 400)).contains("operationName");
    }

    @Test
    void aContentTypeThatTheClientHasDoubledIsTaken() {
        assertThat(body(rest.request()
                                .header("Content-Type", "application/json, application/json")
                                .body("{\"query\": \"{ __typename }\"}".getBytes(UTF_8))
                                .post("/graphql"))
                        .at("/data/__typename")
                        .asText())
                .isEqualTo("Query");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{ nothing }",
                "subscription { thingEvents { nothing } }",
                "query($id: ID!) { thing(id: $id) { id } }"
            })
    void anInvalidOperationOnASocketIsOneErrorMessage(String query) {
        try (GraphQlSocket socket = GraphQlSocket.subscribed(rest.url(), query)) {
            JsonNode error = socket.next();
            socket.send(json("{'type': 'ping'}"));

            assertThat(error.path("type").asText()).isEqualTo("error");
            assertThat(error.at("/payload/0/extensions/code").asText()).isEqualTo("INVALID");
            assertThat(socket.next().path("type").asText()).isEqualTo("pong");
        }
    }

    @Test
    void onlyNodesAndEdgesCountOnceForEachThing() {
        GraphQlClient graphql = new GraphQlClient(rest);
        String many = IntStream.range(0, 600).mapToObj(n -> "a" + n + ": id").collect(Collectors.joining(" "));

        assertThat(graphql.code("{ things(first: 1000) { totalCount pageInfo { endCursor } nodes { id } } }"))
                .isEmpty();
        assertThat(graphql.code("{ things(first: 1000) { ...page } } fragment page on ThingConnection { edges { node { "
                        + many + " } } }"))
                .isEqualTo("TOO_EXPENSIVE");
    }
}
