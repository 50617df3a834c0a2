package dev.wotdir.webhook;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.MockServer.Reply;
import dev.wotdir.testing.Node;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import io.restassured.response.Response;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WebhooksIT {
    private static final Map<String, String> LOOPBACK = Map.of("WOTDIR_OUTBOUND_ALLOW", "127.0.0.1/32");

    private static Response subscribe(Wotdir server, MockServer receiver, String members) {
        return accepted(server.rest()
                .sending(json(members).put("callbackURL", receiver.url()))
                .post("/subscriptions"));
    }

    @Test
    void aReceiverThatFailsGetsEveryEventInOrderAcrossAKillAndDelaysNoOther() {
        DatabaseUrl database = TestPostgres.freshDatabase();
        AtomicBoolean well = new AtomicBoolean(true);
        List<Long> taken = new CopyOnWriteArrayList<>();
        try (MockServer flaky = new MockServer(request -> new Reply(
                        well.get()
                                        && taken.add(json(request.body())
                                                .path("revision")
                                                .asLong())
                                ? 204
                                : 500,
                        ""));
                MockServer steady = new MockServer(request -> new Reply(200, ""));
                Wotdir first = Wotdir.on(database, LOOPBACK)) {
            String location = subscribe(first, flaky, "{}").header("Location");
            String secret = body(subscribe(first, steady, "{'types': ['thing_updated'], 'diff': true}"))
                    .path("secret")
                    .asText();
            String id = first.rest().register(aLamp());
            await().until(() -> taken.size() == 1);
            well.set(false);
            LongStream.rangeClosed(2, 20).forEach(n -> first.rest().patch(id, json("{'title': 'T" + n + "'}")));
            await().atMost(Duration.ofMinutes(1)).until(() -> steady.requests.size() == 19);
            await().untilAsserted(() -> assertThat(
                            first.rest().request().get(location).asString())
                    .contains("500")
                    .doesNotContain("secret"));

            MockServer.Request signed = steady.requests.get(0);
            assertThat(json(signed.body()).at("/data/title").asText()).isEqualTo("T2");
            assertThat(signed.header("webhook-signature"))
                    .isEqualTo(new SigningSecret(secret)
                            .sign(
                                    signed.header("webhook-id"),
                                    Long.parseLong(signed.header("webhook-timestamp")),
                                    signed.body().getBytes(UTF_8)));

            first.command().kill();
            try (Wotdir second = Wotdir.on(database, LOOPBACK)) {
                second.rest().delete(id);
                well.set(true);
                await().atMost(Duration.ofMinutes(2)).until(() -> taken.contains(21L));

                assertThat(taken)
                        .isSorted()
                        .containsAll(LongStream.rangeClosed(1, 21).boxed().toList());
            }
        }
    }

    @Test
    void theStandardWebhooksLibraryVerifiesBothKindsOfSecretAndNoOther() {
        String prefixed = SigningSecret.random().text();
        try (Command receiver = Node.start("webhook-receiver.js", prefixed, "plain text");
                Wotdir server = Wotdir.empty(LOOPBACK)) {
            String url = "http://127.0.0.1:" + receiver.awaitOutput("port (\\d+)\\n");
            Map.of(prefixed, "/prefixed", "plain text", "/plain", "another", "/plain")
                    .forEach((secret, path) -> accepted(server.rest()
                            .sending(json("{'diff': true}")
                                    .put("callbackURL", url + path)
                                    .put("secret", secret))
                            .post("/subscriptions")));
            server.rest().register(aLamp("'title': 'Küche'"));

            await().untilAsserted(() -> assertThat(receiver.out())
                    .contains(
                            "/prefixed verified thing_created Küche",
                            "/plain verified thing_created Küche",
                            "/plain refused"));
        }
    }

    @Test
    void aRedirectIsAFailureAndRetryAfterIsObeyed() {
        List<Instant> asked = new CopyOnWriteArrayList<>();
        try (MockServer elsewhere = new MockServer(request -> new Reply(200, ""));
                MockServer moved = new MockServer(request ->
                        new Reply(Integer.parseInt(request.path().substring(1)), "", "Location", elsewhere.url()));
                MockServer busy = new MockServer(request -> asked.add(Instant.now()) && asked.size() == 1
                        ? new Reply(429, "", "Retry-After", "4")
                        : new Reply(204, ""));
                Wotdir server = Wotdir.empty(LOOPBACK)) {
            List<String> redirected = Stream.of(301, 302, 303, 307, 308)
                    .map(status -> accepted(server.rest()
                                    .sending(Json.object().put("callbackURL", moved.url() + "/" + status))
                                    .post("/subscriptions"))
                            .header("Location"))
                    .toList();
            subscribe(server, busy, "{}");
            server.rest().register(aLamp());
            await().atMost(Duration.ofMinutes(1)).until(() -> asked.size() == 2);

            assertThat(Duration.between(asked.get(0), asked.get(1))).isGreaterThanOrEqualTo(Duration.ofSeconds(4));
            assertThat(elsewhere.requests).isEmpty();
            assertThat(redirected).allSatisfy(location -> {
                JsonNode subscription = body(server.rest().request().get(location));
                assertThat(subscription.path("position").asText()).isEqualTo("0");
                assertThat(subscription.path("lastError").asText()).contains("redirect");
            });
        }
    }

    @Test
    void membersThatAreNullGetTheirDefaults() {
        try (MockServer receiver = new MockServer(request -> new Reply(204, ""));
                Wotdir server = Wotdir.empty(LOOPBACK)) {
            JsonNode created = body(subscribe(server, receiver, "{'types': null, 'diff': null, 'secret': null}"));

            assertThat(Json.strings(created.path("types")))
                    .containsExactly("thing_created", "thing_updated", "thing_deleted");
            assertThat(created.path("diff").asText()).isEqualTo("false");
            assertThat(created.path("secret").asText()).startsWith("whsec_");
        }
    }

    @Test
    void aSubscriptionThatFallsBehindTheRetentionSaysSo() {
        try (MockServer dead = new MockServer(request -> new Reply(500, ""));
                Wotdir server = Wotdir.empty(
                        Map.of("WOTDIR_OUTBOUND_ALLOW", dead.authority(), "WOTDIR_EVENT_RETENTION", "1s"))) {
            String location =
                    subscribe(server, dead, "{'secret': 'plain text'}").header("Location");
            server.rest().register(aLamp());

            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(() -> assertThat(
                                    server.rest().request().get(location).asString())
                            .contains("left the retention")
                            .doesNotContain("plain text"));
            assertProblem(
                    server.rest()
                            .sending(json("{'callbackURL': 'http://127.0.0.1:1'}"))
                            .post("/subscriptions"),
                    403);
            assertProblem(
                    server.rest()
                            .sending(json("{'types': ['x']}").put("callbackURL", dead.url()))
                            .post("/subscriptions"),
                    400);
            accepted(server.rest().request().delete(location));
            assertProblem(server.rest().request().get(location), 404);
        }
    }
}
