package dev.wotdir.cli.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.backup.Backups;
import dev.wotdir.cli.io.LocalModels;
import dev.wotdir.json.DocumentStream;
import dev.wotdir.json.Json;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.LinkHeader;
import dev.wotdir.outbound.Pager;
import dev.wotdir.outbound.RetryAfter;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.model.ModelNames;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.uri.Percent;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A directory, ours or any other, as the client commands reach it. */
public final class RemoteDirectory {
    private static final int MAX_ATTEMPTS = 20;
    private static final Duration MAX_WAIT = Duration.ofMinutes(5);
    private static final int MAX_DOCUMENT_LENGTH = 64 << 20;

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(10))
            .build();
    private final String base;
    private final Optional<String> token;

    /** Names the namespace in each request for Things; empty for none. */
    private String query = "";

    /** {@code url} is the directory's base URL, or the URL of its {@code /things} or of its TD. */
    public RemoteDirectory(String url, Optional<String> token) {
        try {
            this.base = Call.url(url).toString().replaceFirst("(/things|/\\.well-known/wot)?/*$", "");
        } catch (Refusal e) {
            throw new CannotStart("A directory's address looks like http://localhost:8080.", e);
        }
        this.token = token.map(String::strip);
        if (this.token.isPresent() && !this.token.get().matches("\\p{Graph}+")) {
            throw new CannotStart("The token holds characters that no token has.");
        }
    }

    /**
     * From now on, reads and writes the Things of one namespace. It first asks for the namespace, since a directory that
     * has none would ignore the name, and list or register elsewhere. A 403 decides nothing: the token may only write.
     */
    public RemoteDirectory in(Optional<String> namespace) {
        namespace.ifPresent(name -> {
            try {
                query = "?namespace=" + NamespaceName.parse(name);
            } catch (Refusal malformed) {
                throw new CannotStart(malformed.getMessage(), malformed);
            }
            HttpResponse<byte[]> response =
                    send(request(base + "/namespaces/" + name), HttpResponse.BodyHandlers.ofByteArray());
            if (response.statusCode() == 404) {
                throw new CannotStart(base + " has no namespace '" + name + "'.");
            }
        });
        return this;
    }

    /** Registers a TD. Returns the reason if the directory refused it. */
    Optional<String> put(String id, byte[] td) {
        return put("/things/" + Percent.encode(id) + query, MediaTypes.TD, td);
    }

    /** The same for a Thing Model or an SDF file. */
    Optional<String> putModel(LocalModels.ModelFile file, boolean compatible) {
        String parameters = Stream.concat(
                        file.url().map(url -> "url=" + Percent.encode(url)).stream(),
                        Stream.of("compatible=true").filter(any -> compatible))
                .collect(Collectors.joining("&"));
        return put(
                ModelNames.PATH + Percent.encode(file.name()) + (parameters.isEmpty() ? "" : "?" + parameters),
                file.isSdf() ? DocumentKind.SDF_TYPE : "application/tm+json",
                file.text().getBytes(UTF_8));
    }

    private Optional<String> put(String path, String mediaType, byte[] document) {
        HttpResponse<byte[]> response = send(
                request(base + path)
                        .header("Content-Type", mediaType)
                        .PUT(HttpRequest.BodyPublishers.ofByteArray(document)),
                HttpResponse.BodyHandlers.ofByteArray());
        return response.statusCode() / 100 == 2
                ? Optional.empty()
                : Optional.of(why(response.statusCode(), response.body()));
    }

    /** Whether it has {@code POST /batch}, which the standard does not. */
    boolean takesBatches() {
        return putAll(List.of()).isPresent();
    }

    /** Registers TDs as one batch, and returns its entry for each. Empty if the batch as a whole was not taken. */
    Optional<List<JsonNode>> putAll(List<byte[]> tds) {
        ByteArrayOutputStream lines = new ByteArrayOutputStream();
        for (byte[] td : tds) {
            lines.writeBytes("{\"op\":\"put\",\"td\":".getBytes(UTF_8));
            lines.writeBytes(td);
            lines.writeBytes("}\n".getBytes(UTF_8));
        }
        HttpResponse<byte[]> response = send(
                request(base + "/batch" + query)
                        .header("Content-Type", MediaTypes.JSON_LINES)
                        .POST(HttpRequest.BodyPublishers.ofByteArray(lines.toByteArray())),
                HttpResponse.BodyHandlers.ofByteArray());
        return json(response.body())
                .filter(entries -> response.statusCode() == 200 && entries.isArray() && entries.size() == tds.size())
                .map(Json::oneOrMany);
    }

    /** Hands over the text of every Thing, page by page, as it arrives. */
    public void list(Consumer<String> each) {
        try {
            new Pager(this::page, bytes -> {}, (url, td) -> each.accept(td)).read(page(base + "/things" + query));
        } catch (Refusal e) {
            throw new CannotStart("The listing of " + base + " is not complete: " + e.getMessage(), e);
        }
    }

    private Pager.Page page(String url) {
        String accept = "application/ld+json, application/td+json, application/json";
        HttpRequest.Builder request = request(Call.url(url).toString()).header("Accept", accept);
        return new StreamedPage(send(request, HttpResponse.BodyHandlers.ofInputStream()), base);
    }

    private record StreamedPage(HttpResponse<InputStream> response, String base) implements Pager.Page {
        @Override
        public URI url() {
            return response.uri();
        }

        @Override
        public Optional<String> next() {
            return LinkHeader.next(response.headers().allValues("Link"), response.uri());
        }

        @Override
        public void forEachDocument(Consumer<String> text) {
            try (InputStream body = response.body()) {
                if (response.statusCode() != 200) {
                    throw new CannotStart(
                            base + " cannot be listed: " + why(response.statusCode(), body.readNBytes(1 << 16)));
                }
                DocumentStream tds = new DocumentStream(body, Optional.empty(), false, MAX_DOCUMENT_LENGTH);
                for (var td = tds.next(); td.isPresent(); td = tds.next()) {
                    text.accept(td.get().text());
                }
            } catch (IOException e) {
                throw new CannotStart("The listing of " + base + " broke off, so it is not complete.", e);
            }
        }
    }

    /** A backup as it arrives, however long that takes. The caller closes it. */
    public InputStream backup() throws IOException {
        HttpResponse<InputStream> response = send(request(base + "/backup"), HttpResponse.BodyHandlers.ofInputStream());
        if (response.statusCode() == 200) {
            return response.body();
        }
        try (InputStream body = response.body()) {
            throw new CannotStart(base + " gave no backup: " + why(response.statusCode(), body.readNBytes(1 << 16)));
        }
    }

    /**
     * Uploads a backup, without a timeout or a retry, and returns the restored counts. The JDK's client reads no
     * response until it has sent everything, so an empty request goes first. A directory that is ready answers that
     * with 400; any other status says why it would refuse.
     */
    public JsonNode restore(InputStream backup) {
        HttpResponse<byte[]> response = send(
                request(base + "/restore").POST(HttpRequest.BodyPublishers.noBody()),
                HttpResponse.BodyHandlers.ofByteArray());
        if (response.statusCode() == 400) {
            response = upload(backup);
        }
        if (response.statusCode() != 200) {
            throw new CannotStart("The restore at " + base + " failed: " + why(response.statusCode(), response.body()));
        }
        return json(response.body())
                .filter(counts -> counts.has("things"))
                .orElseThrow(() -> new CannotStart(base + " does not answer as a wotdir directory does."));
    }

    private HttpResponse<byte[]> upload(InputStream backup) {
        HttpRequest request = untimed(base + "/restore")
                .header("Content-Type", Backups.MEDIA_TYPE)
                .POST(HttpRequest.BodyPublishers.ofInputStream(() -> backup))
                .build();
        try {
            return http.send(request, HttpResponse.BodyHandlers.ofByteArray());
        } catch (IOException e) {
            String outcome = "so that directory holds either all of the backup or nothing.";
            throw new CannotStart("The upload to " + base + " broke off, " + outcome, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CannotStart("The command was interrupted.", e);
        }
    }

    /** The time limit is for the start of the answer. */
    private HttpRequest.Builder request(String url) {
        return untimed(url).timeout(Duration.ofMinutes(2));
    }

    /** The token is sent only to this directory, even if a link points elsewhere. */
    private HttpRequest.Builder untimed(String url) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url));
        token.filter(any -> url.startsWith(base + "/"))
                .ifPresent(value -> request.header("Authorization", "Bearer " + value));
        return request;
    }

    /** Retries after a 429 or 503, waiting as long as the directory asks. */
    private <T> HttpResponse<T> send(HttpRequest.Builder request, HttpResponse.BodyHandler<T> body) {
        try {
            for (int attempt = 1; ; attempt++) {
                HttpResponse<T> response = http.send(request.build(), body);
                if (response.statusCode() == 401) {
                    throw new CannotStart(base + " needs a valid token; give one with --token or WOTDIR_TOKEN.");
                }
                if ((response.statusCode() != 429 && response.statusCode() != 503) || attempt == MAX_ATTEMPTS) {
                    return response;
                }
                Duration wait = response.headers()
                        .firstValue("Retry-After")
                        .flatMap(RetryAfter::parse)
                        .orElse(Duration.ofSeconds(1));
                Thread.sleep(Collections.min(List.of(wait, MAX_WAIT)).toMillis());
            }
        } catch (IOException e) {
            throw new CannotStart(base + " cannot be reached.", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CannotStart("The command was interrupted.", e);
        }
    }

    private static Optional<JsonNode> json(byte[] body) {
        try {
            return Optional.of(Json.parse(new String(body, UTF_8), 10));
        } catch (Refusal notJson) {
            return Optional.empty();
        }
    }

    private static String why(int status, byte[] body) {
        return why(status, json(body).orElseGet(Json::object));
    }

    /** The reason that some Problem Details give. */
    static String why(int status, JsonNode problem) {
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
