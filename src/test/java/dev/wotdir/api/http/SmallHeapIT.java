package dev.wotdir.api.http;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.wotdir.testing.Concurrently;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.SseClient;
import dev.wotdir.testing.Wotdir;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Clients that send too much, or too slowly, to a server with a 256 MB heap. */
class SmallHeapIT {
    private static Wotdir server;

    @BeforeAll
    static void start() {
        server = Wotdir.empty(
                Map.of(
                        "JAVA_OPTS",
                        "-Xmx256m -XX:+ExitOnOutOfMemoryError",
                        "WOTDIR_REQUEST_TIMEOUT",
                        "4s",
                        "WOTDIR_EVENT_KEEP_ALIVE",
                        "1s",
                        "WOTDIR_MAX_STREAMS",
                        "1"),
                "--trusted-proxies",
                "127.0.0.1");
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @AfterEach
    void othersAreServed() {
        server.rest().put(aLamp());
    }

    private static Socket stalled(String head, int bodyBytes) {
        try {
            Socket socket = new Socket(
                    InetAddress.getLoopbackAddress(), URI.create(server.url()).getPort());
            socket.setSoTimeout(60_000);
            socket.getOutputStream().write(head.getBytes(UTF_8));
            socket.getOutputStream().write(new byte[bodyBytes]);
            return socket;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void clientsThatStallAreRefusedOrTimedOut() throws IOException {
        String head = "POST /things HTTP/1.1\r\nHost: localhost\r\n";
        List<Socket> inBody = Stream.generate(() -> stalled(head + "Content-Length: 4000000\r\n\r\n", 3_999_000))
                .limit(80)
                .toList();
        try (Socket inHead = stalled(head, 0)) {
            othersAreServed();
            Set<String> answers = new HashSet<>();
            for (Socket socket : inBody) {
                try (socket) {
                    answers.add(new String(socket.getInputStream().readNBytes(12), UTF_8));
                }
            }

            assertThat(answers).containsExactlyInAnyOrder("HTTP/1.1 408", "HTTP/1.1 503");
            assertThat(inHead.getInputStream().read()).isEqualTo(-1);
        }
    }

    @Test
    void bodiesPastTheLimitAreRefusedHoweverTheyCome() throws IOException {
        ByteArrayOutputStream bomb = new ByteArrayOutputStream();
        try (OutputStream zip = new GZIPOutputStream(bomb)) {
            for (int i = 0; i < 300; i++) {
                zip.write(new byte[1 << 20]);
            }
        }
        RestClient rest = server.rest();
        Concurrently.run(
                8,
                n -> assertProblem(
                        rest.sending(aLamp())
                                .header("Content-Encoding", "gzip")
                                .body(bomb.toByteArray())
                                .post("/things"),
                        413));
        assertProblem(rest.sending(aLamp()).body(new byte[6 << 20]).post("/things"), 413);
        assertProblem(
                rest.sending(aLamp())
                        .body(new ByteArrayInputStream(new byte[6 << 20]))
                        .post("/things"),
                413);
        assertProblem(
                rest.sending(aLamp())
                        .body("[".repeat(4_000_000).getBytes(UTF_8))
                        .post("/things"),
                400);
    }

    @Test
    void documentsThatSwellWhenParsedTakeTurns() {
        byte[] swelling = ("{\"a\":[" + "{},".repeat(1_300_000) + "{}]}").getBytes(UTF_8);
        Concurrently.run(
                8,
                n -> assertThat(server.rest()
                                .sending(aLamp())
                                .body(swelling)
                                .post("/things")
                                .statusCode())
                        .isIn(400, 503));
    }

    @Test
    void streamsAreCapped() {
        try (SseClient only = server.rest().events("/events")) {
            assertThat(assertProblem(server.rest().request().get("/events"), 503))
                    .contains("streams");
            assertThat(only.block()).isPresent();
        }
        await().until(() -> server.rest().request().head("/events").statusCode() == 200);
    }

    @Test
    void aTrustedProxyIsBelieved() {
        assertThat(server.rest()
                        .request()
                        .headers("X-Forwarded-Host", "proxy.localhost", "X-Forwarded-Proto", "https")
                        .get("/.well-known/wot")
                        .jsonPath()
                        .getString("base"))
                .isEqualTo("https://proxy.localhost/");
    }
}
