package dev.wotdir.cli.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.cli.io.Inputs;
import dev.wotdir.json.Json;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.LinkHeader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.io.input.ProxyInputStream;

/** A directory's response. Its body is read either as a stream, or whole by the other methods. */
public final class Reply {
    /** A search result holds TDs inside a few levels of its own. */
    private static final int MAX_NESTING = Inputs.MAX_NESTING + 10;

    private static final int MAX_PROBLEM_BYTES = 1 << 16;

    private final URI url;
    private final HttpURLConnection connection;
    private final int status;
    private Optional<String> text = Optional.empty();

    Reply(URI url, HttpURLConnection connection) throws IOException {
        this.url = url;
        this.connection = connection;
        this.status = connection.getResponseCode();
        if (status < 0) {
            throw new IOException("The response is not HTTP.");
        }
    }

    URI url() {
        return url;
    }

    public int status() {
        return status;
    }

    public boolean isSuccess() {
        return status / 100 == 2;
    }

    public Optional<String> header(String name) {
        return Optional.ofNullable(connection.getHeaderField(name));
    }

    /** The directory's revision, which a wotdir sends with a listing. */
    public Optional<Long> revision() {
        return header("Wotdir-Revision")
                .filter(text -> text.matches("\\d{1,18}"))
                .map(Long::valueOf);
    }

    public boolean hasType(String mediaType) {
        return header("Content-Type").orElse("").startsWith(mediaType);
    }

    /** The address of the next page. */
    Optional<String> next() {
        List<String> links = connection.getHeaderFields().entrySet().stream()
                .filter(header -> "Link".equalsIgnoreCase(header.getKey()))
                .flatMap(header -> header.getValue().stream())
                .toList();
        return LinkHeader.next(links, url);
    }

    /** The caller closes it. Unlike the connection's own stream, it fails if the body ends before its stated length. */
    InputStream body() throws IOException {
        InputStream body = status < 400
                ? connection.getInputStream()
                : Objects.requireNonNullElseGet(connection.getErrorStream(), InputStream::nullInputStream);
        return new ProxyInputStream(body) {
            private long missing = status == 204 || status >= 400 ? 0 : connection.getContentLengthLong();

            @Override
            protected void afterRead(int count) throws IOException {
                if (count < 0 && missing > 0) {
                    throw new EOFException();
                }
                missing -= Math.max(0, count);
            }
        };
    }

    public String text() {
        if (text.isEmpty()) {
            try (InputStream body = body()) {
                text = Optional.of(
                        new String(body.readNBytes(isSuccess() ? Integer.MAX_VALUE : MAX_PROBLEM_BYTES), UTF_8));
            } catch (IOException e) {
                throw new CannotStart("The response from " + Call.withoutQuery(url) + " broke off.", e);
            }
        }
        return text.orElseThrow();
    }

    /** Frees the connection without reading the body. */
    void discard() {
        connection.disconnect();
    }

    /** Reads the body now, which frees the connection for the next request. */
    Reply finished() {
        text();
        return this;
    }

    /** Empty if the body is something else. */
    public Optional<JsonNode> json() {
        try {
            return Optional.of(Json.parse(text(), MAX_NESTING));
        } catch (Refusal notJson) {
            return Optional.empty();
        }
    }

    /** Why the request failed. */
    public String why() {
        return status() / 100 == 3
                ? "it redirects to " + header("Location").orElse("another address") + "."
                : why(status(), json().orElseGet(Json::object));
    }

    /** The reason that some Problem Details give. */
    public static String why(int status, JsonNode problem) {
        List<String> mistakes = problem.path(problem.has("breaking") ? "breaking" : "validationErrors")
                .valueStream()
                .map(mistake -> mistake.path("field").asText() + " "
                        + mistake.path("description").asText())
                .toList();
        return mistakes.size() > 1
                ? String.join("; ", mistakes)
                : problem.path("detail").asText("status " + status);
    }
}
