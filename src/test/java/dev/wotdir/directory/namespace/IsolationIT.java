package dev.wotdir.directory.namespace;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.RestClient.escape;
import static dev.wotdir.testing.Samples.aLamp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.backup.BackupFiles;
import dev.wotdir.json.Json;
import dev.wotdir.json.MergePatch;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.GraphQlSocket;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.SseClient;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import io.restassured.response.Response;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * After random writes through two replicas, each caller gets the answers of a directory that holds only its Things.
 * {@code -Disolation.seed} and {@code -Disolation.rounds} try more.
 */
class IsolationIT {
    private static final long SEED = Long.getLong("isolation.seed", 1);
    private static final int ROUNDS = Integer.getInteger("isolation.rounds", 2);
    private static final int STEPS = 90;

    /** {@code named} is the namespace that its requests name, if it is not empty. */
    private record Tenant(String name, List<String> grants, String named, List<String> sees) {}

    private static final List<Tenant> TENANTS = List.of(
            new Tenant("one", List.of("acme"), "", List.of("acme")),
            new Tenant("two", List.of("acme:read", "bolt", "unmade"), "", List.of("acme", "bolt")),
            new Tenant("plain", List.of("default"), "", List.of("default")),
            new Tenant("narrowed", List.of("*"), "core", List.of("core")));

    private static final TestIssuer ISSUER = new TestIssuer();
    private static final int COAP_PORT = Ports.free();
    private static final MockServer RECEIVER = new MockServer(request -> new MockServer.Reply(204, ""));

    private static Wotdir first;
    private static Wotdir second;
    private static Wotdir alone;
    private static RestClient admin;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        ArrayNode keys = Json.array();
        for (Tenant tenant : TENANTS) {
            ObjectNode key = keys.addObject()
                    .put("identity", tenant.name())
                    .put("key", "k")
                    .put("scopes", "things:read");
            tenant.grants().forEach(key.putArray("namespaces")::add);
        }
        Map<String, String> settings = Map.of(
                "WOTDIR_AUTH_ISSUER",
                ISSUER.url(),
                "WOTDIR_OUTBOUND_ALLOW",
                RECEIVER.authority(),
                "WOTDIR_RATE_LIMIT",
                "0",
                "WOTDIR_COAP_KEYS",
                Files.writeString(folder.resolve("keys.json"), Json.text(keys)).toString());
        DatabaseUrl database = TestPostgres.freshDatabase();
        first = Wotdir.on(database, settings, "--coap-port", "" + COAP_PORT);
        second = Wotdir.on(database, settings);
        alone = Wotdir.empty(Map.of());
        admin = first.rest().as(adminToken());
        RandomWrites.NAMESPACES.forEach(admin::putNamespace);
        accepted(admin.sending(aLamp("'@type': 'tm:ThingModel'").without("id")).put("/models/" + EveryRead.MODEL));
    }

    private static String adminToken() {
        return ISSUER.token("boss", "things:admin");
    }

    @AfterAll
    static void stop() {
        List.of(first, second, alone).forEach(Wotdir::close);
        RECEIVER.close();
        ISSUER.close();
        assertThat(first.command().err() + second.command().err()).doesNotContain("ERROR");
    }

    private static String tokenOf(Tenant tenant) {
        return ISSUER.token(tenant.name(), "things:read", tenant.grants());
    }

    private static RestClient as(Tenant tenant, Wotdir replica) {
        RestClient caller = replica.rest().as(tokenOf(tenant));
        return tenant.named().isEmpty() ? caller : caller.in(tenant.named());
    }

    @Test
    void eachCallerSeesWhatADirectoryOfItsOwnWouldShow() {
        RandomWrites writes =
                new RandomWrites(SEED, List.of(admin, second.rest().as(adminToken())));
        for (int round = 1; round <= ROUNDS; round++) {
            List<Follower> followers = TENANTS.stream().map(Follower::new).toList();
            writes.run(STEPS);
            await().until(() -> isSwept(writes));
            writes.writeInEach();
            String backup = accepted(admin.request().get("/backup")).asString();

            for (Follower follower : followers) {
                Tenant tenant = follower.tenant;
                String place = "seed %d, round %d, caller %s".formatted(SEED, round, tenant.name());
                List<String> ids = writes.idsIn(tenant.sees());
                restoreOnly(ids, backup);

                assertThat(alone.rest().ids("")).as(place).isNotEmpty().isEqualTo(ids);
                assertThat(EveryRead.of(as(tenant, first)))
                        .as(place)
                        .containsExactlyEntriesOf(EveryRead.of(alone.rest()));
                assertCoapAgrees(tenant, place);
                follower.assertItsEventsLeadToTheListing(place);
            }
        }
    }

    private static boolean isSwept(RandomWrites writes) {
        String backup = accepted(admin.request().get("/backup")).asString();
        return backup.contains("{\"type\":\"end\",\"things\":"
                + writes.idsIn(RandomWrites.NAMESPACES).size() + ",");
    }

    /** Gives the second directory these Things and no namespace. A backup keeps their times and ETags. */
    private static void restoreOnly(List<String> ids, String backup) {
        RestClient rest = alone.rest();
        rest.ids("").forEach(rest::delete);
        rest.request().delete("/models/" + EveryRead.MODEL);
        String kept = backup.lines()
                .filter(line -> {
                    JsonNode entry = Json.parse(line, 100);
                    return entry.path("type").asText().equals("thing")
                            ? ids.contains(Samples.id(entry.path("td")))
                            : !entry.path("type").asText().matches("namespace|webhook|change");
                })
                .map(line -> line.replaceFirst(",\"namespace\":\"\\w+\"", ""))
                .collect(Collectors.joining("\n"));
        accepted(rest.request()
                .body(BackupFiles.withNewChecksums(kept).getBytes(UTF_8))
                .post("/restore"));
    }

    private static void assertCoapAgrees(Tenant tenant, String place) {
        String count = escape("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }");
        for (String path : List.of(
                "/things?limit=50",
                "/search/jsonpath?query=$..id",
                "/search/xpath?query=count(/*)",
                "/search/sparql?query=" + count)) {
            String url = "coaps://127.0.0.1:" + (COAP_PORT + 1) + path
                    + (tenant.named().isEmpty() ? "" : "&namespace=" + tenant.named());
            assertThat(Command.run(
                                    Needs.program("coap-client-openssl"),
                                    "-B",
                                    "30",
                                    "-u",
                                    tenant.name(),
                                    "-k",
                                    "k",
                                    url)
                            .strip())
                    .as(place + ", " + url)
                    .isEqualTo(alone.rest().request().get(path).asString().strip());
        }
    }

    /** Lists a tenant's Things, and from that revision on follows them in every way. */
    private static final class Follower {
        final Tenant tenant;

        private final Map<String, ObjectNode> things = new TreeMap<>();
        private final String revision;
        private final SseClient live;
        private final GraphQlSocket socket = new GraphQlSocket(first.url());
        private final String webhook;

        Follower(Tenant tenant) {
            this.tenant = tenant;
            RestClient caller = as(tenant, first);
            Response listing = accepted(caller.request().get("/things"));
            body(listing).forEach(td -> things.put(Samples.id(td), (ObjectNode) td));
            revision = listing.header("Wotdir-Revision");
            live = caller.events("/events?diff=true&last_event_id=" + revision);
            socket.greet(Json.object().put("token", tokenOf(tenant)));
            String named = tenant.named().isEmpty() ? "" : ", namespace: \"" + tenant.named() + "\"";
            socket.subscribe(
                    "1",
                    "subscription { thingEvents(after: \"%s\"%s) { type revision diff } }".formatted(revision, named));
            ObjectNode request =
                    Json.object().put("callbackURL", RECEIVER.url()).put("diff", true);
            webhook = body(accepted(caller.sending(request).post("/subscriptions")))
                    .path("id")
                    .asText();
        }

        void assertItsEventsLeadToTheListing(String place) {
            List<SseClient.Event> events = readUpToTheLast(live);
            events.forEach(event -> apply(event, place));

            assertThat(things.values().stream().map(Follower::withoutRenewals))
                    .as(place)
                    .isEqualTo(as(tenant, first).list("").stream()
                            .map(Follower::withoutRenewals)
                            .toList());
            assertThat(readUpToTheLast(as(tenant, second).events("/events?diff=true&last_event_id=" + revision)))
                    .as(place + ", replayed")
                    .isEqualTo(events);
            assertThat(Stream.generate(socket::nextEvent).limit(events.size()))
                    .as(place + ", by GraphQL")
                    .map(sent -> new SseClient.Event(
                            "thing_" + sent.path("type").asText().toLowerCase(Locale.ROOT),
                            sent.path("revision").asText(),
                            sent.path("diff")))
                    .isEqualTo(events);
            socket.close();
            assertThat(delivered()).as(place + ", by webhook").isEqualTo(events);
            assertItsHistoryAgreesWith(events, place);
        }

        /** Each event has its entry, and a version can be read exactly while the events say that the Thing is there. */
        private void assertItsHistoryAgreesWith(List<SseClient.Event> events, String place) {
            RestClient caller = as(tenant, second);
            List<JsonNode> entries = caller.history("limit=25").stream()
                    .filter(entry -> entry.path("revision").asLong() > Long.parseLong(revision))
                    .toList();
            assertThat(entries).map(entry -> entry.path("namespace").asText()).isSubsetOf(tenant.sees());
            assertThat(entries)
                    .as(place + ", in the history")
                    .map(entry -> entry.path("revision") + " thing_"
                            + entry.path("kind").asText().replace("expired", "deleted"))
                    .containsExactlyInAnyOrderElementsOf(events.stream()
                            .map(event -> event.id() + " " + event.name())
                            .toList());
            for (SseClient.Event event : events) {
                boolean created = event.name().equals("thing_created");
                long asked = event.revision() - (created ? 1 : 0);
                assertThat(caller.request()
                                .get(RestClient.path(event.thingId()) + "?revision=" + asked)
                                .statusCode())
                        .as(place + ", at " + asked + " for " + event)
                        .isEqualTo(event.name().equals("thing_updated") ? 200 : 404);
            }
        }

        private List<SseClient.Event> readUpToTheLast(SseClient stream) {
            String last = "urn:x:last-in-" + tenant.sees().get(tenant.sees().size() - 1);
            List<SseClient.Event> events = new ArrayList<>();
            try (stream) {
                do {
                    events.add(stream.next());
                } while (!events.get(events.size() - 1).thingId().equals(last));
            }
            return events;
        }

        /** Only a creation may name a Thing that the tenant does not have. */
        private void apply(SseClient.Event event, String place) {
            assertThat(things.containsKey(event.thingId()))
                    .as(place + ", " + event)
                    .isEqualTo(!event.name().equals("thing_created"));
            switch (event.name()) {
                case "thing_created" -> things.put(event.thingId(), event.data().deepCopy());
                case "thing_updated" ->
                    MergePatch.apply(things.get(event.thingId()), event.data().deepCopy());
                default -> {
                    assertThat(event.data()).as(place + ", " + event).hasSize(1);
                    things.remove(event.thingId());
                }
            }
        }

        private static JsonNode withoutRenewals(JsonNode td) {
            ObjectNode copy = td.deepCopy();
            copy.withObjectProperty("registration").remove("modified");
            return copy;
        }

        private List<SseClient.Event> delivered() {
            String path = "/subscriptions/" + webhook;
            long newest = admin.revision();
            await().atMost(Duration.ofMinutes(1))
                    .until(() ->
                            body(admin.request().get(path)).path("position").asLong() == newest);
            accepted(admin.request().delete(path));
            return RECEIVER.requests.stream()
                    .filter(request -> request.header("webhook-id").startsWith(webhook))
                    .peek(request -> assertThat(tenant.sees()).contains(request.header("Wotdir-Namespace")))
                    .map(request -> Json.parse(request.body(), 100))
                    .map(sent -> new SseClient.Event(
                            sent.path("type").asText(), sent.path("revision").asText(), sent.path("data")))
                    .toList();
        }
    }
}
