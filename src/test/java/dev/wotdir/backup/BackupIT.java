package dev.wotdir.backup;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import io.restassured.response.Response;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One directory holds every kind of data and is only read. Another is emptied before each test. */
class BackupIT {
    /** Each table's columns that a backup holds. A test compares their values after a restore. */
    private static final Map<String, String> IN_THE_BACKUP = Map.of(
            "identity",
            "id",
            "head",
            "revision stamp",
            "thing",
            "key revision created namespace owner body",
            "namespace",
            "name max_things",
            "lease",
            "key stamp modified changed expires ttl",
            "history",
            "revision at kind thing_id author namespace moved_from expired old_revision old_key old_created old_modified"
                    + " old_expires old_owner old_body",
            "history_start",
            "revision at",
            "model",
            "name url owner part_of number modified author breaking sdf body",
            "model_version",
            "name number modified author breaking sdf body",
            "task",
            "id kind url owner settings progress position created due failures last_success last_error");

    /** What a restore works out from the rest. These values are compared too. */
    private static final Map<String, String> DERIVED = Map.ofEntries(
            Map.entry("identity", "only_row"),
            Map.entry("head", "only_row things"),
            Map.entry("thing", "splice id title types doc"),
            Map.entry("lease", "id"),
            Map.entry("history", "old_splice old_size"),
            Map.entry("history_start", "only_row"),
            Map.entry("digest", "key place terms"),
            Map.entry("namespace", "things"),
            Map.entry("model", "title terms"),
            Map.entry("model_version", "version"),
            Map.entry("model_term", "term name"));

    /** The event log, the migrations' own table, row keys, and values that only running replicas use. */
    private static final Map<String, String> LEFT_OUT = Map.of(
            "change",
            "revision at expires follows splice kind thing_id owner types_before types_after data namespace"
                    + " moved_from moved_body moved_splice moved_created",
            "namespace",
            "changes writes membership retitled token",
            "flyway_schema_history",
            "installed_rank version description type script checksum installed_by installed_on execution_time success",
            "head",
            "token membership retitled",
            "task",
            "holder",
            "model_version",
            "key");

    private static final List<String> MOVED_AHEAD = List.of("head.revision", "head.stamp", "task.position");
    private static final String TITLES = "SELECT ?title { ?thing a td:Thing; dct:title ?title } ORDER BY ?title";
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private static final TestIssuer ISSUER = new TestIssuer();
    private static final String ADMIN = ISSUER.token("boss", "things:admin");
    private static final MockServer ELSEWHERE = new MockServer(request -> switch (request.path()) {
        case "/td" -> new MockServer.Reply(200, Json.text(aLamp("'id': 'urn:x:harvested'")), "ETag", "\"1\"");
        case "/hook" -> new MockServer.Reply(204, "");
        default -> new MockServer.Reply(500, "");
    });
    private static final Map<String, String> SETTINGS = Map.of(
            "WOTDIR_AUTH_ISSUER",
            ISSUER.url(),
            "WOTDIR_OUTBOUND_ALLOW",
            ELSEWHERE.authority(),
            "WOTDIR_RATE_LIMIT",
            "0");

    private static DatabaseUrl originDatabase;
    private static DatabaseUrl targetDatabase;
    private static Wotdir originServer;
    private static Wotdir targetServer;
    private static RestClient origin;
    private static RestClient target;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        originDatabase = TestPostgres.freshDatabase();
        targetDatabase = TestPostgres.freshDatabase();
        originServer = Wotdir.on(originDatabase, SETTINGS);
        Map<String, String> strict = new HashMap<>(SETTINGS);
        strict.put("WOTDIR_MAX_BODY_SIZE", "64K");
        targetServer = Wotdir.on(targetDatabase, strict);
        origin = originServer.rest().as(ADMIN);
        target = targetServer.rest().as(ADMIN);
        storeEveryKindOfData();
    }

    private static void storeEveryKindOfData() {
        RestClient ada = origin.as(ISSUER.token("ada \"温\"", "things:read things:write"));
        accepted(ada.sending(
                        json("{'callbackURL': '%s/hook', 'diff': true, 'secret': 'shh'}".formatted(ELSEWHERE.url())))
                .post("/subscriptions"));
        ada.put(aLamp("'id': 'urn:x:odd', 'title': '温度 😀 \\n \u2028', '@type': 'Odd', 'n': [1.50, 1E2, -0.0],"
                + " 'geo:lat': 48.1, 'geo:long': 11.5, 'note': {'checksum': 'x'}"));
        ada.patch(ada.register(aLamp("'registration': {'ttl': 86400.5}, 'last': true")), Json.object());
        ada.patch(ada.register(aLamp("'registration': {'expires': '2999-01-01T00:00:00Z'}")), json("{'title': 'B'}"));
        ada.delete(ada.register(aLamp()));
        accepted(origin.sending(json("{'maxThings': 5}")).put("/namespaces/acme"));
        origin.putNamespace("empty");
        origin.in("acme").patch(origin.create(aLamp().without("id")), Json.object());
        ada.put(aLamp("'id': 'urn:x:brief', 'registration': {'ttl': 0.05}"));
        await().until(() -> served(origin, "/history?kind=expired").contains("urn:x:brief"));
        origin.put(aLamp().put("description", "é".repeat(2_000_000)));
        origin.put(aLamp().put("description", "\"".repeat(2_000_000)));
        accepted(ada.sending(aModel()).put("/models/lamp?url=https://models.example/lamp"));
        accepted(ada.sending(aModel().without("properties")).put("/models/lamp?url=https://models.example/lamp"));
        for (String label : List.of("A", "B")) {
            accepted(origin.sending(json("{'sdfThing': {'t': {'sdfObject': {'o': {'label': '" + label + "'}}}}}"))
                    .put("/models/sdf"));
        }
        for (String path : List.of("/td", "/down")) {
            accepted(origin.sending(Json.object()
                            .put("url", ELSEWHERE.url() + path)
                            .put("interval", 86_400)
                            .put("namespace", "acme"))
                    .post("/sources"));
        }
        // The source that is down would be tried again, and so change.
        await().atMost(PATIENCE)
                .until(() -> TestPostgres.query(originDatabase, """
                        UPDATE task SET due = '2999-01-01' WHERE failures > 0 AND holder IS NULL RETURNING id
                        """).size() == 1);
        await().atMost(PATIENCE)
                .until(() -> TestPostgres.query(originDatabase, """
                        SELECT id FROM task WHERE holder IS NULL AND last_success IS NOT NULL
                            AND (position IS NULL OR position = (SELECT revision FROM head))
                            AND EXISTS (SELECT FROM thing WHERE id = 'urn:x:harvested')
                        """).size() == 2);
    }

    private static ObjectNode aModel() {
        return aLamp("'@type': 'tm:ThingModel', 'version': {'model': '1.0'}").without("id");
    }

    @BeforeEach
    void emptyTheTarget() {
        TestPostgres.query(targetDatabase, """
                DELETE FROM task; DELETE FROM model; DELETE FROM namespace; UPDATE head SET things = 0;
                DELETE FROM thing; DELETE FROM lease; DELETE FROM digest; DELETE FROM history; SELECT mark_restored()""");
    }

    @AfterAll
    static void stop() {
        originServer.close();
        targetServer.close();
        ELSEWHERE.close();
        ISSUER.close();
        assertThat(originServer.command().err() + targetServer.command().err()).doesNotContain("ERROR", "shh");
    }

    private static byte[] backupOf(RestClient directory) {
        return accepted(directory.request().get("/backup")).asByteArray();
    }

    private static Response restore(RestClient directory, byte[] backup) {
        return directory
                .request()
                .contentType("application/octet-stream")
                .body(backup)
                .post("/restore");
    }

    private static Stream<JsonNode> linesOf(byte[] backup, String type) {
        return new String(backup, UTF_8)
                .lines()
                .map(line -> Json.parse(line, 100))
                .filter(line -> line.path("type").asText().equals(type));
    }

    private static String served(RestClient directory, String path) {
        return new String(accepted(directory.request().get(path)).asByteArray(), UTF_8);
    }

    /** All that a client can learn of a directory, but for its revision and so a webhook's position. */
    private static Map<String, String> answers(RestClient directory) {
        Map<String, String> answers = new LinkedHashMap<>();
        for (String path : List.of(
                "/things",
                "/things?type=Odd",
                "/things?q=lamp",
                "/models",
                "/models/lamp",
                "/models/lamp?version=1",
                "/models/lamp/versions",
                "/models/sdf%2Fo/versions",
                "/models?q=lamp",
                "/sources",
                "/history",
                "/things/urn:x:brief?revision=9",
                "/things?find=lam",
                "/namespaces",
                "/things?namespace=acme")) {
            answers.put(path, served(directory, path));
        }
        for (String id : directory.ids("")) {
            answers.put(id, directory.version(id) + served(directory, "/owners/" + RestClient.escape(id)));
        }
        String position = "\"position\":\"" + directory.revision() + "\"";
        answers.put("webhooks", served(directory, "/subscriptions").replace(position, "\"position\":\"newest\""));
        answers.put("identity", Samples.id(Json.parse(served(directory, "/.well-known/wot"), 100)));
        return answers;
    }

    /** Names what differs, since the values have megabytes. */
    private static void assertSameAnswers(RestClient copy) {
        Map<String, String> expected = answers(origin);
        Map<String, String> actual = answers(copy);
        assertThat(actual.keySet()).isEqualTo(expected.keySet());
        assertThat(expected.keySet())
                .filteredOn(name -> !expected.get(name).equals(actual.get(name)))
                .isEmpty();
    }

    private static void assertTargetIsEmpty() {
        assertThat(TestPostgres.query(targetDatabase, """
                        SELECT 1 FROM thing UNION SELECT 2 FROM lease UNION SELECT 3 FROM digest
                        UNION SELECT 4 FROM model UNION SELECT 5 FROM task UNION SELECT 6 FROM namespace
                        UNION SELECT 7 FROM history""")).isEmpty();
    }

    private static List<String> columns(List<Map<String, String>> lists) {
        return lists.stream()
                .flatMap(list -> list.entrySet().stream())
                .flatMap(table -> Stream.of(table.getValue().split(" ")).map(name -> table.getKey() + "." + name))
                .toList();
    }

    @Test
    void everyColumnOfTheSchemaIsInTheBackupOrListedAsNot() {
        assertThat(TestPostgres.query(originDatabase, """
                        SELECT table_name || '.' || column_name
                        FROM information_schema.columns JOIN information_schema.tables USING (table_schema, table_name)
                        WHERE table_type = 'BASE TABLE' AND table_schema NOT IN ('pg_catalog', 'information_schema')
                        """))
                .containsExactlyInAnyOrderElementsOf(columns(List.of(IN_THE_BACKUP, DERIVED, LEFT_OUT)));
    }

    @Test
    void everyKindOfDataMovesToAnEmbeddedDatabaseAndFromThereToAnExternalOne() {
        assertThat(target.select(TITLES)).isEmpty();
        try (Wotdir server =
                new Wotdir(SETTINGS, "--data-dir", folder.resolve("data").toString())) {
            RestClient embedded = server.rest().as(ADMIN);
            accepted(restore(embedded, backupOf(origin)));
            assertSameAnswers(embedded);

            JsonNode counts = RestClient.body(accepted(restore(target, backupOf(embedded))));

            assertThat(Json.text(counts))
                    .isEqualTo(
                            "{\"things\":7,\"models\":3,\"sources\":2,\"webhooks\":1,\"namespaces\":2,\"changes\":13,\"revision\":%d}"
                                    .formatted(target.revision()));
            assertProblem(target.request().get("/events?last_event_id=" + embedded.revision()), 410);
        }
        assertSameAnswers(target);
        assertThat(target.select(TITLES)).hasSize(7).isEqualTo(origin.select(TITLES));
        for (String column : columns(List.of(IN_THE_BACKUP, DERIVED))) {
            String values = "SELECT md5(%s::text) FROM %s WHERE %1$s IS NOT NULL ORDER BY 1"
                    .formatted(column, column.substring(0, column.indexOf('.')));
            List<String> original = TestPostgres.query(originDatabase, values);
            assertThat(original).as("the test's data for " + column).isNotEmpty();
            assertThat(TestPostgres.query(targetDatabase, values).equals(original))
                    .as(column + " is as it was")
                    .isEqualTo(!MOVED_AHEAD.contains(column));
        }
        assertThat(originServer.command().err()).contains("audit subject=\"boss\" action=backup id=\"urn:uuid:");
        assertThat(targetServer.command().err()).contains("audit subject=\"boss\" action=restore id=\"urn:uuid:");
    }

    @Test
    void aRestoredDirectoryTakesEarlierETagsAndDeliversToItsWebhooks() {
        accepted(restore(target, backupOf(origin)));

        target.as(ISSUER.token("ada \"温\"", "things:write"))
                .patchIf("urn:x:odd", json("{'title': 'Changed after the move'}"), origin.version("urn:x:odd"));

        await().atMost(PATIENCE)
                .until(() ->
                        ELSEWHERE.requests.stream().anyMatch(sent -> sent.body().contains("after the move")));
        assertThat(served(target, "/subscriptions")).contains("\"missed\":null");
    }

    @Test
    void aVersionOneBackupIsRestored() throws IOException {
        String backup = BackupFiles.versionOne();

        accepted(restore(target, Samples.gzip(("\uFEFF" + backup.replace("\n", "\r\n")).getBytes(UTF_16LE))));

        assertThat(served(target, "/things"))
                .isEqualTo(Files.readString(BackupFiles.VERSION_ONE.resolveSibling("version-1-listing.json")));
        assertThat(target.version("urn:example:lamp")).isEqualTo("\"5.6-gzip\"");
        assertThat(served(target, "/owners/urn:example:lamp")).isEqualTo("{\"owner\":\"ada\"}");
        assertThat(served(target, "/models")).contains("https://models.example/lamp");
        assertThat(served(target, "/sources")).contains("\"interval\":3600");
        assertThat(linesOf(backupOf(target), "webhook")
                        .map(line -> line.at("/settings/secret").asText()))
                .containsExactly("not a real secret");
        // Its webhook had not delivered everything.
        TestPostgres.query(targetDatabase, "UPDATE task SET due = now() WHERE kind = 'WEBHOOK'");
        await().atMost(PATIENCE)
                .untilAsserted(
                        () -> assertThat(served(target, "/subscriptions")).contains("The events after 0 and"));
    }

    @Test
    void aVersionTwoBackupIsRestoredWithItsNamespaces() throws IOException {
        accepted(restore(target, Files.readAllBytes(BackupFiles.VERSION_ONE.resolveSibling("version-2.jsonl"))));

        assertThat(served(target, "/namespaces").replace('"', '\''))
                .isEqualTo("[{'name':'acme','things':1,'maxThings':1},{'name':'bolt','things':0,'maxThings':null},"
                        + "{'name':'default','things':1,'maxThings':100}]");
        assertThat(target.in("acme").ids("")).containsExactly("urn:example:pump");
        assertProblem(target.in("acme").sending(aLamp()).post("/things"), 403);
        assertThat(served(target, "/sources")).contains("\"namespace\":\"bolt\"");
        assertThat(served(target, "/subscriptions")).contains("\"namespaces\":[\"acme\"]");
    }

    @Test
    void aVersionThreeBackupIsRestoredWithItsHistory() throws IOException {
        accepted(restore(target, Files.readAllBytes(BackupFiles.VERSION_ONE.resolveSibling("version-3.jsonl"))));

        assertThat(RestClient.body(target.request().get("/history")).findValuesAsText("kind"))
                .containsExactly("expired", "created", "updated", "created");
        assertThat(served(target, "/things/urn:example:lamp?revision=1")).contains("\"title\":\"First\"");
        assertThat(served(target, "/things/urn:example:lamp?revision=2")).contains("\"title\":\"Second\"");
        assertThat(served(target, "/things/urn:example:brief?revision=3")).contains("\"ttl\":0.5");
    }

    @Test
    void aVersionFourBackupIsRestoredWithTheVersionsAndSourcesOfItsModels() throws IOException {
        accepted(restore(target, Files.readAllBytes(BackupFiles.VERSION_ONE.resolveSibling("version-4.jsonl"))));

        assertThat(served(target, "/models/strip/versions")).contains("\"number\":2", "tm:submodel.socket.actions.on");
        assertThat(target.request()
                        .accept("application/sdf+json")
                        .get("/models/strip?version=1")
                        .asString())
                .contains("\"sdfAction\":{\"on\"");
        accepted(target.request().delete("/models/strip"));
        assertThat(served(target, "/models")).isEqualTo("[]");
    }

    @Test
    void theHistoryOfABackupWithoutOneStartsWithItsThings() throws IOException {
        accepted(restore(target, BackupFiles.versionOne().getBytes(UTF_8)));

        assertThat(served(target, "/things/urn:example:lamp?revision=5"))
                .isEqualTo(served(target, "/things/urn:example:lamp"));
        assertProblem(target.request().get("/things/urn:example:lamp?revision=4"), 410);
    }

    @Test
    @Tag("jvm-only")
    void aBackupTakenDuringWritesIsOneState() throws IOException {
        // More than the sockets buffer, so that the backup pauses before its last Things.
        String padding = "x".repeat(60_000);
        List<String> ids = Stream.generate(() -> target.register(aLamp().put("description", padding)))
                .limit(150)
                .toList();
        List<String> before = entriesOf(backupOf(target));

        // HTTP/1.0 has no chunks.
        try (Socket paused = request(target, ADMIN, "GET /backup HTTP/1.0", 0)) {
            assertThat(statusFrom(paused)).isEqualTo("200");
            awaitOpenTransactions(targetDatabase, 1);
            target.patch(ids.get(149), json("{'title': 'Changed meanwhile'}"));
            target.delete(ids.get(148));
            target.register(aLamp());
            accepted(target.sending(aModel()).put("/models/meanwhile"));

            String answer = new String(paused.getInputStream().readAllBytes(), UTF_8);
            byte[] backup = answer.substring(answer.indexOf("\r\n\r\n") + 4).getBytes(UTF_8);
            assertThat(entriesOf(backup)).isEqualTo(before);
        }
    }

    /** A backup's lines, less the time that it was taken, its checksums and any padding. */
    private static List<String> entriesOf(byte[] backup) {
        return new String(backup, UTF_8)
                .replaceAll("\"(taken|checksum)\":\"[^\"]*\"|x{1000,}", "")
                .lines()
                .toList();
    }

    private static String refusalOf(byte[] backup) {
        String detail = assertProblem(restore(target, backup), 400);
        assertTargetIsEmpty();
        return detail;
    }

    private static String refusalOf(String backup) {
        return refusalOf(backup.getBytes(UTF_8));
    }

    private static String joined(List<String> lines) {
        return String.join("\n", lines) + "\n";
    }

    @Test
    void aCutOrAlteredBackupRestoresNothingAndSaysWhereItIsBroken() {
        String identity = served(target, "/.well-known/wot");
        long revision = target.revision();
        String whole = BackupFiles.versionOne();
        List<String> lines = whole.lines().toList();
        List<String> swapped = new ArrayList<>(lines);
        Collections.swap(swapped, 3, 4);

        for (int kept = 1; kept < lines.size(); kept++) {
            String start = joined(lines.subList(0, kept));
            assertThat(refusalOf(start)).isEqualTo("The backup is cut off after line " + kept + ".");
            assertThat(refusalOf(start + lines.get(kept).substring(0, 50)))
                    .isEqualTo("The backup is cut off in line " + (kept + 1) + ".");
        }
        assertThat(refusalOf(whole.replace("not a real secret", "another secret")))
                .contains("broken at line 8:");
        assertThat(refusalOf(whole.replace(lines.get(4) + "\n", ""))).contains("broken at line 5:");
        assertThat(refusalOf(joined(swapped))).contains("broken at line 4:");
        assertThat(refusalOf(whole + whole)).isEqualTo("Line 10 comes after the backup's last line.");
        assertThat(refusalOf("")).contains("is empty");
        // By this cut, several batches have been inserted.
        byte[] large = backupOf(origin);
        assertThat(refusalOf(Arrays.copyOf(large, large.length - 10))).contains("cut off in line 34.");

        assertThat(served(target, "/.well-known/wot")).isEqualTo(identity);
        assertThat(target.revision()).isEqualTo(revision);
    }

    @Test
    void whatIsNoBackupOfThisReleaseIsRefused() {
        String whole = BackupFiles.versionOne();
        String thing = whole.lines().toList().get(2) + "\n";

        assertThat(refusalOf(Json.text(aLamp()) + "\n")).contains("use wotdir import");
        assertThat(refusalOf(served(origin, "/things"))).contains("use wotdir import");
        assertThat(refusalOf(whole.replace("\"version\":1,", "\"version\":5,")))
                .contains("format version 5, which needs a later release");
        Map.of(
                        whole.replace(thing, thing + thing),
                        "In lines 3 to 9, an id, a key, a name or a URL is repeated.",
                        whole.replace("\"type\":\"model\"", "\"type\":\"other\""),
                        "Line 6 has the unknown type 'other'.",
                        whole.replace("\"key\":1,", "\"key\":\"1\","),
                        "In line 3, key must be a whole number.",
                        whole.replace("\"key\":1,", "\"key\":1,\"namespace\":\"acme\","),
                        "Line 3 has the namespace 'acme', which no earlier line defines.",
                        whole.replace("\"key\":1,", "\"key\":,"),
                        "Line 3 is not a JSON object.")
                .forEach((edited, detail) -> assertThat(refusalOf(BackupFiles.withNewChecksums(edited)))
                        .isEqualTo(detail));
    }

    @Test
    void aDirectoryWithAnythingInItIsNotRestoredInto() {
        byte[] backup = backupOf(origin);
        ObjectNode task =
                Json.object().put("url", ELSEWHERE.url() + "/down").put("callbackURL", ELSEWHERE.url() + "/hook");
        for (Runnable fill : List.<Runnable>of(
                () -> target.put(aLamp()),
                () -> target.putNamespace("own"),
                () -> accepted(target.sending(aModel()).put("/models/own")),
                () -> accepted(target.sending(task).post("/sources")),
                () -> accepted(target.sending(task).post("/subscriptions")))) {
            emptyTheTarget();
            fill.run();

            assertThat(assertProblem(restore(target, backup), 409)).contains("needs an empty directory");
            assertThat(target.find("urn:x:odd")).isEmpty();
        }
    }

    /** Sends a request's head. The small buffer keeps a large answer waiting in the server. */
    private static Socket request(RestClient directory, String token, String line, int length) throws IOException {
        URI url = URI.create(directory.url());
        Socket socket = new Socket();
        socket.setReceiveBufferSize(4096);
        socket.connect(new InetSocketAddress(url.getHost(), url.getPort()));
        socket.setSoTimeout(60_000);
        socket.getOutputStream()
                .write((line + "\r\nHost: localhost\r\nConnection: close\r\nAuthorization: Bearer " + token
                                + "\r\nContent-Length: " + length + "\r\n\r\n")
                        .getBytes(UTF_8));
        return socket;
    }

    private static String statusFrom(Socket socket) throws IOException {
        return new String(socket.getInputStream().readNBytes(12), UTF_8).replaceFirst("HTTP/1.[01] ", "");
    }

    private static void awaitOpenTransactions(DatabaseUrl database, int count) {
        await().atMost(PATIENCE).until(() -> TestPostgres.query(database, """
                        SELECT pid FROM pg_stat_activity WHERE datname = current_database()
                            AND state = 'idle in transaction' AND state_change < now() - interval '0.2 seconds'
                        """).size() == count);
    }

    @Test
    void aClientThatReadsOnlyAfterSendingEverythingGetsItsRefusal() throws IOException {
        byte[] large = new byte[30 << 20];
        Arrays.fill(large, (byte) 'x');
        for (String status : List.of("400", "401", "409")) {
            RestClient directory = status.equals("409") ? origin : target;
            try (Socket socket =
                    request(directory, status.equals("401") ? "x" : ADMIN, "POST /restore HTTP/1.1", large.length)) {
                socket.getOutputStream().write(large);

                assertThat(statusFrom(socket)).isEqualTo(status);
            }
        }
    }

    @Test
    void aModelThatIsStoredDuringARestoreStopsIt() throws IOException {
        byte[] backup = BackupFiles.versionOne().getBytes(UTF_8);
        try (Socket socket = request(target, ADMIN, "POST /restore HTTP/1.1", backup.length)) {
            socket.getOutputStream().write(backup, 0, 1000);
            awaitOpenTransactions(targetDatabase, 1);
            accepted(target.sending(aModel()).put("/models/own"));
            socket.getOutputStream().write(backup, 1000, backup.length - 1000);

            assertThat(statusFrom(socket)).isEqualTo("409");
        }
        assertThat(target.ids("")).isEmpty();
    }

    @Test
    void oneRunsAtATimeAndEndsWhenItsClientLeaves() throws IOException {
        try (Socket reading = request(origin, ADMIN, "GET /backup HTTP/1.1", 0);
                Socket sending = request(target, ADMIN, "POST /restore HTTP/1.1", 1_000_000)) {
            assertThat(statusFrom(reading)).isEqualTo("200");
            sending.getOutputStream()
                    .write(BackupFiles.versionOne().substring(0, 1000).getBytes(UTF_8));
            awaitOpenTransactions(originDatabase, 1);
            awaitOpenTransactions(targetDatabase, 1);

            assertThat(assertProblem(origin.request().get("/backup"), 503)).contains("another backup or restore");
            assertThat(assertProblem(restore(target, new byte[1]), 503)).contains("another backup or restore");
        }

        // Well before any timeout would have ended them.
        await().atMost(Duration.ofSeconds(20)).untilAsserted(() -> {
            assertThat(origin.request().get("/backup").statusCode()).isEqualTo(200);
            assertThat(target.request().get("/backup").statusCode()).isEqualTo(200);
        });
        assertTargetIsEmpty();
    }

    @Test
    @Tag("jvm-only")
    void aSlowClientIsWaitedForButASilentOneIsNot() throws Exception {
        DatabaseUrl database = TestPostgres.freshDatabase();
        byte[] backup = backupOf(origin);
        try (Wotdir server =
                Wotdir.on(database, Map.of("WOTDIR_REQUEST_TIMEOUT", "4s", "WOTDIR_DATABASE_TIMEOUT", "2s"))) {
            RestClient rest = server.rest();
            try (Socket silent = request(rest, ADMIN, "POST /restore HTTP/1.1", backup.length)) {
                silent.getOutputStream().write(backup, 0, 1000);
                assertThat(statusFrom(silent)).isEqualTo("408");
            }
            try (Socket slow = request(rest, ADMIN, "POST /restore HTTP/1.1", backup.length)) {
                for (int at = 0; at < 800; at += 50) {
                    slow.getOutputStream().write(backup, at, 50);
                    Thread.sleep(500);
                }
                slow.getOutputStream().write(backup, 800, backup.length - 800);
                assertThat(statusFrom(slow)).isEqualTo("200");
            }
            try (Socket silent = request(rest, ADMIN, "GET /backup HTTP/1.1", 0)) {
                assertThat(statusFrom(silent)).isEqualTo("200");
                assertProblem(rest.request().get("/backup"), 503);
                await().atMost(PATIENCE)
                        .until(() -> rest.request().get("/backup").statusCode() == 200);
            }
        }
    }

    @Test
    void aLostConnectionToTheDatabaseBreaksABackupOffAndUndoesARestore() throws IOException {
        String disconnect = """
                SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity
                WHERE datname = current_database() AND state = 'idle in transaction'
                    AND state_change < now() - interval '0.2 seconds'""";
        byte[] backup = backupOf(origin);
        try (Socket reading = request(origin, ADMIN, "GET /backup HTTP/1.1", 0);
                Socket sending = request(target, ADMIN, "POST /restore HTTP/1.1", backup.length)) {
            sending.getOutputStream().write(backup, 0, backup.length - 10);
            await().atMost(PATIENCE)
                    .until(() -> !TestPostgres.query(originDatabase, disconnect).isEmpty());
            await().atMost(PATIENCE)
                    .until(() -> !TestPostgres.query(targetDatabase, disconnect).isEmpty());
            sending.getOutputStream().write(backup, backup.length - 10, 10);

            assertThat(statusFrom(sending)).isEqualTo("503");
            String answer = new String(reading.getInputStream().readAllBytes(), UTF_8);
            assertThat(answer.substring(0, 12)).isEqualTo("HTTP/1.1 200");
            assertThat(answer.substring(answer.length() - 5)).isNotEqualTo("0\r\n\r\n");
        }
        assertTargetIsEmpty();
        accepted(restore(target, backupOf(origin)));
    }

    @Test
    void aReadOnlyOrFullDatabaseIsUnavailable() {
        Map.of("25006", "The database is read-only.", "53100", "The database's disk is full.")
                .forEach((state, detail) -> {
                    TestPostgres.query(targetDatabase, """
                            CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE SQLSTATE '%s'; END $$;
                            CREATE TRIGGER refuse BEFORE INSERT ON model EXECUTE FUNCTION refuse()""".formatted(state));
                    try {
                        assertThat(assertProblem(
                                        restore(target, BackupFiles.versionOne().getBytes(UTF_8)), 503))
                                .isEqualTo(detail);
                    } finally {
                        TestPostgres.query(targetDatabase, "DROP FUNCTION refuse CASCADE");
                    }
                    assertTargetIsEmpty();
                });
    }

    /** Runs a line as it is typed, with {@code $FROM}, {@code $TO} and {@code $FILE} set. */
    private Command typed(String line) {
        Command shell = new Command(
                Map.of("FROM", origin.url(), "TO", target.url(), "FILE", folder + "/my backup", "WOTDIR_TOKEN", ADMIN),
                List.of("sh", "-c", line.replace("wotdir ", Wotdir.executable() + " ")));
        shell.exitCode();
        return shell;
    }

    private void assertFails(String line, String sentence) {
        Command shell = typed(line);
        assertThat(shell.err()).contains(sentence).hasLineCount(1);
        assertThat(shell.exitCode()).isOne();
    }

    @Test
    void theCommandsMoveADirectory() {
        Command throughAFile = typed("wotdir backup --url $FROM > \"$FILE\" && wotdir restore \"$FILE\" --url $TO");

        assertThat(throughAFile.err() + throughAFile.out())
                .isEqualTo("Restored 2 namespaces, 7 Things, 3 models, 2 sources and 1 webhook.\n");
        assertThat(throughAFile.exitCode()).isZero();
        assertSameAnswers(target);

        emptyTheTarget();
        assertThat(typed("wotdir backup --url $FROM | gzip | WOTDIR_URL=$TO wotdir restore -")
                        .exitCode())
                .isZero();
        assertSameAnswers(target);
    }

    @Test
    void theCommandsSayInOneSentenceWhatWentWrong() throws IOException {
        byte[] backup = backupOf(origin);
        backup[300] ^= 1;
        Files.write(folder.resolve("my backup"), backup);

        assertFails("wotdir restore \"$FILE\" --url $TO", "broken at line 2");
        assertFails("yes | wotdir restore - --url $FROM", "needs an empty directory");
        assertFails("wotdir restore \"$FILE\" --url $TO --token x", "needs a valid token");
        assertFails("wotdir restore \"$FILE\".gz --url $TO", "There is no file");
        assertFails("wotdir backup --url $FROM --token " + ISSUER.token("ada", "things:read"), "things:admin");
        assertFails("wotdir backup --url $FROM 1< \"$FILE\"", "The output could not be written");
        try (MockServer cutting = new MockServer(request -> new MockServer.Reply(
                200, joined(BackupFiles.versionOne().lines().limit(4).toList())))) {
            assertFails("wotdir backup --url " + cutting.url(), "cut off after line 4");
        }
        assertTargetIsEmpty();
    }
}
