package dev.wotdir.cli.remote;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.RetryAfter;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.uri.Percent;
import dev.wotdir.uri.References;
import java.io.IOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * A directory, ours or any other, as the commands reach it. A directory that cannot be reached, or that refuses the
 * token, is a {@link CannotStart}.
 */
public final class RemoteDirectory {
    public static final String DEFAULT_URL = "http://localhost:8080";

    /** How often a request is sent if the response is 429 or 503, and the longest pause in between. */
    private record Retries(int attempts, Duration maxPause) {
        static final Retries FEW = new Retries(2, Duration.ofSeconds(2));
        static final Retries MANY = new Retries(20, Duration.ofMinutes(5));
    }

    private final String base;
    private final Optional<String> token;
    private Optional<NamespaceName> namespace = Optional.empty();
    private Retries retries = Retries.FEW;

    /** {@code url} is the directory's base URL, or the URL of its {@code /things} or of its TD. */
    public RemoteDirectory(String url, Optional<String> token) {
        try {
            this.base = Call.url(url).toString().replaceFirst("(/things|/\\.well-known/wot)?/*$", "");
        } catch (Refusal e) {
            throw new CannotStart("A directory's address looks like http://localhost:8080.", e);
        }
        this.token = token.map(String::strip).filter(value -> !value.isEmpty());
        if (this.token.isPresent() && !this.token.get().matches("\\p{Graph}+")) {
            throw new CannotStart("The token holds characters that no token has.");
        }
    }

    /** From now on, waits out an overload or an outage of the database. For long jobs that no person waits for. */
    public RemoteDirectory patient() {
        retries = Retries.MANY;
        return this;
    }

    /**
     * From now on, reads and writes the Things of one namespace. It first asks for the namespace, since a directory that
     * has none would ignore the name, and list or register elsewhere. A 403 decides nothing: the token may only write.
     */
    public RemoteDirectory in(Optional<String> name) {
        try {
            namespace = name.map(NamespaceName::parse);
        } catch (Refusal malformed) {
            throw new CannotStart(malformed.getMessage(), malformed);
        }
        if (name.isPresent()
                && send(request(base + "/namespaces/" + name.get())).status() == 404) {
            throw new CannotStart(base + " has no namespace '" + name.get() + "'.");
        }
        return this;
    }

    public String base() {
        return base;
    }

    public boolean hasToken() {
        return token.isPresent();
    }

    /** An id such as {@code ..} would name another resource than a Thing. */
    public static String pathOf(String id) {
        if (References.scheme(id).isEmpty()) {
            throw new CannotStart(Refusal.quote(id) + " is not an id: an id is a URI, such as urn:example:lamp.");
        }
        return "/things/" + Percent.encode(id);
    }

    /** The URL of a path that is about Things, within the namespace if one is named. */
    public String urlOf(String path) {
        return new Query().with("namespace", namespace).on(base + path);
    }

    public Reply get(String path) {
        return send(request(urlOf(path)));
    }

    /** The directory's latest revision, if it has revisions. */
    Optional<Long> revision() {
        return get("/things?limit=1").revision();
    }

    /** The directory's own TD. */
    public Reply description() {
        return send(request(base + "/.well-known/wot"));
    }

    /** A page and those that follow it. Each is requested only when it is needed, and none twice. */
    Stream<Reply> pages(Reply first, Function<String, Reply> fetch) {
        Set<String> asked = new HashSet<>(Set.of(first.url().toString()));
        return Stream.iterate(
                        Optional.of(first),
                        Optional::isPresent,
                        page -> page.flatMap(Reply::next)
                                .map(this::checked)
                                .filter(asked::add)
                                .map(fetch))
                .map(Optional::orElseThrow);
    }

    private String checked(String link) {
        try {
            return Call.url(link).toString();
        } catch (Refusal malformed) {
            throw new CannotStart("The link to the next page from " + base + " is not a URL.", malformed);
        }
    }

    /** The items of an array that comes in pages. */
    public Stream<JsonNode> items(Reply first) {
        return pages(first, url -> send(request(url)))
                .flatMap(page -> json(page).valueStream());
    }

    /** The body of a successful response. Any other is an error with the directory's reason. */
    public JsonNode json(Reply reply) {
        if (!reply.isSuccess()) {
            throw failure(reply);
        }
        return reply.json().orElseThrow(this::notADirectory);
    }

    /** A directory's own sentence about the request is passed on as it is. */
    public CannotStart failure(Reply reply) {
        boolean explained =
                reply.json().filter(problem -> problem.has("detail")).isPresent();
        return new CannotStart(
                explained && reply.status() < 500
                        ? reply.why()
                        : "The request for " + Call.withoutQuery(reply.url()) + " failed: " + reply.why());
    }

    public CannotStart notADirectory() {
        return new CannotStart(base + " does not answer as a Thing Description Directory does.");
    }

    /** The token is sent only to this directory, even if a link points elsewhere. */
    public DirectoryRequest request(String url) {
        DirectoryRequest request = new DirectoryRequest(url);
        token.filter(any -> url.startsWith(base + "/"))
                .ifPresent(value -> request.header("Authorization", "Bearer " + value));
        return request;
    }

    public Reply send(DirectoryRequest request) {
        return open(request).finished();
    }

    /** The same without a retry, and a 401 is returned like any other response. */
    public Reply sendOnce(DirectoryRequest request) {
        try {
            return request.send().finished();
        } catch (IOException e) {
            throw unreachable(e);
        }
    }

    /** Returns once the response has begun. */
    Reply open(DirectoryRequest request) {
        try {
            return tryOpen(request);
        } catch (IOException e) {
            throw unreachable(e);
        }
    }

    /** The same for a caller that copes with a directory that cannot be reached. */
    Reply tryOpen(DirectoryRequest request) throws IOException {
        for (int attempt = 1; ; attempt++) {
            Reply reply = request.send();
            if (reply.status() == 401) {
                throw tokenRefused(reply);
            }
            if ((reply.status() != 429 && reply.status() != 503) || attempt == retries.attempts()) {
                return reply;
            }
            reply.discard();
            Duration asked =
                    reply.header("Retry-After").flatMap(RetryAfter::parse).orElse(Duration.ofSeconds(1));
            pause(Collections.min(List.of(asked, retries.maxPause())));
        }
    }

    static void pause(Duration time) {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException e) {
            throw interrupted(e);
        }
    }

    public static CannotStart interrupted(InterruptedException cause) {
        Thread.currentThread().interrupt();
        return new CannotStart("The command was interrupted.", cause);
    }

    public CannotStart tokenRefused(Reply reply) {
        return new CannotStart(
                token.isPresent()
                        ? base + " needs a valid token, and refused this one: " + reply.why()
                        : base + " needs a valid token; give one with --token or WOTDIR_TOKEN.");
    }

    private CannotStart unreachable(IOException failure) {
        return new CannotStart(why(failure) + ", so " + base + " cannot be reached.", failure);
    }

    private static String why(IOException failure) {
        if (failure instanceof UnknownHostException) {
            return "The host name is unknown";
        }
        if (isCausedBy(failure, CertificateException.class)) {
            return "The certificate is not trusted or is for another name";
        }
        if (isCausedBy(failure, SSLException.class)) {
            return "The TLS handshake failed";
        }
        if (failure instanceof SocketTimeoutException) {
            return "The server does not answer in time";
        }
        return failure instanceof ConnectException || failure instanceof NoRouteToHostException
                ? "No server accepts the connection"
                : "The connection ended without an HTTP response";
    }

    private static boolean isCausedBy(@Nullable Throwable failure, Class<? extends Throwable> type) {
        return failure != null && (type.isInstance(failure) || isCausedBy(failure.getCause(), type));
    }
}
