package dev.wotdir.search;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Wotdir;
import io.restassured.response.Response;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Queries that would run for ever or fill the heap, on a server with little of either. */
class CostlyQueriesIT {
    private static final String BACKTRACKING = "^(.*a){40}$";
    private static final String CROSS_PRODUCT = "{ ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }";

    private static final String CROSS_PRODUCT_OF_IDS =
            "{ ?a td:b ?u . ?b td:b ?v . ?c td:b ?w . ?d td:b ?x . ?e td:b ?y . ?f td:b ?z }";
    private static Wotdir server;

    @BeforeAll
    static void start() {
        server = Wotdir.empty(
                Map.of(
                        "JAVA_OPTS",
                        "-Xmx256m -XX:+ExitOnOutOfMemoryError",
                        "WOTDIR_SEARCH_TIMEOUT",
                        "2s",
                        "WOTDIR_SPARQL",
                        "eager"),
                "--demo");
        String deep = "{'a': 1, 'b': ".repeat(95) + "1" + "}".repeat(95);
        server.rest().put(aLamp("'description': '" + "a".repeat(100) + "!', 'deep': " + deep));
        await().atMost(Duration.ofMinutes(1))
                .until(() -> server.rest().search("sparql", "ASK {}").statusCode() == 200);
        await().atMost(Duration.ofMinutes(1))
                .until(() -> server.rest().search("xpath", "1").statusCode() == 200);
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static String doubling(String step) {
        return IntStream.range(0, 40)
                .mapToObj(n -> "BIND (" + step.formatted(n) + " AS ?v" + (n + 1) + ")")
                .collect(Collectors.joining(" "));
    }

    static Stream<String> costly() {
        return Stream.of(
                "sparql SELECT (count(*) AS ?n) " + CROSS_PRODUCT,
                "sparql SELECT * " + CROSS_PRODUCT,
                "sparql SELECT (count(*) AS ?n) " + CROSS_PRODUCT_OF_IDS,
                "sparql SELECT ?a ?b ?c ?d ?e ?f (count(*) AS ?n) " + CROSS_PRODUCT_OF_IDS
                        + " GROUP BY ?a ?b ?c ?d ?e ?f",
                "sparql SELECT DISTINCT ?a ?b ?c ?d ?e ?f " + CROSS_PRODUCT_OF_IDS,
                "sparql SELECT * " + CROSS_PRODUCT + " ORDER BY ?i",
                "sparql ASK { ?s td:description ?d FILTER regex(?d, '" + BACKTRACKING + "') }",
                "sparql ASK { FILTER regex('y', '" + "(|)".repeat(60) + "x') }",
                "sparql SELECT ?v40 { BIND ('aa' AS ?v0) " + doubling("concat(?v%1$d, ?v%1$d)") + " }",
                "sparql SELECT ?v40 { BIND (99 AS ?v0) " + doubling("?v%1$d * ?v%1$d") + " }",
                "xpath 1 to 1000000000",
                "xpath count(for $a in //*, $b in //*, $c in //* return 1)",
                "xpath *[matches(description, '" + BACKTRACKING + "')]",
                "jsonpath $..*..*..*..*",
                "jsonpath $[?search(@.description, '" + BACKTRACKING + "')]",
                "jayway $..*..*..*..*",
                "jayway $[?(@.description =~ /" + BACKTRACKING + "/)]");
    }

    private static Duration cpuTime(Wotdir of) {
        return of.command().process().info().totalCpuDuration().orElseThrow();
    }

    private static void awaitIdle(Wotdir of) {
        AtomicReference<Duration> last = new AtomicReference<>(cpuTime(of));
        await().pollInterval(Duration.ofMillis(300))
                .atMost(Duration.ofSeconds(20))
                .until(() -> cpuTime(of).minus(last.getAndSet(cpuTime(of))).toMillis() < 60);
    }

    @ParameterizedTest
    @MethodSource("costly")
    void isStoppedWhileOthersAreServed(String languageAndQuery) {
        String[] parts = languageAndQuery.split(" ", 2);
        RestClient rest = server.rest();
        String route = parts[0].equals("jayway") ? "jsonpath?dialect=jayway&" : parts[0] + "?";
        CompletableFuture<Response> costly = CompletableFuture.supplyAsync(
                () -> rest.request().get("/search/" + route + "query=" + RestClient.escape(parts[1])),
                work -> new Thread(work).start());

        assertThat(rest.found("jsonpath", "$[0].id")).hasSize(1);
        assertThat(assertProblem(costly.join(), 400))
                .containsPattern("stopped after|memory|larger than|more than|too ");
        awaitIdle(server);
    }

    @Test
    void stopsWhenItsClientLeaves() throws IOException {
        try (Wotdir patient = Wotdir.empty(Map.of("WOTDIR_SEARCH_TIMEOUT", "1h"), "--demo")) {
            patient.rest().select("SELECT * {}");

            awaitIdle(patient);
            URI url = URI.create(patient.url());
            try (Socket client = new Socket(url.getHost(), url.getPort())) {
                String query = RestClient.escape("SELECT (count(*) AS ?n) " + CROSS_PRODUCT);
                Duration before = cpuTime(patient);
                client.getOutputStream()
                        .write(("GET /search/sparql?query=" + query + " HTTP/1.1\r\nHost: localhost\r\n\r\n")
                                .getBytes(UTF_8));
                await().until(() -> cpuTime(patient).minus(before).toMillis() > 500);
            }
            awaitIdle(patient);
        }
    }
}
