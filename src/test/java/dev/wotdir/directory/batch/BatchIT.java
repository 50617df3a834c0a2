package dev.wotdir.directory.batch;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static dev.wotdir.testing.Samples.putOf;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.Concurrently;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import io.restassured.response.Response;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BatchIT {
    private static final TestIssuer ISSUER = new TestIssuer();
    private static final int RATE_LIMIT = 200;
    private static DatabaseUrl database;
    private static Wotdir server;

    /** Each test has a caller of its own, and so a rate limit of its own. */
    private final RestClient rest = aCaller();

    @BeforeAll
    static void start() {
        database = TestPostgres.freshDatabase();
        server = Wotdir.on(database, Map.of("WOTDIR_AUTH_ISSUER", ISSUER.url(), "WOTDIR_RATE_LIMIT", "" + RATE_LIMIT));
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
    }

    private static RestClient aCaller() {
        return server.rest().as(ISSUER.token(Samples.newId(), "things:admin"));
    }

    private static List<Integer> statuses(Response batch) {
        return body(accepted(batch))
                .valueStream()
                .map(entry -> entry.path("status").asInt())
                .toList();
    }

    private Response post(String contentType, byte[] body) {
        return rest.request().contentType(contentType).body(body).post("/batch");
    }

    private static Object[] puts(int count) {
        return Stream.generate(() -> putOf(aLamp())).limit(count).toArray();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'op': 'put', 'td': {'title': 'cut          | is not well-formed JSON
            {'op': 'renew', 'id': 'urn:x'} {}           | is followed by more text
            [{'op': 'renew', 'id': 'urn:x'}, {}]        | must be a JSON object such as
            {'id': 'urn:x'}                             | needs an op that is put, patch, renew or delete.
            {'op': 'PUT', 'td': {}}                     | renew or delete, not 'PUT'
            {'op': 'put'}                               | lacks the member 'td'
            {'op': 'delete', 'id': 7}                   | must have a string as its id
            {'op': 'delete', 'id': 'a', 'id': 'b'}      | has the member 'id' twice
            {'op': 'delete', 'id': 'a', 'ifrevision': 1} | has the unknown member 'ifrevision'
            {'op': 'delete', 'id': 'a', 'ifRevision': 1.5} | a whole number or an ETag as its ifRevision
            {'op': 'renew', 'id': 'a', 'patch': {}}     | has the member 'patch', which a renew does not take
            """)
    void aMalformedLineIsNamedByItsIndexAndSpoilsNoOther(String line, String cause) {
        Response answer = rest.batch("", putOf(aLamp()), "", line, putOf(aLamp()));

        assertThat(statuses(answer)).containsExactly(201, 400, 201);
        assertThat(body(answer).at("/1/index").asInt()).isOne();
        assertThat(body(answer).at("/1/detail").asText())
                .startsWith("The operation at index 1 ")
                .contains(cause);
    }

    @Test
    void anArrayThatIsNotWellFormedStoresNothing() {
        long before = rest.revision();
        String put = Json.text(putOf(aLamp()));

        for (String cut : List.of(
                "[%s, {\"op\": put}, %1$s]",
                "[%s, {\"op\": \"put\", %1$s]", "[%s", "[%s %1$s]", "[%s,,%1$s]", "[%s,]", "[%s]\n%1$s")) {
            Response refused = post("application/json", cut.formatted(put).getBytes(UTF_8));
            assertThat(assertProblem(refused, 400)).contains("index 1 is not well-formed JSON");
            assertThat(body(refused).path("index").asInt()).isOne();
        }
        assertThat(rest.revision()).isEqualTo(before);
    }

    @Test
    void aBodyMayBePrettyZippedOrInAnotherEncoding() {
        ObjectNode td = aLamp("'title': 'Küche ]}', 'n': 1.50, 'note': null");
        String array =
                "\uFEFF" + Json.array().add(putOf(td).putNull("ifRevision")).toPrettyString();
        String line = Json.text(putOf(td)) + "\r\n\r\n";

        assertThat(statuses(post("application/json", array.getBytes(UTF_16LE)))).containsExactly(201);
        assertThat(statuses(post("application/jsonl; charset=iso-8859-1", line.getBytes(ISO_8859_1))))
                .containsExactly(204);
        assertThat(statuses(rest.request()
                        .header("Content-Encoding", "gzip")
                        .contentType("application/json")
                        .body(Samples.gzip(line.getBytes(UTF_8)))
                        .post("/batch")))
                .containsExactly(204);
        assertThat(Samples.asSent(rest.get(Samples.id(td)))).isEqualTo(Samples.asSent(td));
        assertThat(rest.history("id=" + Samples.id(td))).hasSize(1);
        assertThat(assertProblem(post("application/json", line.getBytes(ISO_8859_1)), 400))
                .contains("UTF-8");
        assertProblem(post("text/csv", line.getBytes(UTF_8)), 415);
        assertThat(statuses(post("application/json", "[]".getBytes(UTF_8)))).isEmpty();
    }

    @Test
    void aBatchPastItsLimitsStoresNothingButOneLargeTdSpoilsOnlyItself() {
        long before = rest.revision();
        byte[] zipped = Samples.gzip((Json.text(putOf(aLamp())) + "\n".repeat(32 << 20)).getBytes(UTF_8));

        assertThat(assertProblem(rest.batch("", puts(1001)), 413)).contains("at most 1000 operations");
        assertThat(assertProblem(
                        rest.request()
                                .header("Content-Encoding", "gzip")
                                .contentType("application/json")
                                .body(zipped)
                                .post("/batch"),
                        413))
                .contains("33554432 bytes");
        assertThat(rest.revision()).isEqualTo(before);
        assertThat(statuses(rest.batch("", putOf(aLamp().put("description", "温".repeat(2 << 20))), putOf(aLamp()))))
                .containsExactly(413, 201);
    }

    @Test
    void eachOperationCountsAgainstTheRateLimit() {
        Object[] renewals = Collections.nCopies(1000, "{'op': 'renew'}").toArray();
        assertThat(statuses(rest.batch("", renewals))).hasSize(1000);

        Response refused = rest.batch("", putOf(aLamp()));

        assertThat(assertProblem(refused, 429)).contains("each operation of a batch");
        assertThat(Integer.parseInt(refused.header("Retry-After"))).isBetween(2, 1000 / RATE_LIMIT);
        assertThat(statuses(aCaller().batch("", putOf(aLamp())))).containsExactly(201);
    }

    @Test
    void aWriteThatArrivesDuringALargeBatchIsCommittedBeforeMostOfIt() throws SQLException {
        long before = rest.revision();
        RestClient other = aCaller();
        ObjectNode single = aLamp();
        CompletableFuture<Void> batch;
        CompletableFuture<Void> write;
        try (Connection holder = database.connect()) {
            holder.createStatement().execute("BEGIN; SELECT FROM head FOR UPDATE");
            batch = Concurrently.start(1, n -> accepted(rest.batch("", puts(1000))));
            await().until(() -> !TestPostgres.query(database, "SELECT 1 FROM pg_locks WHERE NOT granted")
                    .isEmpty());
            double statements = server.rest().metric("statements_total");
            write = Concurrently.start(1, n -> other.put(single));
            await().pollDelay(Duration.ofMillis(500))
                    .until(() -> server.rest().metric("statements_total") > statements);
        }
        CompletableFuture.allOf(batch, write).join();

        assertThat(other.history("id=" + Samples.id(single))
                                .get(0)
                                .path("revision")
                                .asLong()
                        - before)
                .isLessThan(1000);
    }

    @Test
    void batchesAndSingleWritesOnTheSameThingsLoseNoUpdate() {
        List<String> ids =
                Stream.generate(() -> rest.register(aLamp())).limit(3).toList();
        try (Wotdir second = Wotdir.on(database, Map.of())) {
            List<RestClient> replicas = List.of(rest, second.rest());
            Concurrently.run(6, writer -> {
                RestClient client = replicas.get(writer % 2);
                for (int round = 0; round < 8; round++) {
                    ObjectNode patch = Json.object().put("mark-" + writer + "-" + round, true);
                    List<String> order = new ArrayList<>(ids);
                    Collections.rotate(order, writer);
                    Object[] patches = order.stream()
                            .map(id -> Json.object()
                                    .put("op", "patch")
                                    .put("id", id)
                                    .set("patch", patch))
                            .toArray();
                    if (writer < 2) {
                        order.forEach(id -> client.patch(id, patch));
                    } else {
                        Response answer = client.batch(writer < 4 ? "" : "?atomic=true", patches);
                        assertThat(statuses(answer)).containsOnly(204);
                        assertThat(body(answer).findValues("revision"))
                                .map(JsonNode::asLong)
                                .isSorted();
                    }
                }
            });
        }
        for (String id : ids) {
            assertThat(aCaller().get(id).fieldNames())
                    .toIterable()
                    .filteredOn(name -> name.startsWith("mark"))
                    .hasSize(48);
        }
    }

    @Test
    void anAtomicBatchSeesThatAnEarlierOperationHasMadeItsThingExpire() {
        ObjectNode td = aLamp("'registration': {'expires': '2020-01-01T00:00:00Z'}");

        assertThat(body(rest.batch("?atomic=true", putOf(td), "{'op': 'renew', 'id': '" + Samples.id(td) + "'}"))
                        .path("status")
                        .asInt())
                .isEqualTo(404);
        assertThat(statuses(rest.batch("?atomic=true", putOf(td), putOf(td)))).containsExactly(201, 201);
    }

    @Test
    void anAtomicBatchNamesItsFirstRefusal() {
        Response refused = rest.batch("?atomic=true", putOf(aLamp()), "{'op': 'renew', 'id': 'urn:x:absent'}", "{");

        assertProblem(refused, 404);
        assertThat(body(refused).path("index").asInt()).isOne();
    }

    @Test
    void anOperationThatTheDatabaseFailsOnSpoilsNoOther() {
        TestPostgres.query(database, "ALTER TABLE thing ADD CONSTRAINT no_poison CHECK (title <> 'Poison')");
        try {
            assertThat(statuses(rest.batch("", putOf(aLamp()), putOf(aLamp("'title': 'Poison'")), putOf(aLamp()))))
                    .containsExactly(201, 500, 201);
        } finally {
            TestPostgres.query(database, "ALTER TABLE thing DROP CONSTRAINT no_poison");
        }
    }

    @Test
    @Tag("jvm-only")
    void whenTheDatabaseFailsMidwayTheAnswerSaysWhatWasStored() {
        TestPostgres.query(database, """
                CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE admin_shutdown; END $$;
                CREATE TRIGGER outage BEFORE INSERT ON thing FOR EACH ROW
                WHEN (NEW.doc ->> 'title' = 'Outage') EXECUTE FUNCTION fail()""");
        long before = aCaller().revision();
        Object[] operations = puts(600);
        operations[300] = putOf(aLamp("'title': 'Outage'"));

        Response answer = rest.batch("", operations);
        TestPostgres.query(database, "DROP FUNCTION fail CASCADE");

        int stored = (int) (aCaller().revision() - before);
        assertThat(stored).isBetween(1, 300);
        assertThat(statuses(answer).subList(0, stored)).containsOnly(201);
        assertThat(statuses(answer).subList(stored, 600)).containsOnly(503);
        assertThat(body(answer).at("/300/detail").asText()).contains("may or may not have been stored");
        assertThat(body(answer).at("/599/detail").asText()).contains("not tried");
    }

    @Test
    void graphQlRunsBatchesToo() {
        GraphQlClient graphQl = new GraphQlClient(rest);
        ObjectNode td = aLamp();
        ObjectNode variables = Json.object()
                .set("all", Json.array().add(putOf(td)).add(json("{'op': 'delete', 'id': 'urn:x:absent'}")));
        String mutation = "mutation($all: JSON!) { batch(operations: $all, atomic: %s) { status id problem } }";

        assertThat(graphQl.send(mutation.formatted(true), variables).at("/errors/0/extensions"))
                .isEqualTo(json("{'code': 'NOT_FOUND', 'index': 1}"));
        assertThat(rest.find(Samples.id(td))).isEmpty();
        JsonNode results = graphQl.data(mutation.formatted(false), variables).path("batch");
        assertThat(results.get(0))
                .isEqualTo(json("{'status': 201, 'id': '%s', 'problem': null}".formatted(Samples.id(td))));
        assertThat(results.at("/1/problem/detail").asText()).contains("urn:x:absent");
    }
}
