package dev.wotdir.outbound;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Named.named;

import dev.wotdir.runtime.Daemons;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A source or a webhook's receiver that breaks its connection. That is the entry's status, and no error of the server. */
class BrokenPeersIT {
    /** What a peer does before it resets the connection. */
    private interface Behaviour {
        void on(Socket connection) throws IOException, InterruptedException;
    }

    private static Wotdir server;

    @BeforeAll
    static void start() {
        server = Wotdir.empty(Map.of("WOTDIR_OUTBOUND_ALLOW", "127.0.0.1/32", "WOTDIR_OUTBOUND_TIMEOUT", "2s"));
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static Behaviour answering(String text) {
        return connection -> {
            connection.getInputStream().readNBytes(1);
            connection.getOutputStream().write(text.getBytes(UTF_8));
            Thread.sleep(200); // a reset would discard what the server has not read
        };
    }

    static List<Named<Behaviour>> peers() {
        return List.of(
                named("resets at once", connection -> {}),
                named("resets without an answer", answering("")),
                named("resets in the head", answering("HTTP/1.1 200 OK\r\nContent-")),
                named("resets in the body", answering("HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\n[")),
                named("resets after an answer", answering("HTTP/1.1 500 Oops\r\nContent-Length: 0\r\n\r\n")),
                named("sends a bad chunk", answering("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\nxyz\r\n")),
                named("answers twice", answering("HTTP/1.1 500 Oops\r\nContent-Length: 0\r\n\r\n".repeat(2))),
                named("speaks no HTTP", answering("SSH-2.0-OpenSSH\r\n\r\n")),
                named("never reads", connection -> Thread.sleep(3000)));
    }

    @ParameterizedTest
    @MethodSource("peers")
    void showsInTheStatusAndNotInTheLog(Behaviour behaviour) throws IOException {
        RestClient rest = server.rest();
        int logged = server.command().warningsAndErrors().length();
        try (ServerSocket peer = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
            Daemons.named("peer").newThread(() -> serve(peer, behaviour)).start();
            String address = "127.0.0.1:" + peer.getLocalPort();
            List<String> entries = List.of(
                    add("/sources", "{'url': 'http://" + address + "'}"),
                    add("/sources", "{'url': 'https://" + address + "'}"),
                    add("/subscriptions", "{'callbackURL': 'http://" + address + "'}"),
                    add("/subscriptions", "{'callbackURL': 'http://" + address + "', 'diff': true}"));
            rest.register(aLamp().put("ex:data", "x".repeat(3_900_000))); // more than a socket takes in one go

            for (String entry : entries) {
                await().atMost(Duration.ofSeconds(30))
                        .untilAsserted(() -> assertThat(
                                        rest.request().get(entry).jsonPath().getString("lastError"))
                                .contains(address));
                accepted(rest.request().delete(entry));
            }
        }
        assertThat(server.command().warningsAndErrors().substring(logged)).isEmpty();
    }

    private static String add(String collection, String entry) {
        return accepted(server.rest().sending(json(entry)).post(collection)).header("Location");
    }

    private static void serve(ServerSocket peer, Behaviour behaviour) {
        while (!peer.isClosed()) {
            try {
                Socket connection = peer.accept();
                Daemons.named("peer")
                        .newThread(() -> reset(connection, behaviour))
                        .start();
            } catch (IOException closed) {
                // The loop ends with the listener.
            }
        }
    }

    private static void reset(Socket connection, Behaviour behaviour) {
        try (connection) {
            connection.setSoLinger(true, 0);
            behaviour.on(connection);
        } catch (IOException | InterruptedException gone) {
            // The server has given up first.
        }
    }
}
