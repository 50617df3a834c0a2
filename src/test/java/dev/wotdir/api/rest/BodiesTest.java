package dev.wotdir.api.rest;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.gzip;
import static dev.wotdir.testing.Samples.json;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.RawHttp;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.Response;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bodies as people and programs send them. */
@QuarkusTest
class BodiesTest {
    private final RestClient rest = new RestClient();
    private final ObjectNode lamp = aLamp("'title': 'Küche'");
    private final String path = RestClient.path(Samples.id(lamp));

    private Response put(String type, byte[] body) {
        return rest.request().contentType(type).body(body).put(path);
    }

    private Response putZipped(byte[] body) {
        return rest.sending(lamp).header("Content-Encoding", "gzip").body(body).put(path);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x-UTF-16LE-BOM | application/td+json
            UTF-16         | application/ld+json; charset=utf-16
            UTF-16LE       | application/json
            windows-1252   | Application/TD+JSON; Charset="windows-1252"
            """)
    void aFileGivesTheSameTdHoweverItWasSaved(String encoding, String type) {
        put(type, lamp.toPrettyString().replace("\n", "\r\n").getBytes(Charset.forName(encoding)))
                .then()
                .statusCode(201);

        assertThat(Samples.asSent(rest.get(Samples.id(lamp)))).isEqualTo(Samples.asSent(lamp));
    }

    @Test
    void aCodePageIsNeverGuessed() {
        assertThat(assertProblem(put("application/json", Json.text(lamp).getBytes(ISO_8859_1)), 400))
                .contains("UTF-8");
    }

    @Test
    void anotherTypeIsToldTheRightOne() {
        assertThat(assertProblem(put("text/plain", Json.bytes(lamp)), 415)).contains("application/td+json");
        assertThat(assertProblem(
                        rest.sending(lamp)
                                .contentType("application/json-patch+json")
                                .patch(path),
                        415))
                .contains("application/merge-patch+json");
        assertProblem(rest.sending(lamp).header("Content-Encoding", "br").put(path), 415);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "null", "7", "{", "{} {}"})
    void whatIsNoObjectIsRefused(String body) {
        assertProblem(put("application/json", body.getBytes(UTF_8)), 400);
    }

    @Test
    void gzipWorksBothWays() throws IOException {
        putZipped(gzip(Json.bytes(lamp))).then().statusCode(201);

        for (String target : List.of(path, "/things")) {
            Response zipped = rest.request().get(target);
            assertThat(zipped.header("Content-Encoding")).isEqualTo("gzip");
            assertThat(RestClient.body(zipped).findValuesAsText("title")).contains("Küche");
        }
        assertThat(assertProblem(putZipped(Json.bytes(lamp)), 400)).contains("gzip");
    }

    @Test
    void aBodyMayHave4MiBAfterDecompression() throws IOException {
        int room = (4 << 20) - Json.bytes(lamp.put("description", "")).length;
        byte[] tooLarge = Json.bytes(lamp.put("description", "x".repeat(room + 1)));

        assertThat(RawHttp.exchange(
                        rest.url(), "PUT " + path, "Expect: 100-continue", "Content-Length: " + tooLarge.length))
                .startsWith("HTTP/1.1 413")
                .contains("4194304 bytes");
        assertProblem(
                rest.sending(lamp).body(new ByteArrayInputStream(tooLarge)).put(path), 413);
        assertProblem(putZipped(gzip(tooLarge)), 413);

        rest.put(lamp.put("description", "x".repeat(room)));
        assertProblem(rest.sending(json("{'more': 1}")).patch(path), 413);
        rest.delete(Samples.id(lamp));
    }

    @Test
    void aBodyThatNobodyReadsDoesNotBlockTheConnection() {
        HttpClient http =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        HttpRequest request = HttpRequest.newBuilder(URI.create(rest.url() + "/nothing"))
                .timeout(Duration.ofSeconds(20))
                .PUT(HttpRequest.BodyPublishers.ofByteArray(new byte[300_000]))
                .build();

        assertThat(Stream.generate(() -> http.sendAsync(request, HttpResponse.BodyHandlers.discarding())
                                .join()
                                .statusCode())
                        .limit(3))
                .containsExactly(404, 404, 404);
    }
}
