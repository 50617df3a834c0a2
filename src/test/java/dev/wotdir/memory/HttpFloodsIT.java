package dev.wotdir.memory;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Flood;
import dev.wotdir.testing.Http2;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.SseClient;
import io.restassured.response.Response;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Clients that make a small server hold memory through HTTP and WebSockets, with a token and without. */
class HttpFloodsIT {
    private static final String[] UPGRADE = {
        "Connection: Upgrade",
        "Upgrade: websocket",
        "Sec-WebSocket-Version: 13",
        "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==",
        "Sec-WebSocket-Protocol: graphql-transport-ws"
    };

    private static SmallServer small;

    @BeforeAll
    static void start() {
        small = new SmallServer(Map.of("WOTDIR_AUTH_PUBLIC_READ", "true"));
    }

    @AfterAll
    static void stop() {
        small.close();
    }

    @AfterEach
    void allMemoryComesBack() {
        small.assertRecovered();
    }

    @Test
    void aBatchOfTheLargestSizeIsStoredAndACrowdOfThemDoesNoHarm() throws IOException {
        String batch = IntStream.range(0, 1000)
                .mapToObj(n -> Json.text(
                        Samples.putOf(aLamp().put("id", "urn:batch:" + n).put("ex:data", "x".repeat(33_000)))))
                .collect(Collectors.joining("\n"));
        SmallServer.retry(
                () -> assertThat(RestClient.body(small.rest.batch("", batch)).findValuesAsText("status"))
                        .hasSize(1000)
                        .allMatch(status -> status.startsWith("20")));

        for (String target : List.of("POST /batch", "POST /batch?atomic=true")) {
            try (Flood flood =
                    small.flood(8).send(small.head(target, true, "Content-Length: " + batch.length()) + batch)) {
                assertThat(flood.statuses().keySet()).isSubsetOf(0, 200, 400, 408, 503);
            }
        }
        small.rest.batch(
                "",
                IntStream.range(0, 1000)
                        .mapToObj(n -> "{'op': 'delete', 'id': 'urn:batch:" + n + "'}")
                        .toArray());
    }

    /** A client's frame, whose mask is zero. */
    private static byte[] frame(int firstByte, byte[] payload) {
        ByteBuffer frame = ByteBuffer.allocate(payload.length + 14).put((byte) firstByte);
        if (payload.length < 126) {
            frame.put((byte) (0x80 | payload.length));
        } else if (payload.length < 1 << 16) {
            frame.put((byte) 0xFE).putShort((short) payload.length);
        } else {
            frame.put((byte) 0xFF).putLong(payload.length);
        }
        return Arrays.copyOf(frame.putInt(0).put(payload).array(), frame.position());
    }

    private static byte[] message(String json) {
        return frame(0x81, json.replace('\'', '"').getBytes(UTF_8));
    }

    private static byte[] repeated(byte[] bytes, int times) {
        return new String(bytes, ISO_8859_1).repeat(times).getBytes(ISO_8859_1);
    }

    private static Flood sockets(int count, boolean withToken) throws IOException {
        Flood flood = small.flood(count).send(small.head("GET /graphql", withToken, UPGRADE));
        assertThat(flood.statuses()).containsKey(101);
        return flood;
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, true"})
    void socketsThatSendTheFirstFragmentOfALargeMessage(boolean withToken, boolean greeting) throws IOException {
        try (Flood flood = sockets(600, withToken)) {
            if (greeting) {
                flood.send(message("{'type': 'connection_init'}"));
            }
            flood.send(frame(0x01, new byte[4_000_000]));
            small.assertServesOthers();
        }
    }

    @Test
    void socketsThatPingAndNeverRead() throws IOException {
        try (Flood flood = sockets(30, false)) {
            flood.send(message("{'type': 'connection_init'}")).send(repeated(frame(0x89, new byte[125]), 100_000));
            small.assertServesOthers();
        }
    }

    @Test
    void socketsThatAskForLargeAnswersAndNeverRead() throws IOException {
        try (Flood flood = sockets(40, true)) {
            flood.send(message("{'type': 'connection_init'}"));
            for (int id = 0; id < 5; id++) {
                flood.send(
                        message("{'type': 'subscribe', 'id': '%d', 'payload': {'query': '{ things { nodes { td } } }'}}"
                                .formatted(id)));
            }
            small.assertServesOthers();
        }
    }

    @Test
    void aSocketCannotAskForCompression() throws IOException {
        try (Socket socket = new Socket(
                InetAddress.getLoopbackAddress(), URI.create(small.server.url()).getPort())) {
            String head = small.head("GET /graphql", false, UPGRADE).strip();
            socket.getOutputStream()
                    .write((head + "\r\nSec-WebSocket-Extensions: permessage-deflate\r\n\r\n").getBytes(UTF_8));
            List<String> answer = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8))
                    .lines()
                    .takeWhile(line -> !line.isEmpty())
                    .toList();

            assertThat(answer.get(0)).contains("101");
            assertThat(answer).noneMatch(line -> line.contains("deflate"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1000, true, /things/urn:test:large",
        "1000, false, /things/urn:test:large",
        "200, true, /things",
        "200, true, /things/urn:test:large?defaults=true",
        "100, true, /search/jsonpath?query=$",
        "100, true, /graphql?query=%7Bthings%7Bnodes%7Btd%7D%7D%7D"
    })
    void clientsThatAskForALargeAnswerAndNeverRead(int clients, boolean withToken, String path) throws IOException {
        double refusals = small.metric("memory_refusals_total");
        try (Flood flood = small.flood(clients).send(small.head("GET " + path, withToken))) {
            assertThat(flood.statuses()).containsKey(200);
            assertThat(small.metric("memory_refusals_total")).isGreaterThan(refusals);
            small.assertServesOthers();
        }
    }

    /** The requests alone fill the share of callers without a token. How they are batched varies from run to run. */
    @RepeatedTest(8)
    void oneOfACrowdThatAsksForALargeThingIsServed() throws IOException {
        try (Flood flood = small.flood(1000).send(small.head("GET /things/" + SmallServer.LARGE, false))) {
            assertThat(flood.statuses()).containsKeys(200, 503);
        }
    }

    @Test
    void subscribersThatNeverReadAreDroppedAndOneThatReadsMissesNothing() throws IOException {
        double dropped = small.metric("clients_dropped_total");
        try (SseClient reader = small.rest.events("/events?diff=true");
                Flood flood = small.flood(60).send(small.head("GET /events?diff=true", true))) {
            assertThat(flood.statuses()).containsOnlyKeys(200);
            for (String id : List.of("urn:test:a", "urn:test:b")) {
                SmallServer.retry(() -> small.rest.put(SmallServer.large(id)));
                assertThat(reader.nextFor(id).data().path("ex:data").asText()).hasSizeGreaterThan(3_700_000);
                SmallServer.retry(() -> small.rest.delete(id));
            }
            await().atMost(Duration.ofSeconds(30)).until(() -> small.metric("clients_dropped_total") > dropped);
        }
    }

    static Stream<String> unfinishedRequests() {
        return Stream.of(
                "GET /" + "a".repeat(250_000),
                "GET / HTTP/1.1\r\n" + "a:b\r\n".repeat(4000),
                "GET /ui/ HTTP/1.1\r\nHost: localhost\r\n\r\nGET / HTTP/1.1\r\n" + "a:b\r\n".repeat(4000),
                "POST /graphql HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n1;"
                        + "a".repeat(250_000) + "\r\n \r\n0\r\n\r\n",
                "GET /events?" + "a&".repeat(100_000) + " HTTP/1.1\r\nHost: localhost\r\n\r\n");
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("unfinishedRequests")
    void clientsThatStopInALongHead(String start) throws IOException {
        try (Flood flood = small.flood(1500)) {
            flood.send(start);
            small.assertServesOthers();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/events", "/q/openapi"})
    void clientsThatPipelineAndNeverRead(String path) throws IOException {
        try (Flood flood = small.flood(20)) {
            flood.send(small.head("GET " + path, false).repeat(50_000));
            small.assertServesOthers();
        }
    }

    @Test
    void aStreamEndsWithItsConnectionAlsoWhenAPipelinedRequestBreaksOff() throws IOException {
        await().until(() -> small.metric("subscribers") == 1); // CoAP's own, which starts with the server
        try (Flood flood = small.flood(5)) {
            flood.send(small.head("GET /events", true) + small.head("POST /things", true, "Content-Length: 9"));
            await().until(() -> small.metric("subscribers") == 1 + 5 * SmallServer.SCALE);
        }
        await().until(() -> small.metric("subscribers") == 1);
    }

    @Test
    void connectionsThatUpgradeToHttp2() throws IOException {
        for (int round = 0; round < 4; round++) {
            try (Flood flood = small.flood(700)) {
                flood.send(small.head(
                        "GET /q/health/live",
                        false,
                        "Connection: Upgrade, HTTP2-Settings",
                        "Upgrade: h2c",
                        "HTTP2-Settings: AAMAAABk"));
                assertThat(flood.statuses()).containsKey(101);
            }
        }
    }

    @Test
    void http2StreamsThatNeverGetAWindowOrThatSendBodiesNobodyReads() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.writeBytes(Http2.PREFACE);
        bytes.writeBytes(Http2.frame(4, 0, 0, new byte[] {0, 4, 0, 0, 0, 0})); // no room for answers
        bytes.writeBytes(Http2.get(1, "/events", false));
        for (int stream = 3; stream < 190; stream += 2) {
            bytes.writeBytes(Http2.get(stream, stream % 4 == 1 ? "/q/openapi" : "/things/" + SmallServer.LARGE, true));
        }
        bytes.writeBytes(repeated(Http2.frame(0, 0, 1, new byte[1]), 60_000));
        try (Flood flood = small.flood(100)) {
            flood.send(bytes.toByteArray());
            small.assertServesOthers();
        }
    }

    @Test
    void bodiesThatComeInChunksOfOneByte() throws IOException {
        try (Flood flood = small.flood(4)) {
            flood.send(
                    small.head("POST /graphql", false, "Transfer-Encoding: chunked") + "1\r\n \r\n".repeat(1_000_000));
            small.assertServesOthers();
        }
    }

    @Test
    void longMemberNamesAreNotKept() {
        for (int i = 0; i < 70; i++) {
            small.rest
                    .sending(Json.object().put(i + "n".repeat(3_000_000), 1).put("query", "{ __typename }"))
                    .post("/graphql")
                    .then()
                    .statusCode(200);
        }
    }

    @Test
    void aCallerWithoutATokenGetsLittle() {
        String swelling = "{\"query\": \"{ __typename }\", \"variables\": {\"a\": [" + "{},".repeat(150_000) + "{}]}}";

        Response anonymous = small.server.rest().sending(aLamp()).body(swelling).post("/graphql");

        assertThat(assertProblem(anonymous, 400)).contains("without a token");
        small.rest.sending(aLamp()).body(swelling).post("/graphql").then().statusCode(200);
    }

    @Test
    void aTdOfTheLargestSizeWithManyPropertiesCanBeReplaced() {
        ObjectNode td = aLamp();
        for (int i = 0; i < 30_000; i++) {
            td.withObjectProperty("properties")
                    .set(
                            "property" + i,
                            json(
                                    "{'type': 'number', 'title': 'Sensor %d', 'forms': [{'href': 'https://gateway.example/sensors/%1$d'}]}"
                                            .formatted(i)));
        }
        assertThat(Json.bytes(td).length).isGreaterThan(3_300_000);

        small.rest.put(td);
        small.rest.put(td.put("title", "Replaced"));
        small.rest.patch(Samples.id(td), json("{'title': 'Patched'}"));
        small.rest.delete(Samples.id(td));
    }
}
