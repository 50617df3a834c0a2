package dev.wotdir.compatibility;

import static dev.wotdir.compatibility.StoredData.PATIENCE;
import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.RestClient.path;
import static dev.wotdir.testing.Samples.json;
import static dev.wotdir.testing.Samples.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.GraphQlSocket;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.SseClient;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A release fills a data folder and stops, and today's build opens it. The tests that only read come first. */
@ParameterizedClass
@EnumSource(Release.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DataFolderIT {
    private static final int BEFORE_ANY_WRITE = 1;
    private static final int LAST = Integer.MAX_VALUE;

    @Parameter
    Release release;

    private TestIssuer issuer;
    private StoredData data;
    private Wotdir today;

    // What the release said.
    private Map<String, Boolean> tablesWithRows;
    private Map<Request, Answer> answers;
    private long lastRevision;
    private String graphQlRevision;

    @BeforeParameterizedClassInvocation
    void storeWithTheReleaseAndOpenWithTodaysBuild() throws IOException {
        issuer = new TestIssuer();
        data = new StoredData("stored");
        Path folder = Files.createTempDirectory(Path.of("target"), "data");
        Map<String, String> settings = StoredData.settings();
        settings.put("WOTDIR_DATA_DIR", folder.toString());
        try (Wotdir withoutTokens = release.serve(settings)) {
            withoutTokens.rest().put(data.thing("no-owner", """
                    'description': 'Zähler', 'links': [{'href': 'urn:x:gateway'}],
                    'properties': {'used': {'@type': 'ex:Energy', 'unit': 'kWh', 'forms': [{'href': 'x'}]}}"""));
            withoutTokens.rest().put(data.thing("history", "'registration': {'ttl': 86400}"));
            withoutTokens.rest().patch(data.id("history"), json("{'title': 'Second'}"));
        }
        settings.put("WOTDIR_AUTH_ISSUER", issuer.url());
        try (Wotdir old = release.serve(settings)) {
            Client admin = admin(old);
            Reads reads = Reads.offeredBy(admin);
            data.store(writer(old, "alice"), writer(old, "bob"), admin.rest());
            answers = reads.answersOf(admin, data);
            lastRevision = admin.rest().revision();
            graphQlRevision = new GraphQlClient(admin.rest()).version(data.id("replaced"));
            tablesWithRows = tablesWithRows(folder);
        }
        today = new Wotdir(settings);
    }

    @AfterParameterizedClassInvocation
    void stop() {
        if (today != null) {
            today.close();
        }
        data.close();
        issuer.close();
    }

    private Client admin(Wotdir server) {
        return new Client(server.url(), issuer.token("root", "things:admin"));
    }

    private RestClient writer(Wotdir server, String subject) {
        return server.rest().as(issuer.token(subject, "things:read things:write"));
    }

    private String etagOf(String name) {
        return answers.get(Request.get(path(data.id(name)))).headers().get("ETag");
    }

    /** The manual says where the password and the port are. */
    private static Map<String, Boolean> tablesWithRows(Path folder) throws IOException {
        DatabaseUrl database = DatabaseUrl.parse("postgresql://wotdir:%s@127.0.0.1:%s/postgres?sslmode=disable"
                .formatted(
                        Files.readString(folder.resolve("password")).strip(),
                        Files.readAllLines(folder.resolve("postgres/postmaster.pid"))
                                .get(3)));
        return TestPostgres.query(database, "SELECT relid::regclass FROM pg_stat_user_tables").stream()
                .collect(Collectors.toMap(
                        Function.identity(),
                        table -> !TestPostgres.query(database, "SELECT 1 FROM " + table + " LIMIT 1")
                                .isEmpty()));
    }

    @Test
    void theReleaseHasPutRowsIntoEachOfItsTables() {
        assertThat(tablesWithRows).isNotEmpty().doesNotContainValue(false);
    }

    @Test
    @Order(BEFORE_ANY_WRITE)
    void everyReadGivesTheSameAnswerAlsoFromTheReleasesCursorsAndEventIds() {
        Answer.assertSame(answers, admin(today).sendAll(answers.keySet()));
    }

    @Test
    @Order(BEFORE_ANY_WRITE)
    void aReadWithTheReleasesEtagIsNotModified() {
        Reads.assertNotModified(answers, admin(today));
    }

    @Test
    @Order(BEFORE_ANY_WRITE)
    void theFurtherFiltersCoverTheStoredThings() {
        RestClient admin = admin(today).rest();

        assertThat(admin.ids("find=harves")).isNotEmpty().isEqualTo(admin.ids("q=harvested"));
        assertThat(admin.ids("unit=kWh&affordanceType=ex:Energy&linksTo=urn:x:gateway&find=zahl"))
                .containsExactly(data.id("no-owner"));
    }

    @Test
    void aThingsHistoryStartsWithTheStateThatItHas() {
        RestClient admin = admin(today).rest();
        String id = data.id("history");
        String stored = admin.request().get(path(id)).asString();
        long revision = Long.parseLong(new GraphQlClient(admin).version(id));

        admin.patch(id, json("{}"));
        admin.patch(id, json("{'title': 'Third'}"));

        assertThat(admin.history("id=" + id))
                .map(entry -> entry.path("kind").asText() + " " + entry.path("author"))
                .containsExactly("updated \"root\"", "updated null");
        assertThat(admin.request().get(path(id) + "?revision=" + revision).asString())
                .isEqualTo(stored);
        assertThat(admin.request()
                        .get(path(id) + "?at=" + time(Json.parse(stored, 100), "modified"))
                        .asString())
                .isEqualTo(stored);
        assertProblem(admin.request().get(path(id) + "?revision=" + (revision - 1)), 410);
    }

    @Test
    void aWriteWithTheReleasesEtagSucceedsOnce() {
        RestClient alice = writer(today, "alice");

        alice.patchIf(data.id("patched"), json("{'title': 'First'}"), etagOf("patched"));

        assertProblem(
                alice.sending(json("{'title': 'Second'}"))
                        .header("If-Match", etagOf("patched"))
                        .patch(path(data.id("patched"))),
                412);
    }

    @Test
    void aMutationTakesTheReleasesRevision() {
        RestClient alice = writer(today, "alice");

        new GraphQlClient(alice).patchIf(data.id("replaced"), json("{'title': 'Mutated'}"), graphQlRevision);

        assertThat(alice.get(data.id("replaced")).path("title").asText()).isEqualTo("Mutated");
    }

    @Test
    void eventsGoOnFromTheReleasesIdsWithoutAGap() {
        RestClient alice = writer(today, "alice");
        alice.put(data.thing("new", ""));

        try (SseClient events = alice.events("/events", "Last-Event-ID", Long.toString(lastRevision - 1));
                GraphQlSocket socket = new GraphQlSocket(today.url())) {
            socket.greet(Json.object().put("token", admin(today).token()));
            socket.subscribe(
                    "1", "subscription { thingEvents(after: \"%d\") { revision } }".formatted(lastRevision - 1));
            for (long revision = lastRevision; revision <= lastRevision + 1; revision++) {
                assertThat(events.next().revision()).isEqualTo(revision);
                assertThat(socket.nextEvent().path("revision").asLong()).isEqualTo(revision);
            }
        }
    }

    @Test
    void aRenewalUsesTheStoredTimeToLiveAndKeepsAFixedExpiry() {
        RestClient alice = writer(today, "alice");
        JsonNode before = alice.get(data.id("ttl"));

        alice.patch(data.id("ttl"), json("{}"));
        alice.patch(data.id("fixed"), json("{}"));

        JsonNode after = alice.get(data.id("ttl"));
        assertThat(time(after, "modified")).isAfter(time(before, "modified"));
        assertThat(Duration.between(time(after, "modified"), time(after, "expires")))
                .isEqualTo(Duration.ofMillis(86_400_500));
        assertThat(time(alice.get(data.id("fixed")), "expires")).isEqualTo("2999-01-01T00:00:00Z");
    }

    @Test
    void onlyTheOwnerOrAnAdminChangesAThing() {
        RestClient alice = writer(today, "alice");
        RestClient bob = writer(today, "bob");

        assertProblem(bob.request().delete(path(data.id("reused"))), 403);
        assertProblem(alice.request().delete(path(data.id("handed-over"))), 403);
        assertProblem(alice.request().delete(path(data.id("no-owner"))), 403);
        alice.delete(data.id("reused"));
        bob.delete(data.id("handed-over"));
        admin(today).rest().delete(data.id("no-owner"));
    }

    @Test
    @Order(BEFORE_ANY_WRITE)
    void aModelIsAtItsFirstVersionAndIsFoundByASearch() {
        RestClient admin = admin(today).rest();

        assertThat(RestClient.body(admin.request().get("/models/" + data.model("pair") + "/versions")))
                .map(version -> version.path("number") + " " + version.path("breaking"))
                .containsExactly("1 []");
        assertThat(RestClient.body(admin.request().get("/models?q=pair")).findValuesAsText("name"))
                .containsExactly(data.model("pair"));
    }

    @Test
    void modelsAndWebhooksStillBelongToTheirOwners() {
        RestClient alice = writer(today, "alice");
        RestClient bob = writer(today, "bob");
        String model = "/models/" + data.model("pair");
        String webhook = "/subscriptions/" + data.webhookId();

        assertProblem(alice.request().delete(model), 403);
        assertProblem(bob.request().get(webhook), 403);
        assertThat(bob.request().delete(model).statusCode()).isEqualTo(204);
        assertThat(alice.request().get(webhook).statusCode()).isEqualTo(200);
    }

    @Test
    void theSourceGoesOnWithItsOwnThingsAndNoDuplicates() {
        RestClient admin = admin(today).rest();
        long before = admin.revision();

        // The Thing without an id stays, the other leaves, and a new one comes.
        data.offer(List.of(data.offered().get(1), data.thing("harvested-later", "")));

        await().atMost(PATIENCE).until(() -> admin.find(data.id("harvested")).isEmpty());
        assertThat(admin.find(data.id("harvested-later"))).isPresent();
        assertThat(admin.ids("q=harvested")).hasSize(1);
        assertThat(admin.revision()).isEqualTo(before + 2);
    }

    /** Last, since the webhook first has to wait out the pause after its failures. */
    @Test
    @Order(LAST)
    void theWebhookGoesOnFromItsPositionWithTheSameSecret() throws GeneralSecurityException {
        long newest = admin(today).rest().revision();
        MockServer.Request refused = data.receiver.requests.get(1);

        data.resumeReceiving();

        await().atMost(PATIENCE).until(() -> revisionsDelivered().contains(newest));
        assertThat(revisionsDelivered())
                .isEqualTo(
                        LongStream.rangeClosed(lastRevision - 3, newest).boxed().toList());
        MockServer.Request repeated = data.delivered.get(1);
        assertThat(repeated.header("webhook-id")).isEqualTo(refused.header("webhook-id"));
        assertThat(Answer.isWithin(Json.parse(refused.body(), 100), Json.parse(repeated.body(), 100)))
                .as("%s repeats %s", repeated.body(), refused.body())
                .isTrue();
        assertThat(repeated.header("webhook-signature")).contains(signatureOf(repeated));
    }

    private List<Long> revisionsDelivered() {
        return data.delivered.stream()
                .map(delivery ->
                        Json.parse(delivery.body(), 100).path("revision").asLong())
                .toList();
    }

    private String signatureOf(MockServer.Request delivery) {
        return delivery.signatureWith(
                Base64.getDecoder().decode(data.webhookSecret().substring("whsec_".length())));
    }
}
