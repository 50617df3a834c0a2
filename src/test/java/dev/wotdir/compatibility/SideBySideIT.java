package dev.wotdir.compatibility;

import static dev.wotdir.compatibility.CommandLine.matches;
import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.RestClient.path;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static dev.wotdir.testing.Samples.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.SseClient;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A rolling upgrade and its rollback: a release runs on an external database, and today's build joins it. While both
 * run, all that the release offers is asked of both.
 */
@ParameterizedClass
@EnumSource(Release.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SideBySideIT {
    private static final int BEFORE_ANY_WRITE = 1;
    private static final int AFTER_ALL_REQUESTS = Integer.MAX_VALUE - 1;
    private static final int LAST = Integer.MAX_VALUE;

    @Parameter
    Release release;

    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private Map<String, String> settings;
    private StoredData data;
    private Reads reads;
    private Server old;
    private Server today;

    private record Server(Wotdir process, int coapPort) {
        Client client() {
            return new Client(process.url(), "");
        }

        RestClient rest() {
            return process.rest();
        }
    }

    @BeforeParameterizedClassInvocation
    void startTheReleaseAndThenTodaysBuild() {
        settings = StoredData.settings();
        settings.put("WOTDIR_DATABASE_URL", TestPostgres.freshDatabase().text());
        old = startTheRelease();
        reads = Reads.offeredBy(old.client());
        data = store("old", old);
        today = start(Wotdir.executable(), Map.of());
    }

    @AfterParameterizedClassInvocation
    void stop() throws Exception {
        while (!started.isEmpty()) {
            started.pop().close();
        }
    }

    /** 0.1.0 needs this variable to start on a schema that has later migrations. */
    private Server startTheRelease() {
        return start(
                release.executable(),
                Map.of("QUARKUS_FLYWAY_IGNORE_MIGRATION_PATTERNS", "*:future,repeatable:missing"));
    }

    private Server start(String executable, Map<String, String> more) {
        int coapPort = Ports.free();
        Map<String, String> variables = new HashMap<>(settings);
        variables.putAll(more);
        Wotdir process = new Wotdir(executable, variables, "--coap-port", Integer.toString(coapPort));
        started.push(process);
        process.url();
        return new Server(process, coapPort);
    }

    private StoredData store(String prefix, Server server) {
        StoredData stored = new StoredData(prefix);
        started.push(stored);
        stored.store(server.rest(), server.rest(), server.rest());
        return stored;
    }

    @Test
    @Order(BEFORE_ANY_WRITE)
    void todaysBuildAnswersEveryReadOfTheReleaseAlikeAndTakesItsCursorsAndEtags() {
        Map<Request, Answer> answers = reads.answersOf(old.client(), data);

        Answer.assertSame(answers, today.client().sendAll(answers.keySet()));
        Reads.assertNotModified(answers, today.client());
    }

    @Test
    @Order(BEFORE_ANY_WRITE)
    void theReleaseTakesTodaysCursorsAndEtags() {
        Map<Request, Answer> answers = reads.answersOf(today.client(), data);

        Answer.assertSame(old.client().sendAll(answers.keySet()), answers);
        Reads.assertNotModified(answers, old.client());
    }

    @Test
    @Order(BEFORE_ANY_WRITE)
    void everyParameterOfTheReleaseChangesSomeAnswerThatIsCompared() {
        assertThat(new RestReads(reads.operations(), data, old.client()).parametersWithoutEffect())
                .isEmpty();
    }

    @Test
    void aModelThatTheReleaseReplacesKeepsItsVersionsAndIsFoundByItsNewText() {
        String path = "/models/replaced-by-both";
        RestClient.accepted(
                today.rest().sending(StoredData.aModel().put("title", "Former")).put(path));
        RestClient.accepted(old.rest()
                .sending(StoredData.aModel().put("title", "Latter").without("properties"))
                .put(path));

        assertThat(RestClient.body(today.rest().request().get(path + "/versions")))
                .map(version -> version.path("breaking").size())
                .containsExactly(0, 1);
        assertThat(today.rest().request().get(path + "?version=1").asString()).contains("Former");
        assertThat(today.rest().request().get("/models?q=former").asString()).isEqualTo("[]");
        assertThat(today.rest().request().get("/models?q=latter").asString()).contains(path);
        RestClient.accepted(old.rest().request().delete(path));
    }

    @Test
    void everyWritingRouteOfTheReleaseAnswersAlike() {
        RestWrites writes = new RestWrites(reads.operations(), data);

        assertThat(writes.outcomes(today.client())).containsAll(writes.outcomes(old.client()));
    }

    @Test
    void thePathsForOperatorsAndBrowsersInTheReleasesManualAnswerAlike() {
        List<String> paths = matches("[`0](/(?:q|ui)/[\\w/-]*)[`\\s]", release.manual(".*"))
                .distinct()
                .toList();

        assertThat(paths)
                .contains("/q/health/ready")
                .allSatisfy(path -> assertThat(today.client().get(path).status())
                        .as(path)
                        .isEqualTo(old.client().get(path).status()));
    }

    @Test
    void everyCoapPathOfTheReleaseAnswersAlike() {
        CoapApi coap = new CoapApi(release, data);

        assertThat(coap.outcomes(today.coapPort(), today.rest())).isEqualTo(coap.outcomes(old.coapPort(), old.rest()));
    }

    @Test
    void nothingInTheReleasesGraphQlSchemaIsGoneOrBroken() {
        assertThat(reads.graphQl().breaksIn(GraphQlApi.of(today.client()))).isEmpty();
    }

    @Test
    void everyMetricOfTheReleaseIsThereWithItsTypeAndLabels() {
        List<String> released = metricsOf(old);

        assertThat(released).contains("wotdir_things gauge", "wotdir_requests_seconds_count{route}");
        assertThat(metricsOf(today)).containsAll(released);
    }

    /** Each declared type, each series, and each label of a series. */
    private static List<String> metricsOf(Server server) {
        server.rest().revision(); // the metrics of requests appear with the first one
        String text = server.client().get("/q/metrics").body();
        Stream<String> labels = matches("(?m)^(wotdir_\\w+\\{.*})", text)
                .flatMap(series -> matches("(\\w+)=\"", series)
                        .map(label -> series.substring(0, series.indexOf('{')) + "{" + label + "}"));
        return Stream.of(matches("(?m)^# TYPE (wotdir_.*)", text), matches("(?m)^(wotdir_\\w+)", text), labels)
                .flatMap(names -> names)
                .distinct()
                .toList();
    }

    @Test
    void todaysBuildSeesWhatIsWrittenThroughTheRelease() {
        assertWritesAreSeen(old.rest(), today.rest());
    }

    @Test
    void whatTheReleaseWritesHasItsHistoryAndIsFoundByTheFurtherFiltersAtOnce() {
        String id = today.rest().register(aLamp("'title': 'Quux'"));
        String first = today.rest().request().get(path(id)).asString();
        long revision = today.rest().revision();

        old.rest().patch(id, json("{'title': 'Xyzzy', 'properties': {'on': {'unit': 'furlong'}}}"));
        assertThat(today.rest().ids("find=xyz")).containsExactly(id);
        assertThat(today.rest().ids("find=quu")).isEmpty();
        old.rest().patch(id, json("{'title': 'Plugh'}"));
        assertThat(new GraphQlClient(today.rest())
                        .data("{ facets { units { value } } }")
                        .findValuesAsText("value"))
                .contains("furlong");
        old.rest().delete(id);

        assertThat(today.rest().history("id=" + id))
                .map(entry -> entry.path("kind").asText())
                .containsExactly("deleted", "updated", "updated", "created");
        assertThat(today.rest()
                        .request()
                        .get(path(id) + "?revision=" + revision)
                        .asString())
                .isEqualTo(first);
    }

    @Test
    void todaysImportWorksAgainstTheRelease(@TempDir Path folder) throws IOException {
        JsonNode td = aLamp();
        Path file = Files.writeString(folder.resolve("lamp.json"), Json.text(td));

        try (Command command = Wotdir.command(
                Map.of(), "import", file.toString(), "--to", old.process().url())) {
            assertThat(command.exitCode()).as(command.err()).isZero();
        }
        assertThat(old.rest().find(Samples.id(td))).isPresent();
    }

    @Test
    void theReleaseSeesWhatIsWrittenThroughTodaysBuild() {
        assertWritesAreSeen(today.rest(), old.rest());
    }

    /** The reader reads after each step, so that it has a copy in memory which the next step makes stale. */
    private static void assertWritesAreSeen(RestClient writer, RestClient reader) {
        try (SseClient events = reader.events("/events?diff=true&last_event_id=" + writer.revision())) {
            String id = writer.register(aLamp("'registration': {'ttl': 3600}"));
            String title = "SELECT ?title { <" + id + "> dct:title ?title }";
            assertThat(reader.get(id)).isEqualTo(writer.get(id));
            assertThat(reader.select(title)).containsExactly("Lamp");
            assertThat(events.nextFor(id).name()).isEqualTo("thing_created");

            Instant firstExpiry = time(reader.get(id), "expires");
            await().until(() ->
                    Instant.now().isAfter(time(writer.get(id), "modified").plusMillis(1)));
            writer.patch(id, json("{}"));
            assertThat(time(reader.get(id), "expires")).isAfter(firstExpiry);

            String readersTag = reader.version(id);
            writer.patchIf(id, json("{'title': 'Changed'}"), readersTag);
            assertThat(reader.get(id)).isEqualTo(writer.get(id));
            assertThat(reader.select(title)).containsExactly("Changed");
            assertThat(events.nextFor(id).data().path("title").asText()).isEqualTo("Changed");
            assertProblem(writer.request().header("If-Match", readersTag).delete(path(id)), 412);

            writer.delete(id);
            assertThat(reader.find(id)).isEmpty();
            assertThat(reader.select(title)).isEmpty();
            assertThat(events.nextFor(id).name()).isEqualTo("thing_deleted");
        }
    }

    @Test
    @Order(AFTER_ALL_REQUESTS)
    void neitherHasLoggedAnError() {
        assertNoErrorIsLogged(old);
        assertNoErrorIsLogged(today);
    }

    /** Each write is logged as INFO, which shows that the levels are found. */
    private static void assertNoErrorIsLogged(Server server) {
        server.rest().put(aLamp());
        String log = server.process().command().err();

        assertThat(matches("(?m)^\\S+ ([A-Z]+) ", log)).contains("INFO");
        assertThat(matches("(?m)^(\\S+ (?:ERROR|SEVERE|FATAL) .*)", log)).isEmpty();
    }

    @Test
    @Order(LAST)
    void theReleaseStartsAgainOnWhatTodaysBuildHasWritten() {
        old.process().close();
        StoredData written = store("new", today);
        Map<Request, Answer> answers = reads.answersOf(today.client(), written);
        today.process().close();

        Server rolledBack = startTheRelease();

        Answer.assertSame(rolledBack.client().sendAll(answers.keySet()), answers);
        rolledBack.rest().patch(written.id("hall"), json("{'title': 'Rolled back'}"));
        assertThat(rolledBack.rest().ids("q=rolled")).containsExactly(written.id("hall"));
        assertNoErrorIsLogged(rolledBack);
    }
}
