package dev.wotdir.faults;

import static dev.wotdir.testing.Samples.aLamp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.faults.History.Event;
import dev.wotdir.faults.History.Read;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Concurrently;
import dev.wotdir.testing.RandomJson;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writers, readers and subscribers that go to any replica, give up quickly, and record what they see. */
final class Clients {
    static final String BOARD = "urn:faults:board";
    private static final Pattern MARK = Pattern.compile("mark\\d+");
    private static final Duration PATIENCE = Duration.ofSeconds(2);
    private static final Map<String, String> READS = Map.of(
            "REST", "/things/" + BOARD,
            "listing", "/things?type=ex:Board",
            "GraphQL", "/graphql?query=" + RestClient.escape("{ thing(id: \"" + BOARD + "\") { td } }"),
            "JSONPath", "/search/jsonpath?query=" + RestClient.escape("$[?@.id == '" + BOARD + "'].marks"),
            "XPath", "/search/xpath?query=" + RestClient.escape("*[id = '" + BOARD + "']/marks"),
            "SPARQL",
                    "/search/sparql?query="
                            + RestClient.escape("SELECT ?mark { <" + BOARD + "> td:marks [ ?mark true ] }"));

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(PATIENCE)
            .build();
    private final List<String> replicas;
    private final AtomicInteger marks = new AtomicInteger();
    private final History history = new History(
            new ConcurrentHashMap<>(),
            new CopyOnWriteArrayList<>(),
            List.of(new CopyOnWriteArrayList<>(), new CopyOnWriteArrayList<>()),
            new HashSet<>(),
            ConcurrentHashMap.newKeySet(),
            new HashMap<>(),
            new CopyOnWriteArrayList<>());
    private final Map<String, String> revisionByMark = new ConcurrentHashMap<>();
    private final CompletableFuture<Void> working;
    private final CompletableFuture<Void> listening;
    private volatile boolean stopped;
    private volatile long lastRevision = Long.MAX_VALUE;

    Clients(List<String> replicas, long seed) {
        this.replicas = replicas;
        working = Concurrently.start(8, n -> {
            for (Random random = new Random(seed + n);
                    !stopped;
                    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(random.nextInt(200)))) {
                if (n < 3) {
                    write(random);
                } else if (n < 6) {
                    read(random);
                } else if (n == 6) {
                    registerBriefly(random);
                } else {
                    registerTogether(random);
                }
            }
        });
        listening = Concurrently.start(2, n -> listen(history.streams().get(n), new Random(seed - n)));
    }

    History history() {
        return history;
    }

    static Set<String> marksIn(String text) {
        return MARK.matcher(text).results().map(found -> found.group()).collect(Collectors.toSet());
    }

    void awaitProgress() {
        int before = history.acknowledged().size();
        await().atMost(Duration.ofMinutes(2)).until(() -> history.acknowledged().size() > before + 12);
    }

    /** Stops, waits for the last expiries and their events, and applies every checker. */
    void assertGuarantees(RestClient rest) {
        awaitProgress();
        stopWorking();
        await().atMost(Duration.ofMinutes(1))
                .until(() -> rest.ids("q=lamp").equals(List.of(BOARD))
                        && rest.find(BOARD).isPresent() // which brings the gauge up to date
                        && rest.metric("things") == rest.ids("").size());
        listenUpTo(rest.revision());
        history.kept().addAll(marksIn(rest.get(BOARD).toString()));

        revisionByMark.forEach((mark, revision) -> history.versions()
                .put(
                        mark,
                        marksIn(rest.request()
                                .get("/things/" + BOARD + "?revision=" + revision)
                                .asString())));
        Set<String> stored = Set.copyOf(rest.ids("q=batch"));
        history.batches()
                .forEach(batch -> batch.ids().stream().filter(stored::contains).forEach(batch.stored()::add));

        assertThat(history.batches()).anyMatch(History.Batch::acknowledged);
        assertThat(history.reads()).map(Read::through).containsAll(READS.keySet());
        assertThat(history.expiring()).isNotEmpty();
        assertThat(Guarantee.values())
                .allSatisfy(rule ->
                        assertThat(rule.violations(history)).as(rule.name()).isEmpty());
    }

    static void registerBoard(RestClient rest) {
        rest.put(aLamp("'@type': 'ex:Board', 'marks': {}").put("id", BOARD));
    }

    void stopWorking() {
        stopped = true;
        working.join();
    }

    void listenUpTo(long revision) {
        lastRevision = revision;
        listening.orTimeout(1, TimeUnit.MINUTES).join();
    }

    private HttpRequest.Builder request(Random random, String path) {
        return HttpRequest.newBuilder(URI.create(replicas.get(random.nextInt(replicas.size())) + path));
    }

    /** Empty unless it succeeded in time; a write may then have been applied or not. */
    private Optional<HttpResponse<String>> send(HttpRequest.Builder request) {
        return http.sendAsync(request.timeout(PATIENCE).build(), HttpResponse.BodyHandlers.ofString())
                .thenApply(response -> Optional.of(response)
                        .filter(any ->
                                response.statusCode() < 300 && !response.body().contains("\"errors\"")))
                .completeOnTimeout(Optional.empty(), 2 * PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .exceptionally(failure -> Optional.empty())
                .join();
    }

    private void write(Random random) {
        String mark = "mark" + marks.incrementAndGet();
        send(request(random, "/things/" + BOARD)
                        .method("PATCH", HttpRequest.BodyPublishers.ofString("{\"marks\": {\"" + mark + "\": true}}")))
                .ifPresent(done -> {
                    history.acknowledged().put(mark, System.nanoTime());
                    revisionByMark.put(
                            mark,
                            done.headers().firstValue("ETag").orElseThrow().replaceAll("\"|\\..*", ""));
                });
    }

    private void read(Random random) {
        String through =
                new RandomJson(random).pick(READS.keySet().stream().sorted().toList());
        long began = System.nanoTime();
        send(request(random, READS.get(through)))
                .ifPresent(answer -> history.reads().add(new Read(through, began, marksIn(answer.body()))));
    }

    private void registerBriefly(Random random) {
        ObjectNode td = aLamp("'registration': {'ttl': 0.3}");
        send(request(random, "/things").POST(HttpRequest.BodyPublishers.ofString(Json.text(td))))
                .ifPresent(done -> history.expiring().add(Samples.id(td)));
    }

    /** Every other batch ends with an operation that only the commit can refuse, after the rest has been written. */
    private void registerTogether(Random random) {
        List<ObjectNode> tds =
                Stream.generate(() -> aLamp("'title': 'Batch'")).limit(3).toList();
        ArrayNode operations =
                Json.array().addAll(tds.stream().map(Samples::putOf).toList());
        if (random.nextBoolean()) {
            operations
                    .addObject()
                    .put("op", "renew")
                    .put("id", Samples.id(tds.get(0)))
                    .put("ifRevision", 0);
        }
        boolean acknowledged = send(request(random, "/batch?atomic=true")
                        .POST(HttpRequest.BodyPublishers.ofString(Json.text(operations))))
                .isPresent();
        history.batches().add(new History.Batch(tds.stream().map(Samples::id).toList(), acknowledged, new HashSet<>()));
    }

    /** Moves to another replica after a while, or when this one fails. */
    private void listen(List<Event> heard, Random random) {
        LongSupplier last =
                () -> heard.isEmpty() ? 0 : heard.get(heard.size() - 1).revision();
        while (last.getAsLong() < lastRevision) {
            ByteArrayOutputStream text = new ByteArrayOutputStream();
            HttpRequest request = request(random, "/events?diff=true&last_event_id=" + last.getAsLong())
                    .build();
            var stream = http.sendAsync(
                    request, HttpResponse.BodyHandlers.ofByteArrayConsumer(bytes -> bytes.ifPresent(text::writeBytes)));
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100 + random.nextInt(900)));
            stream.cancel(true);
            Pattern.compile("event: (.*)\ndata: (.*)\nid: (\\d+)\n\n")
                    .matcher(text.toString(UTF_8))
                    .results()
                    .forEach(event -> heard.add(new Event(
                            Long.parseLong(event.group(3)),
                            event.group(1),
                            Samples.id(Json.parse(event.group(2), 100)),
                            marksIn(event.group(2)))));
        }
    }
}
