package dev.wotdir.api.http;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.RawHttp;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.SseClient;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of HTTP and of Server-Sent Events that other people's clients and caches rely on. */
@QuarkusTest
class HttpRulesTest {
    private static final String THING = "/things/urn:demo:gateway";
    private static final String GZIP = "Accept-Encoding: gzip";

    private final RestClient rest = new RestClient();

    /** The status as {@code :status} and the headers, with their names in lower case. */
    private Map<String, String> head(String requestLine, String... headers) {
        List<String> lines = RawHttp.exchange(rest.url(), requestLine, headers)
                .split("\r\n\r\n", 2)[0]
                .lines()
                .toList();
        Map<String, String> head = new TreeMap<>(Map.of(":status", lines.get(0).split(" ", 3)[1]));
        lines.stream()
                .skip(1)
                .map(line -> line.split(": ", 2))
                .forEach(pair ->
                        head.merge(pair[0].toLowerCase(Locale.ROOT), pair[1], (first, more) -> first + "," + more));
        return head;
    }

    @ParameterizedTest
    @ValueSource(strings = {THING, "/things?type=saref:Meter", "/.well-known/wot"})
    void aGzippedAnswerHasAStrongTagOfItsOwnAndBothTagsMatch(String path) {
        String plain = head("GET " + path).get("etag");
        Map<String, String> zipped = head("GET " + path, GZIP);

        assertThat(zipped).containsEntry("content-encoding", "gzip");
        assertThat(zipped.get("etag")).startsWith("\"").isNotEqualTo(plain);
        for (String tag : List.of(plain, zipped.get("etag"))) {
            assertThat(head("GET " + path, GZIP, "If-None-Match: " + tag))
                    .containsEntry(":status", "304")
                    .containsEntry("etag", tag);
            assertThat(head("GET " + path, GZIP, "If-Match: " + tag)).containsEntry(":status", "200");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                THING,
                "/things?limit=1",
                "/things/urn:none",
                "/graphql?query=%7B__typename%7D",
                "/graphql/schema.graphql",
                "/q/openapi",
                "/ui",
                "/ui/app.js",
                "/q/graphql-ui/"
            })
    void headHasTheHeadersOfGetWhateverCodingIsAccepted(String path) {
        for (String accepted : List.of("gzip", "identity", "gzip;q=0", "*", "br, deflate", "deflate, gzip;q=0.5")) {
            Map<String, String> get = head("GET " + path, "Accept-Encoding: " + accepted);
            Map<String, String> head = head("HEAD " + path, "Accept-Encoding: " + accepted);
            get.keySet().removeAll(Set.of("date", "transfer-encoding"));
            head.remove("date");
            if (!head.containsKey("content-length")) {
                get.remove("content-length"); // HEAD may leave out what only the body tells
            }

            assertThat(head).as(accepted).isEqualTo(get);
        }
    }

    @Test
    void aRequestThatCannotBeDecodedGetsProblemDetails() {
        Map.of(
                        414, RawHttp.exchange(rest.url(), "GET /" + "a".repeat(256 << 10)),
                        431, RawHttp.exchange(rest.url(), "GET /things", "X: " + "a".repeat(20 << 10)),
                        400, RawHttp.exchange(rest.url(), "GET /things", "No Name: a"))
                .forEach((status, answer) -> {
                    assertThat(answer).matches("(?s)HTTP/1.. " + status + " .*application/problem\\+json.*");
                    assertThat(Json.parse(answer.split("\r\n\r\n", 2)[1], 5)
                                    .path("status")
                                    .asInt())
                            .isEqualTo(status);
                });
    }

    @Test
    void everyAnswerVariesByOriginOnceOneIsListed() {
        assertThat(head("GET " + THING).get("vary")).contains("Origin");
        assertThat(head("GET " + THING, "Origin: https://page.example").get("vary"))
                .contains("Origin");
    }

    @Test
    void aSearchHasExactlyOneQuery() {
        assertProblem(rest.request().get("/search/sparql?query=ASK%7B%7D&query=ASK%7B%7D"), 400);
        assertProblem(rest.request().get("/search/jsonpath?query=$&query=$"), 400);
        assertProblem(
                rest.request()
                        .contentType("application/sparql-query")
                        .body("ASK {}".getBytes(UTF_8))
                        .post("/search/sparql?query=ASK%7B%7D"),
                400);
    }

    @Test
    void anUnescapedPlusStaysOneInASchemeOrAnId() {
        ObjectNode td = aLamp(
                "'id': 'urn:meter+1', 'forms': [{'href': 'modbus+tcp://meter.example/1', 'op': 'readallproperties'}]");
        try (SseClient events = rest.events("/events?id=urn:meter+1")) {
            rest.put(td);

            assertThat(events.next().thingId()).isEqualTo("urn:meter+1");
            assertThat(rest.ids("protocol=modbus+tcp")).contains("urn:meter+1");
        }
        rest.delete("urn:meter+1");
    }

    @Test
    void noBlankLineFollowsACommentInAnEventStream() throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create(rest.url() + "/events?id=urn:none"))
                .version(HttpClient.Version.HTTP_1_1)
                .build();
        try (Stream<String> lines = HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.ofLines())
                .body()) {
            assertThat(lines.limit(7).collect(Collectors.joining("\n")))
                    .startsWith(": watching\n: keep-alive\n")
                    .doesNotContainPattern("(?m)^:.*\n\n");
        }
    }
}
