package dev.wotdir.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.testing.RestClient;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Sends requests to one server, with a token unless that is empty, and keeps the answers as they came. */
record Client(String url, String token) {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final List<String> KEPT_HEADERS =
            List.of("Content-Type", "ETag", "Link", "Location", "Content-Location", "Wotdir-Revision");

    RestClient rest() {
        return new RestClient(url).as(token);
    }

    Answer get(String target) {
        return send(Request.get(target));
    }

    Map<Request, Answer> sendAll(Collection<Request> requests) {
        Map<Request, Answer> answers = new LinkedHashMap<>();
        requests.forEach(request -> answers.put(request, send(request)));
        return answers;
    }

    Answer send(Request request) {
        HttpRequest.Builder builder = HttpRequest.newBuilder(URI.create(url + request.target()))
                .timeout(StoredData.PATIENCE)
                .method(request.method(), HttpRequest.BodyPublishers.ofString(request.body()));
        request.headers().forEach(builder::header);
        if (!token.isEmpty()) {
            builder.header("Authorization", "Bearer " + token);
        }
        try {
            HttpResponse<InputStream> response = HTTP.send(builder.build(), HttpResponse.BodyHandlers.ofInputStream());
            Map<String, String> headers = new TreeMap<>();
            KEPT_HEADERS.forEach(
                    name -> response.headers().firstValue(name).ifPresent(value -> headers.put(name, value)));
            try (InputStream body = response.body()) {
                boolean stream =
                        request.method().equals("GET") && "text/event-stream".equals(headers.get("Content-Type"));
                return new Answer(
                        response.statusCode(), headers, stream ? events(body) : new String(body.readAllBytes(), UTF_8));
            }
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(request.toString(), e);
        }
    }

    /** The blocks with data, until the stream names the newest revision, as a quiet one does with its keep-alive. */
    private String events(InputStream stream) throws IOException {
        String last = "id: " + get("/things?limit=1").headers().get("Wotdir-Revision") + "\n";
        Instant deadline = Instant.now().plusSeconds(30);
        BufferedReader lines = new BufferedReader(new InputStreamReader(stream, UTF_8));
        StringBuilder events = new StringBuilder();
        StringBuilder block = new StringBuilder();
        for (String line = lines.readLine();
                line != null && Instant.now().isBefore(deadline);
                line = lines.readLine()) {
            block.append(line.startsWith(":") ? "" : line + "\n"); // no client sees a comment
            if (line.isEmpty()) {
                if (block.indexOf("data:") >= 0) {
                    events.append(block);
                }
                if (block.indexOf(last) >= 0) {
                    return events.toString();
                }
                block.setLength(0);
            }
        }
        throw new AssertionError("The event stream did not reach " + last + events);
    }
}
