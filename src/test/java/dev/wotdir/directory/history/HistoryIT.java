package dev.wotdir.directory.history;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.RestClient.path;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static dev.wotdir.testing.Samples.putOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.Concurrently;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.SseClient;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import io.restassured.response.Response;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The history of a directory with tokens, namespaces and revival. */
class HistoryIT {
    private static final TestIssuer ISSUER = new TestIssuer();
    private static final Map<String, String> SETTINGS =
            Map.of("WOTDIR_AUTH_ISSUER", ISSUER.url(), "WOTDIR_RATE_LIMIT", "0", "WOTDIR_REVIVE_WITHIN", "10m");
    private static DatabaseUrl database;
    private static Wotdir server;
    private static RestClient admin;
    private static RestClient ada;

    @BeforeAll
    static void start() {
        database = TestPostgres.freshDatabase();
        server = Wotdir.on(database, SETTINGS);
        admin = server.rest().as(ISSUER.token("boss", "things:admin"));
        ada = writer("ada", "default");
        admin.putNamespace("acme");
    }

    /** A sweep would make a revision during the next test. */
    @AfterEach
    void awaitSweeps() {
        TestPostgres.awaitSweeps(database);
    }

    @AfterAll
    static void stop() {
        server.close();
        ISSUER.close();
        assertThat(server.command().err()).doesNotContain("ERROR");
    }

    private static RestClient writer(String subject, String namespace) {
        return server.rest().as(ISSUER.token(subject, "things:read things:write", List.of(namespace)));
    }

    private static List<String> changes(RestClient caller, String query) {
        return caller.history(query).stream()
                .map(entry -> entry.path("kind").asText() + " by "
                        + entry.path("author").asText())
                .toList();
    }

    private static Response version(RestClient caller, String id, Object point) {
        return caller.request().get(path(id) + (point instanceof Instant ? "?at=" : "?revision=") + point);
    }

    private static Response renew(RestClient caller, String id) {
        return caller.sending(Json.object()).patch(path(id));
    }

    /** A Thing with a ttl of an hour, whose registration ran out this long ago. It may or may not have been swept. */
    private static String expired(RestClient owner, String ago) {
        String id = owner.register(aLamp("'registration': {'ttl': 3600}, 'note': null"));
        TestPostgres.query(
                database, "UPDATE lease SET expires = now() - interval '%s' WHERE id = '%s'".formatted(ago, id));
        TestPostgres.query(database, "SELECT mark_restored()"); // which empties the server's cache
        return id;
    }

    private static void awaitSweep(String id) {
        await().until(() -> !admin.history("kind=expired&id=" + id).isEmpty());
    }

    @Test
    void itSaysWhoChangedWhatAndTellsAnExpiryFromADeletion() {
        String id = ada.register(aLamp());
        ada.patch(id, Json.object());
        admin.patch(id, json("{'title': 'Second'}"));
        ada.delete(id);
        ada.put(aLamp("'registration': {'ttl': 0.05}").put("id", id));
        awaitSweep(id);

        assertThat(changes(ada, "limit=2&id=" + id))
                .containsExactly(
                        "expired by null", "created by ada", "deleted by ada", "updated by boss", "created by ada");
        assertThat(changes(ada, "author=boss&id=" + id)).containsExactly("updated by boss");
        assertThat(changes(ada, "author=ada&kind=created&id=" + id)).hasSize(2);
        List<JsonNode> entries = ada.history("id=" + id);
        assertThat(Json.text(entries.get(0)))
                .matches(
                        "\\{'revision':\\d+,'time':'[-\\dT:.]{23}Z','kind':'expired','id':'%s','author':null,'namespace':'default'}"
                                .formatted(id)
                                .replace('\'', '"'));
        String second = entries.get(3).path("time").asText();
        assertThat(ada.history("since=%s&until=%1$s".formatted(second))).containsExactly(entries.get(3));
        assertThat(ada.history("since=2999-01-01")).isEmpty();
        assertThat(ada.history("until=2020-01-01")).isEmpty();

        Instant expiry = Samples.time(body(version(ada, id, entries.get(1).path("revision"))), "expires");
        assertThat(version(ada, id, expiry.minusMillis(1)).statusCode()).isEqualTo(200);
        assertProblem(version(ada, id, expiry), 404);
    }

    @Test
    void anEarlierVersionHasEveryRepresentationAndIsInGraphQl() {
        String id = ada.register(aLamp("'titles': {'de': 'Lampe'}"));
        long first = ada.revision();
        ada.patch(id, json("{'titles': null}"));

        assertThat(body(version(ada, id, first + "&language=de")).path("title").asText())
                .isEqualTo("Lampe");
        assertThat(ada.request()
                        .header("If-None-Match", version(ada, id, first).header("ETag"))
                        .get(path(id) + "?revision=" + first)
                        .statusCode())
                .isEqualTo(304);
        assertThat(new GraphQlClient(ada).data("""
                        { thing(id: "%s", revision: "%d") { title(language: "de") } absent: thing(id: "%1$s", revision: "0") { id }
                          history(filter: {id: "%1$s"}, first: 1) { nodes { kind author namespace } next }
                          rest: history(filter: {id: "%1$s"}, before: "%d") { nodes { kind revision } next } }
                        """.formatted(id, first, first + 1)))
                .isEqualTo(json("""
                        {'thing': {'title': 'Lampe'}, 'absent': null,
                         'history': {'nodes': [{'kind': 'UPDATED', 'author': 'ada', 'namespace': 'default'}], 'next': '%d'},
                         'rest': {'nodes': [{'kind': 'CREATED', 'revision': '%d'}], 'next': null}}""".formatted(first + 1, first)));
    }

    @ParameterizedTest
    @CsvSource({
        "/history?since=yesterday, since must be a time such as",
        "/history?kind=renewed, 'created, updated, deleted, expired'",
        "/history?limit=0, limit must be a whole number from 1",
        "/history?author=%00, NUL",
        "/history?id=%00, NUL",
        "/things/urn:x?revision=-1, revision must be a whole number",
        "/things/urn:x?at=2026-03-01T14:30, at must be a time such as",
        "/things/urn:x?at=2026-03-01&revision=1, not both"
    })
    void badInputNamesItsCause(String target, String cause) {
        assertThat(assertProblem(ada.request().get(target), 400)).contains(cause);
    }

    @Test
    void aVersionIsSeenOnlyByThoseWhoSeeTheNamespaceThatItWasIn() {
        RestClient tenant = writer("tenant", "acme");
        String id = ada.register(aLamp());
        long before = admin.revision();
        admin.in("acme").patch(id, json("{'title': 'Moved'}"));

        assertThat(changes(admin, "id=" + id)).containsExactly("updated by boss", "created by ada");
        assertThat(changes(ada, "id=" + id)).containsExactly("deleted by boss", "created by ada");
        assertThat(changes(tenant, "id=" + id)).containsExactly("created by boss");
        assertThat(changes(tenant, "kind=created&id=" + id)).hasSize(1);
        assertThat(changes(tenant, "kind=updated&id=" + id)).isEmpty();
        assertThat(version(ada, id, before).statusCode()).isEqualTo(200);
        assertProblem(version(ada, id, before + 1), 404);
        assertProblem(version(tenant, id, before), 404);
        assertThat(version(tenant, id, before + 1).header("Wotdir-Namespace")).isEqualTo("acme");
    }

    @Test
    void anErasureLeavesNoEarlierVersionInTheDatabaseABackupOrAReplay() {
        long start = admin.revision();
        try (SseClient live = admin.events("/events?diff=true")) { // so that the server keeps the events in memory
            String kept = ada.register(aLamp("'title': 'Kept'"));
            String id = ada.register(aLamp("'title': 'Secret 1'"));
            ada.delete(id);
            ada.put(aLamp("'title': 'Secret 2'").put("id", id));
            admin.in("acme").patch(id, json("{'title': 'Secret 3'}"));
            admin.patch(id, json("{'title': 'Current'}"));
            ada.patch(kept, json("{'title': 'Changed'}"));
            String gone = ada.register(aLamp("'title': 'Secret 4', 'registration': {'ttl': 0.001}"));
            live.nextFor(gone);

            accepted(admin.request().delete("/history?id=" + gone));
            new GraphQlClient(admin).data("mutation { eraseHistory(id: \"" + id + "\") }");

            assertThat(changes(admin, "id=" + id)).containsExactly("updated by boss");
            assertThat(admin.history("id=" + gone)).isEmpty();
            assertProblem(version(admin, id, start + 2), 404);
            assertProblem(version(admin, id, start + 5), 410);
            assertProblem(renew(ada, gone), 404);
            assertThat(version(admin, id, start + 6).asString())
                    .isEqualTo(admin.request().get(path(id)).asString());
            assertThat(version(admin, kept, start + 1).asString()).contains("Kept");
            assertThat(admin.request().get("/backup").asString()).doesNotContain("Secret");
            assertThat(
                            TestPostgres.query(
                                    database,
                                    "SELECT revision FROM change WHERE encode(data, 'escape') ~ 'Secret' OR encode(moved_body, 'escape') ~ 'Secret'"))
                    .isEmpty();
            try (SseClient replay = admin.events("/events?diff=true&last_event_id=" + start)) {
                List<SseClient.Event> events =
                        Stream.generate(replay::next).limit(9).toList();
                assertThat(events)
                        .map(event -> event.revision() - start)
                        .containsExactly(1L, 2L, 3L, 4L, 5L, 6L, 7L, 8L, 9L);
                assertThat(events.toString()).contains("Kept", "Current").doesNotContain("Secret");
            }
            assertThat(server.command().err()).contains("audit subject=\"boss\" action=erase id=\"" + id);
        }
    }

    @Test
    void anErasureCoversMoreVersionsThanOneStepTakes() {
        String id = ada.register(aLamp());
        long start = admin.revision();
        accepted(ada.batch(
                "?atomic=true",
                IntStream.range(0, 620)
                        .mapToObj(n -> "{'op': 'patch', 'id': '%s', 'patch': {'title': 'Version %d'}}".formatted(id, n))
                        .toArray()));

        accepted(admin.request().delete("/history?id=" + id));

        assertThat(admin.history("id=" + id)).hasSize(1);
        assertThat(TestPostgres.query(
                        database, "SELECT revision FROM change WHERE data IS NOT NULL AND thing_id = '" + id + "'"))
                .containsExactly("" + (start + 620));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "?id=", "?id=urn:x&until=2026-01-01", "?id=urn:x&namespace=acme"})
    void anErasureTakesOnlyAnId(String query) {
        assertThat(assertProblem(admin.request().delete("/history" + query), 400))
                .contains("An erasure");
    }

    @Test
    void aRenewalRevivesAThingThatHasJustExpiredWhetherOrNotItWasSwept() {
        for (boolean swept : List.of(false, true)) {
            String id = expired(ada, "9 minutes");
            String sent = Samples.asSent(body(version(
                    admin,
                    id,
                    admin.history("id=" + id + "&kind=created").get(0).path("revision"))));
            if (swept) {
                awaitSweep(id);
            }
            try (SseClient events = ada.events("/events/thing_created?diff=true")) {
                assertThat(renew(admin, id).statusCode()).isEqualTo(204);

                assertThat(events.nextFor(id).data()).isEqualTo(ada.get(id));
            }
            assertThat(Samples.asSent(ada.get(id))).isEqualTo(sent);
            assertThat(Samples.time(ada.get(id), "expires"))
                    .isAfter(Instant.now().plusSeconds(3000));
            assertThat(changes(ada, "id=" + id))
                    .containsExactly("created by boss", "expired by null", "created by ada");
            assertThat(admin.request().get("/owners/" + id).asString()).contains("ada");
        }
        assertThat(server.rest().metric("revivals_total")).isGreaterThanOrEqualTo(2);
    }

    @Test
    void onlyARenewalBySomeoneWhoCouldHaveRenewedRevives() {
        String id = expired(ada, "1 minute");

        assertProblem(renew(writer("bob", "default"), id), 404);
        assertProblem(renew(writer("ada", "acme"), id), 404);
        assertProblem(renew(admin.in("acme"), id), 404);
        assertProblem(ada.sending(json("{'title': 'Patched'}")).patch(path(id)), 404);
        assertProblem(ada.sending(Json.object()).header("If-Match", "\"0\"").patch(path(id)), 412);
        String renewal = "{'op': 'renew', 'id': '" + id + "'}";
        assertThat(body(ada.batch("", renewal, renewal)).findValuesAsText("status"))
                .containsExactly("204", "204");

        ada.delete(id);
        assertProblem(renew(ada, id), 404);
    }

    @Test
    void aThingStaysGoneIfItExpiredTooLongAgoOrAtAFixedTime() {
        assertProblem(renew(ada, expired(ada, "11 minutes")), 404);
        assertProblem(
                renew(
                        ada,
                        ada.register(aLamp("'registration': {'expires': '%s'}"
                                .formatted(Instant.now().minusSeconds(1))))),
                404);
    }

    @Test
    void timesDoNotFallWhenTheClockIsSetBack() {
        String id = ada.register(aLamp());
        TestPostgres.query(database, "UPDATE history SET at = at + interval '400 ms' WHERE thing_id = '" + id + "'");
        Instant ahead =
                Instant.parse(ada.history("id=" + id).get(0).path("time").asText());
        ada.patch(id, json("{'title': 'Second'}"));

        assertThat(changes(ada, "since=" + ahead)).containsExactly("updated by ada", "created by ada");
        await().until(() -> Instant.now().isAfter(ahead));
    }

    @Test
    void onlyAReadThatNeedsOutdatedSearchTermsWaitsForThem() throws SQLException {
        String id = ada.register(aLamp("'title': 'Zzyzx'"));
        try (Connection holder = database.connect()) {
            holder.createStatement().execute("BEGIN; SELECT FROM head FOR UPDATE");
            TestPostgres.query(database, "UPDATE digest SET terms = terms - 'find'");
            GraphQlClient graphQl = new GraphQlClient(ada);
            CompletableFuture<Void> search =
                    Concurrently.start(1, n -> assertThat(ada.ids("find=zzy")).containsExactly(id));

            assertThat(ada.ids("q=zzyzx")).containsExactly(id);
            assertThat(graphQl.code("{ facets { types { value } } }")).isEmpty();
            assertThat(search).isNotDone();
            holder.createStatement().execute("ROLLBACK");
            search.join();
        }
    }

    @Test
    @Tag("jvm-only")
    void whatIsPastTheRetentionIsGoneAndIsTrimmed() {
        DatabaseUrl own = TestPostgres.freshDatabase();
        try (Wotdir brief = Wotdir.on(own, Map.of("WOTDIR_HISTORY_RETENTION", "3s"))) {
            RestClient rest = brief.rest();
            String id = rest.register(aLamp("'registration': {'ttl': 3600}"));
            Instant created = Samples.time(rest.get(id), "created");
            rest.patch(id, json("{'title': 'Second'}"));
            String second = rest.request().get(path(id)).asString();
            rest.patch(id, Json.object());
            accepted(rest.batch(
                    "", Stream.generate(() -> putOf(aLamp())).limit(600).toArray()));

            await().atMost(Duration.ofMinutes(1))
                    .until(() ->
                            TestPostgres.query(own, "SELECT 1 FROM history").isEmpty());

            assertThat(assertProblem(version(rest, id, 1), 410)).contains("does not reach back");
            assertProblem(version(rest, id, created), 410);
            assertProblem(version(rest, "urn:x:unknown", 1), 410);
            assertProblem(version(rest, "urn:x:unknown", rest.revision()), 404);
            assertThat(version(rest, id, 2).asString()).isEqualTo(second);
            assertThat(rest.history("")).isEmpty();
            assertThat(changes(rest, "id=" + id)).containsExactly("updated by null");
        }
    }

    @Test
    void withoutARetentionNothingIsKeptAndNothingRevived() {
        DatabaseUrl own = TestPostgres.freshDatabase();
        try (Wotdir none = Wotdir.on(own, Map.of("WOTDIR_HISTORY_RETENTION", "0"))) {
            RestClient rest = none.rest();
            String id = rest.register(aLamp());
            rest.patch(id, json("{'title': 'Second'}"));
            assertThat(version(rest, id, 2).statusCode()).isEqualTo(200);
            assertProblem(version(rest, id, 1), 410);
            assertThat(rest.history("id=" + id)).isEmpty();

            rest.patch(id, json("{'registration': {'ttl': 0.001}}"));
            await().until(() -> rest.find(id).isEmpty() && rest.revision() == 4);
            assertProblem(renew(rest, id), 404);
            assertProblem(version(rest, id, 3), 410);
            assertThat(TestPostgres.query(own, "SELECT 1 FROM history")).isEmpty();
        }
    }
}
