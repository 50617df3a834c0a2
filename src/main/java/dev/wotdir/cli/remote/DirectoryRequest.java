package dev.wotdir.cli.remote;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One HTTP request. It uses {@link HttpURLConnection}, since starting and ending the JDK's newer client would double the
 * time of a short command. It repeats a request once if the connection ends before any response, so every request
 * has to be safe to repeat.
 */
public final class DirectoryRequest {
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);

    /** For the start of a response, and for each pause within it. */
    private static final Duration READ_TIMEOUT = Duration.ofMinutes(2);

    private final URI url;
    private final Map<String, String> headers = new LinkedHashMap<>(Map.of("Accept", "*/*"));
    private String method = "GET";
    private byte @Nullable [] body;

    DirectoryRequest(String url) {
        this.url = URI.create(url);
    }

    public DirectoryRequest header(String name, String value) {
        headers.put(name, value);
        return this;
    }

    public DirectoryRequest method(String name) {
        method = name;
        return this;
    }

    public DirectoryRequest method(String name, String mediaType, byte[] content) {
        body = content;
        return method(name).header("Content-Type", mediaType);
    }

    /** Returns once the response has begun. */
    Reply send() throws IOException {
        HttpURLConnection connection = connection();
        connection.setReadTimeout((int) READ_TIMEOUT.toMillis());
        if (body != null) {
            connection.setDoOutput(true);
            try (OutputStream out = connection.getOutputStream()) {
                out.write(body);
            }
        }
        return new Reply(url, connection);
    }

    /** Sends a body of any length, and waits for the response without a time limit. */
    Reply send(InputStream content) throws IOException {
        HttpURLConnection connection = connection();
        connection.setDoOutput(true);
        connection.setChunkedStreamingMode(1 << 16);
        // Closing it after a failed read would tell the directory that the body is complete.
        OutputStream out = connection.getOutputStream();
        content.transferTo(out);
        out.close();
        return new Reply(url, connection);
    }

    private HttpURLConnection connection() throws IOException {
        HttpURLConnection connection = (HttpURLConnection) url.toURL().openConnection();
        connection.setRequestMethod(method);
        connection.setInstanceFollowRedirects(false);
        connection.setConnectTimeout((int) CONNECT_TIMEOUT.toMillis());
        headers.forEach(connection::setRequestProperty);
        return connection;
    }
}
