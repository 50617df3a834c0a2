package dev.wotdir.api.http;

import static dev.wotdir.testing.Samples.aLamp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.wotdir.bytes.Bytes;
import dev.wotdir.json.Json;
import dev.wotdir.testing.GraphQlSocket;
import dev.wotdir.testing.Http2;
import dev.wotdir.testing.Wotdir;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A client that leaves before its answer has been sent leaves nothing behind, in the log or in the server. */
class LeavingClientsIT {
    private static Wotdir server;

    @BeforeAll
    static void start() {
        server = Wotdir.empty(Map.of());
        server.rest().register(aLamp());
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/ui/",
                "/q/graphql-ui/graphiql.min.js",
                "/q/openapi",
                "/q/health",
                "/things",
                "/events",
                "/backup"
            })
    void nothingIsLogged(String path) throws IOException {
        assertThat(server.rest().request().head(path).statusCode()).isEqualTo(200);
        int logged = server.command().warningsAndErrors().length();
        byte[] request = ("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n").getBytes(UTF_8);
        byte[] settings = Http2.frame(4, 0, 0, new byte[0]);
        byte[] cancel = Http2.frame(3, 0, 1, new byte[] {0, 0, 0, 8});
        for (int round = 0; round < 40; round++) {
            Duration pause = Duration.ofNanos(5000L * round * round);
            sendAndReset(pause, request);
            sendAndReset(pause, Http2.PREFACE, settings, Http2.get(1, path, true));
            sendAndReset(pause, Http2.PREFACE, settings, Http2.get(1, path, true), cancel);
        }
        // More than the sockets hold, so that it leaves in the middle of a large file.
        sendAndReset(Duration.ofMillis(500), request, request, request, request);

        assertThat(server.rest().ids("")).hasSize(1);
        assertThat(server.command().warningsAndErrors().substring(logged)).isEmpty();
    }

    @Test
    void eventStreamsThatAreStillStartingEndWithTheirConnection() throws IOException {
        ByteArrayOutputStream streams = new ByteArrayOutputStream();
        for (int stream = 1; stream < 20; stream += 2) {
            streams.writeBytes(Http2.get(stream, "/events", true));
        }
        for (int round = 0; round < 300; round++) {
            sendAndReset(
                    Duration.ofNanos(10_000L * round),
                    Http2.PREFACE,
                    Http2.frame(4, 0, 0, new byte[0]),
                    streams.toByteArray());
        }

        assertNoSubscriberIsLeft();
    }

    @Test
    void subscriptionsThatAreStillStartingEndWithTheirSocket() {
        for (int round = 0; round < 100; round++) {
            try (GraphQlSocket socket = new GraphQlSocket(server.url())) {
                socket.greet(Json.object());
                for (int id = 0; id < 50; id++) {
                    socket.subscribe("" + id, "subscription { thingEvents { revision } }");
                    LockSupport.parkNanos(3000L * round);
                    socket.send(Json.object().put("type", "complete").put("id", "" + id));
                }
            }
        }

        assertNoSubscriberIsLeft();
    }

    private static void assertNoSubscriberIsLeft() {
        await().during(Duration.ofSeconds(1))
                .untilAsserted(
                        () -> assertThat(server.rest().metric("subscribers")).isZero());
    }

    private static void sendAndReset(Duration pause, byte[]... parts) throws IOException {
        try (Socket socket = new Socket(
                InetAddress.getLoopbackAddress(), URI.create(server.url()).getPort())) {
            socket.setSoLinger(true, 0);
            socket.getOutputStream().write(Bytes.join(parts));
            LockSupport.parkNanos(pause.toNanos());
        }
    }
}
