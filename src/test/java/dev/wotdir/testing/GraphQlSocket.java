package dev.wotdir.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A {@code graphql-transport-ws} client that reads no faster than the test asks. */
public final class GraphQlSocket implements AutoCloseable {
    private final BlockingQueue<JsonNode> messages = new LinkedBlockingQueue<>();
    private final WebSocket socket;

    public GraphQlSocket(String url) {
        socket = HttpClient.newHttpClient()
                .newWebSocketBuilder()
                .subprotocols("graphql-transport-ws")
                .buildAsync(URI.create(url.replace("http", "ws") + "/graphql"), new Listener())
                .join();
    }

    /** Sends {@code connection_init} with a payload, and returns the answer. */
    public JsonNode greet(JsonNode payload) {
        send(Json.object().put("type", "connection_init").set("payload", payload));
        return next();
    }

    public static GraphQlSocket subscribed(String url, String query) {
        GraphQlSocket socket = new GraphQlSocket(url);
        assertThat(socket.greet(Json.object()).path("type").asText()).isEqualTo("connection_ack");
        socket.subscribe("1", query);
        return socket;
    }

    /** Runs each of {@code graphql/examples} on the demo Things, and expects data and no error. */
    public static void runExamples(String url) throws IOException {
        try (Stream<Path> files = Files.list(Path.of("graphql/examples"))) {
            assertThat(files.toList()).hasSizeGreaterThan(4).allSatisfy(file -> {
                try (GraphQlSocket socket = subscribed(url, Files.readString(file))) {
                    JsonNode response = socket.next().path("payload");
                    assertThat(response.has("errors")).as("%s", response).isFalse();
                    assertThat(response.path("data")).isNotEmpty().noneMatch(JsonNode::isNull);
                }
            });
        }
    }

    public void subscribe(String id, String query) {
        send(Json.object()
                .put("type", "subscribe")
                .put("id", id)
                .set("payload", Json.object().put("query", query)));
    }

    public void send(JsonNode message) {
        socket.sendText(Json.text(message), true).join();
    }

    /** The next message; the server's closing is one with the member {@code closed}. */
    public JsonNode next() {
        socket.request(1);
        try {
            return Objects.requireNonNull(messages.poll(30, TimeUnit.SECONDS), "no message came");
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    public JsonNode nextEvent() {
        return next().requiredAt("/payload/data/thingEvents");
    }

    @Override
    public void close() {
        socket.abort();
    }

    private final class Listener implements WebSocket.Listener {
        private final StringBuilder text = new StringBuilder();

        @Override
        public void onOpen(WebSocket opened) {}

        @Override
        public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
            text.append(part);
            if (last) {
                messages.add(Json.parse(text.toString(), 1000));
                text.setLength(0);
            } else {
                from.request(1);
            }
            return null;
        }

        @Override
        public CompletionStage<?> onClose(WebSocket from, int code, String reason) {
            messages.add(Json.object().put("closed", code));
            return null;
        }
    }
}
