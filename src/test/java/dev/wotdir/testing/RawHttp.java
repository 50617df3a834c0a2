package dev.wotdir.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** HTTP as no well-behaved client would send it. */
public final class RawHttp {
    private RawHttp() {}

    /** Sends a request line and any headers as UTF-8, and returns the whole answer. */
    public static String exchange(String url, String requestLine, String... headers) {
        return send(url, requestLine, "", headers);
    }

    /** The same with a body. */
    public static String send(String url, String requestLine, String body, String... headers) {
        URI address = URI.create(url);
        try (Socket socket = new Socket(address.getHost(), address.getPort())) {
            socket.setSoTimeout(30_000);
            List<String> lines = new ArrayList<>(List.of(requestLine + " HTTP/1.1", "Connection: close"));
            Collections.addAll(lines, headers);
            if (!body.isEmpty()) {
                lines.add("Content-Length: " + body.getBytes(UTF_8).length);
            }
            if (lines.stream().noneMatch(line -> line.startsWith("Host:"))) {
                lines.add("Host: " + address.getAuthority());
            }
            socket.getOutputStream().write((String.join("\r\n", lines) + "\r\n\r\n" + body).getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
