package dev.wotdir.source;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.KeycloakServer;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.MockServer.Reply;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Sources with credentials, and the encryption of secrets. */
class CredentialsIT {
    private static final int TOKEN_SECONDS = 8;

    private static Map<String, String> settings(String... more) {
        Map<String, String> settings = new HashMap<>(Map.of("WOTDIR_OUTBOUND_ALLOW", "127.0.0.1/32"));
        IntStream.range(0, more.length / 2).forEach(n -> settings.put(more[2 * n], more[2 * n + 1]));
        return settings;
    }

    private static String client(String tokenUrl, String id, String secret) {
        return "{'interval': 3600, 'auth': {'clientCredentials': {'tokenUrl': '%s', 'clientId': '%s', 'clientSecret': '%s', 'scope': 'things:read'}}}"
                .formatted(tokenUrl, id, secret);
    }

    @Test
    void aDirectoryBehindKeycloakIsFollowedPastTheExpiryOfSeveralTokens() {
        Map<String, String> realm = KeycloakServer.setUp("federation");
        KeycloakServer.setTokenLife("federation", TOKEN_SECONDS);
        String tokenUrl = realm.get("WOTDIR_AUTH_ISSUER") + "/protocol/openid-connect/token";
        String login = "grant_type=client_credentials&client_id=%s&client_secret=%s"
                .formatted(realm.get("CLIENT_ID"), realm.get("CLIENT_SECRET"));
        try (Wotdir guarded = Wotdir.empty(Map.of("WOTDIR_AUTH_ISSUER", realm.get("WOTDIR_AUTH_ISSUER")));
                Wotdir server = Wotdir.empty(settings("WOTDIR_SECRET_KEY", "a passphrase"))) {
            Harvester harvester = new Harvester(server.rest());
            Supplier<RestClient> device =
                    () -> guarded.rest().as(KeycloakServer.token(KeycloakServer.url(), "federation", login));
            Consumer<ObjectNode> put = td ->
                    await().ignoreExceptions().untilAsserted(() -> device.get().put(td));
            put.accept(aLamp("'id': 'urn:lamp', 'title': 'T0'"));
            harvester.failsWith(
                    harvester.harvest(guarded.url(), client(tokenUrl, realm.get("CLIENT_ID"), "guess")),
                    "gave no token: it answered 401");
            harvester.clear();

            String source = harvester.harvest(
                    guarded.url(), client(tokenUrl, realm.get("CLIENT_ID"), realm.get("CLIENT_SECRET")));
            harvester.holds(List.of("T0"));
            // The interval is an hour, so each change can only have come by an event stream under a new token.
            for (String title : List.of("T1", "T2")) {
                RestClient earlier = device.get();
                await().atMost(Duration.ofMinutes(1))
                        .until(() -> earlier.request().get("/things").statusCode() == 401);
                put.accept(aLamp("'id': 'urn:lamp', 'title': '" + title + "'"));
                harvester.holds(List.of(title));
            }

            assertThat(harvester.state(source).path("credentials").asText()).isEqualTo("clientCredentials");
            assertThat(harvester.state(source)
                            + server.command().err()
                            + server.rest().request().get("/backup").asString())
                    .doesNotContain(realm.get("CLIENT_SECRET"), "eyJhbGci");
        }
    }

    @Test
    void credentialsStayWithinTheOriginAndAreCheckedAndRenewed() {
        AtomicInteger issued = new AtomicInteger();
        try (MockServer elsewhere = new MockServer(request -> new Reply(200, "[]"));
                MockServer issuer = new MockServer(request -> request.body().contains("client_secret=s%26cret")
                        ? new Reply(
                                200, "{\"access_token\": \"t" + issued.incrementAndGet() + "\", \"expires_in\": 3600}")
                        : new Reply(401, ""));
                MockServer home = new MockServer(request -> switch (request.path()) {
                    case "/moved" -> new Reply(307, "", "Location", "/left");
                    case "/left" -> new Reply(302, "", "Location", elsewhere.url() + "/redirected");
                    case "/paged" -> new Reply(200, "[]", "Link", "<" + elsewhere.url() + "/next>; rel=next");
                    default ->
                        request.header("Authorization").equals("Bearer t2") ? new Reply(200, "[]") : new Reply(401, "");
                });
                Wotdir server = Wotdir.empty(settings())) {
            Harvester harvester = new Harvester(server.rest());
            harvester.succeeds(harvester.harvest(home.url() + "/moved", "{'auth': {'bearer': 'SECRET'}}"));
            String paged = new GraphQlClient(server.rest())
                    .data(
                            "mutation { addSource(url: \"%s/paged\", auth: {basic: {user: \"ü\", password: \"\"}}) { id } }"
                                    .formatted(home.url()))
                    .at("/addSource/id")
                    .asText();
            harvester.succeeds("/sources/" + paged);

            assertThat(home.requests)
                    .extracting(request -> request.path() + " " + request.header("Authorization"))
                    .containsOnly("/moved Bearer SECRET", "/left Bearer SECRET", "/paged Basic w7w6");
            assertThat(elsewhere.requests)
                    .extracting(request -> request.path() + request.header("Authorization"))
                    .containsOnly("/redirected", "/next");

            harvester.succeeds(harvester.harvest(home.url() + "/revoked", client(issuer.url(), "id", "s&cret")));
            assertThat(issued).hasValue(2);

            Map.of(
                            "'SECRET'",
                            "auth ",
                            "{'bearer': 'a SECRET'}",
                            "auth.bearer",
                            "{'bearer': 'SECRET', 'basic': {}}",
                            "auth ",
                            "{'basic': {'user': 'SECRET'}}",
                            "auth.basic.password",
                            "{'basic': {'user': 'a:b', 'password': 'SECRET'}}",
                            "auth.basic.user",
                            "{'clientCredentials': {'tokenUrl': 'SECRET', 'clientId': 'a', 'clientSecret': 'b'}}",
                            "tokenUrl")
                    .forEach((auth, field) -> assertThat(assertProblem(
                                    server.rest()
                                            .sending(json("{'auth': " + auth + "}")
                                                    .put("url", home.url()))
                                            .post("/sources"),
                                    400))
                            .contains(field)
                            .doesNotContain("SECRET"));
            assertProblem(
                    server.rest()
                            .sending(json(client("http://127.0.0.2:1/", "a", "b"))
                                    .put("url", home.url()))
                            .post("/sources"),
                    403);
            assertThat(server.rest().request().get("/sources").asString()
                            + server.command().err())
                    .doesNotContain("SECRET", "s&cret");
        }
    }

    @Test
    void aKeyEncryptsTheSecretsThatAreThereAndCanBeChanged() {
        DatabaseUrl database = TestPostgres.freshDatabase();
        Supplier<String> stored = () -> String.join("\n", TestPostgres.query(database, "SELECT settings FROM task"));
        try (MockServer peer = new MockServer(request -> new Reply(200, "[]"))) {
            String source;
            try (Wotdir plain = Wotdir.on(database, settings())) {
                source = new Harvester(plain.rest()).harvest(peer.url() + "/source", "{'auth': {'bearer': 'TOKEN'}}");
                accepted(plain.rest()
                        .sending(json("{'secret': 'SIGNING KEY'}").put("callbackURL", peer.url() + "/hook"))
                        .post("/subscriptions"));
                assertThat(stored.get()).contains("TOKEN", "SIGNING KEY");
            }
            try (Wotdir first = Wotdir.on(database, settings("WOTDIR_SECRET_KEY", "first"))) {
                first.url();
                await().untilAsserted(() -> assertThat(stored.get()).doesNotContain("TOKEN", "SIGNING KEY"));
            }
            try (Wotdir wrong = Wotdir.on(database, settings("WOTDIR_SECRET_KEY", "second"))) {
                new Harvester(wrong.rest()).failsWith(source, "WOTDIR_PREVIOUS_SECRET_KEY");
            }
            List<String> underFirst = stored.get().lines().toList();
            try (Wotdir changing = Wotdir.on(
                    database, settings("WOTDIR_SECRET_KEY", "second", "WOTDIR_PREVIOUS_SECRET_KEY", "first"))) {
                changing.url();
                await().untilAsserted(() ->
                        assertThat(stored.get()).doesNotContain(underFirst).doesNotContain("TOKEN"));
            }
            peer.requests.clear();
            try (Wotdir second = Wotdir.on(database, settings("WOTDIR_SECRET_KEY", "second"))) {
                second.rest().register(aLamp());
                await().atMost(Duration.ofMinutes(1))
                        .untilAsserted(() -> assertThat(peer.requests)
                                .anyMatch(request ->
                                        request.header("Authorization").equals("Bearer TOKEN"))
                                .anyMatch(request ->
                                        request.header("webhook-signature").equals(signature(request))));
            }
        }
    }

    private static String signature(MockServer.Request request) {
        return request.signatureWith("SIGNING KEY".getBytes(UTF_8));
    }
}
