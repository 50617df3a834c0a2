package dev.wotdir.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.wotdir.json.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** Reads a stream of Server-Sent Events, no faster than the test asks for them. */
public final class SseClient implements AutoCloseable {
    /** A block of the stream; what it lacks is empty. */
    public record Event(String name, String id, JsonNode data) {
        public long revision() {
            return Long.parseLong(id);
        }

        public String thingId() {
            return Samples.id(data);
        }
    }

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final InputStream stream;
    private final BufferedReader lines;

    SseClient(String url, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url)).timeout(PATIENCE);
        HttpResponse<InputStream> response = HTTP.sendAsync(
                        (headers.length == 0 ? request : request.headers(headers)).build(),
                        HttpResponse.BodyHandlers.ofInputStream())
                .join();
        assertThat(response.statusCode()).isEqualTo(200);
        assertThat(response.headers().firstValue("Content-Type")).contains("text/event-stream");
        stream = response.body();
        lines = new BufferedReader(new InputStreamReader(stream, UTF_8));
    }

    /** The next block that has an id; none when the server has ended the stream. */
    public Optional<Event> block() {
        return CompletableFuture.supplyAsync(this::readBlock, READERS)
                .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join();
    }

    private static final Executor READERS = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work);
        thread.setDaemon(true);
        return thread;
    });

    private Optional<Event> readBlock() {
        Map<String, String> fields = new HashMap<>();
        try {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (line.isEmpty() && fields.containsKey("id")) {
                    JsonNode data = fields.containsKey("data")
                            ? Json.parse(fields.get("data"), 1000)
                            : MissingNode.getInstance();
                    return Optional.of(new Event(fields.getOrDefault("event", ""), fields.get("id"), data));
                }
                String[] field = line.split(": ", 2);
                fields.put(field[0], field[field.length - 1]);
            }
            return Optional.empty();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Event next() {
        return next(event -> true);
    }

    public Event nextFor(String thingId) {
        return next(event -> event.thingId().equals(thingId));
    }

    private Event next(Predicate<Event> wanted) {
        while (true) {
            Event event = block().orElseThrow(() -> new AssertionError("The event stream ended."));
            if (!event.data().isMissingNode() && wanted.test(event)) {
                return event;
            }
        }
    }

    @Override
    public void close() {
        try {
            stream.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
