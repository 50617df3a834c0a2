package dev.wotdir.api.graphql;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.testing.GraphQlSocket;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class SubscriptionsTest {
    private final RestClient rest = new RestClient();

    private GraphQlSocket watch(String arguments, String fields) {
        return GraphQlSocket.subscribed(
                rest.url(), "subscription { thingEvents(%s) { %s } }".formatted(arguments, fields));
    }

    private String fromNow() {
        return "after: \"" + rest.revision() + "\"";
    }

    @Test
    void aWriteThroughRestIsAnEventHere() {
        try (GraphQlSocket socket = watch(
                fromNow() + ", types: [UPDATED, DELETED], thingType: \"ex:Watched\"", "type diff thing { title }")) {
            rest.delete(rest.register(aLamp()));
            String id = rest.register(aLamp("'@type': 'ex:Watched'"));
            rest.patch(id, json("{'title': 'New'}"));
            JsonNode updated = socket.nextEvent();
            rest.delete(id);

            assertThat(updated.at("/diff/title").asText())
                    .isEqualTo("New")
                    .isEqualTo(updated.at("/thing/title").asText());
            assertThat(socket.nextEvent())
                    .isEqualTo(json("{'type': 'DELETED', 'diff': {'id': '" + id + "'}, 'thing': null}"));
        }
    }

    @Test
    void aSocketThatStopsReadingMissesNothing() {
        try (GraphQlSocket socket = watch(fromNow() + ", types: [CREATED]", "thingId diff")) {
            List<String> ids = Stream.generate(() -> rest.register(aLamp().put("description", "x".repeat(1_000_000))))
                    .limit(20)
                    .toList();
            ids.forEach(rest::delete);

            assertThat(Stream.generate(() -> socket.nextEvent().path("thingId").asText())
                            .limit(20))
                    .containsExactlyElementsOf(ids);
        }
    }

    @Test
    void aRefusedSubscriptionIsAnErrorWithItsCode() {
        try (GraphQlSocket socket = watch("after: \"999999999\"", "revision")) {
            JsonNode message = socket.next();

            assertThat(message.path("type").asText()).isEqualTo("error");
            assertThat(message.at("/payload/0/extensions/code").asText()).isEqualTo("INVALID");
        }
    }

    @Test
    void theProtocolsRulesCloseTheSocket() {
        try (GraphQlSocket ungreeted = new GraphQlSocket(rest.url());
                GraphQlSocket twice = watch(fromNow(), "revision")) {
            ungreeted.subscribe("1", "{ __typename }");
            twice.send(json("{'type': 'ping'}"));
            assertThat(twice.next().path("type").asText()).isEqualTo("pong");
            twice.subscribe("1", "{ __typename }");

            assertThat(ungreeted.next().path("closed").asInt()).isEqualTo(4401);
            assertThat(twice.next().path("closed").asInt()).isEqualTo(4409);
        }
    }

    @Test
    void oneThingCanBeWatchedWhileAnotherOperationFails() {
        ObjectNode td = aLamp();
        try (GraphQlSocket socket = watch(fromNow() + ", thingId: \"" + Samples.id(td) + "\"", "thingId")) {
            socket.send(json("{'type': 'subscribe', 'id': '2', 'payload': {'query': '{ __typename }'}}")
                    .put("text", "\0"));
            assertThat(socket.next().findPath("code").asText()).isEqualTo("INVALID");
            rest.put(aLamp());
            rest.put(td);

            assertThat(socket.nextEvent().path("thingId")).isEqualTo(td.path("id"));
        }
    }
}
