package dev.wotdir.compatibility;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.wotdir.json.Json;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.Concurrently;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.SseClient;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Today's build migrates the database while a replica of the release goes on serving. */
@ParameterizedClass
@EnumSource(Release.class)
class UpgradeUnderLoadIT {
    private static final int WRITERS = 3;

    @Parameter
    Release release;

    private final Set<String> stored = ConcurrentHashMap.newKeySet();

    /** Each kind of statement that the release has a cached plan for. Any failed request fails the test. */
    private void writeAndRead(RestClient old) {
        String kept = old.register(aLamp());
        stored.add(kept);
        old.patch(kept, json("{'title': 'Patched'}"));
        old.patch(kept, Json.object());
        assertThat(old.get(kept).path("title").asText()).isEqualTo("Patched");
        old.delete(old.register(aLamp()));
        Stream.of("/things?limit=2", "/things?q=patched&limit=1", "/sources", "/subscriptions")
                .forEach(path -> accepted(old.request().get(path)));
    }

    private void awaitMoreWrites() {
        int before = stored.size();
        await().atMost(StoredData.PATIENCE).until(() -> stored.size() > before + 3 * WRITERS);
    }

    @Test
    void whatTheReleaseWritesMeanwhileEndsUpInDefault() throws SQLException {
        DatabaseUrl database = TestPostgres.freshDatabase();
        try (TestIssuer issuer = new TestIssuer();
                MockServer receiver = new MockServer(request -> new MockServer.Reply(204, ""))) {
            Map<String, String> settings = StoredData.settings();
            settings.putAll(Map.of("WOTDIR_DATABASE_URL", database.text(), "WOTDIR_AUTH_ISSUER", issuer.url()));
            String adminToken = issuer.token("boss", "things:admin");
            String plainToken = issuer.token("ada", "things:read");
            try (Wotdir old = release.serve(settings);
                    Connection longReader = database.connect()) {
                RestClient oldAdmin = old.rest().as(adminToken).closingConnections();
                accepted(old.rest()
                        .as(plainToken)
                        .sending(json("{'types': 'thing_created'}").put("callbackURL", receiver.url()))
                        .post("/subscriptions"));
                AtomicBoolean writing = new AtomicBoolean(true);
                CompletableFuture<Void> writers = Concurrently.start(WRITERS, writer -> {
                    while (writing.get()) {
                        writeAndRead(oldAdmin);
                    }
                });
                awaitMoreWrites();
                longReader.setAutoCommit(false);
                longReader.createStatement().execute("SELECT FROM thing LIMIT 1");

                try (Wotdir today = new Wotdir(settings)) {
                    // The migration has to wait for the reader, as for a backup, and must not stop the release
                    // meanwhile.
                    await().atMost(StoredData.PATIENCE).until(() -> hasGivenWay(database));
                    awaitMoreWrites();
                    longReader.rollback();
                    RestClient admin = today.rest().as(adminToken);
                    awaitMoreWrites();
                    // A quota makes the directory count by namespace, here while the release still writes.
                    accepted(admin.sending(json("{'maxThings': 1000000}")).put("/namespaces/default"));
                    awaitMoreWrites();
                    writing.set(false);
                    writers.join();
                    old.close();

                    assertThat(old.command().err()).doesNotContain("ERROR");
                    assertAllIsInDefault(admin, today.rest().as(plainToken), receiver);
                } finally {
                    writing.set(false);
                }
            }
        }
    }

    private static boolean hasGivenWay(DatabaseUrl database) {
        return !TestPostgres.query(
                        database,
                        "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'")
                .isEmpty();
    }

    private void assertAllIsInDefault(RestClient admin, RestClient withoutClaim, MockServer receiver) {
        String hidden = admin.in(admin.putNamespace("acme")).register(aLamp());
        String last = admin.register(aLamp());
        stored.add(last);

        assertThat(withoutClaim.ids("")).containsExactlyInAnyOrderElementsOf(stored);
        assertThat(withoutClaim.ids("find=patch")).hasSize(stored.size() - 1);
        assertThat(body(withoutClaim.request().get("/things?format=collection&limit=1"))
                        .path("total")
                        .asInt())
                .isEqualTo(stored.size());
        Set<String> replayed = new HashSet<>();
        try (SseClient events = withoutClaim.events("/events?last_event_id=0")) {
            while (!replayed.contains(last)) {
                SseClient.Event event = events.next();
                replayed.add(event.thingId());
                if (event.name().equals("thing_deleted")) {
                    replayed.remove(event.thingId());
                }
            }
        }
        assertThat(replayed).isEqualTo(stored);
        await().atMost(StoredData.PATIENCE)
                .until(() ->
                        receiver.requests.stream().anyMatch(sent -> sent.body().contains(last)));
        assertThat(receiver.requests).noneMatch(sent -> sent.body().contains(hidden));
    }
}
