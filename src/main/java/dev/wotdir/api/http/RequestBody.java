package dev.wotdir.api.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.api.http.connection.RequestMemory;
import dev.wotdir.bytes.Encodings;
import dev.wotdir.json.DocumentStream;
import dev.wotdir.json.Json;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.ClientWait;
import dev.wotdir.runtime.Offload;
import dev.wotdir.uri.QueryParameters;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;

/** Reads a request's body within the size limit and the memory budget, and decompresses and decodes it. */
public final class RequestBody {
    /** Copies of a body in memory: its pieces, the joined array, and its characters or its text. */
    private static final int COPIES = 3;

    private final RoutingContext context;
    private final HttpServerRequest request;
    private final Account account;
    private final Settings settings;
    private final int limit;
    private final long waitMillis;

    public RequestBody(RoutingContext context, Settings settings) {
        this.context = context;
        this.request = context.request();
        this.account = RequestMemory.of(request).account();
        this.limit = Math.toIntExact(settings.maxBodySize().asLongValue());
        this.settings = settings;
        // Shorter than the idle timeout, so that the client gets an explanation before the connection closes.
        this.waitMillis = settings.requestTimeout().toMillis() * 9 / 10;
    }

    /**
     * The body as text, which is empty if there is none.
     *
     * @param accepted the media types that it may declare. An error message suggests the first.
     */
    public Uni<String> text(List<String> accepted) {
        return bytes().map(bytes -> {
            if (bytes.length > 0) {
                requireType(accepted);
            }
            String text = Encodings.decode(bytes, declaredCharset());
            account.give(bytes.length);
            return text;
        });
    }

    /**
     * Receives a body with a limit of its own, and then has it read, off the event loop if it is large. It is in memory
     * only once, and is released as it is read.
     */
    public <T> Uni<T> read(List<String> accepted, int maxBytes, Function<Reader, T> parse) {
        requireType(accepted);
        Optional<Charset> charset = declaredCharset();
        boolean zipped = isZipped();
        BodyPieces pieces = new BodyPieces(account);
        return receive(maxBytes, pieces::add)
                .chain(() -> Offload.of(zipped ? Long.MAX_VALUE : pieces.length(), () -> {
                    try (InputStream bytes =
                            zipped && pieces.length() > 0 ? new UnzippedBody(pieces, maxBytes) : pieces) {
                        return parse.apply(Encodings.reader(bytes, charset));
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                }));
    }

    /** The body as one document, an array of them, or JSON Lines. It is decoded as it is read. */
    public Uni<DocumentStream> documents(List<String> accepted) {
        requireType(accepted);
        boolean byLines = is(MediaTypes.JSON_LINES);
        return bytes().map(bytes -> {
            try {
                return new DocumentStream(new ByteArrayInputStream(bytes), declaredCharset(), byLines, limit);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    /** Whether the body is declared to be of this media type. */
    public boolean is(String mediaType) {
        return MediaTypes.essence(contentType()).equals(mediaType);
    }

    private void requireType(List<String> accepted) {
        String type = contentType();
        if (!type.isBlank() && !accepted.contains(MediaTypes.essence(type))) {
            throw unsupported("Send this as " + accepted.get(0) + ", not as " + Refusal.quote(type) + ".");
        }
    }

    private String contentType() {
        return Objects.requireNonNullElse(request.getHeader("Content-Type"), "");
    }

    private Optional<Charset> declaredCharset() {
        return MediaTypes.parameter(contentType(), "charset").map(RequestBody::charset);
    }

    public Uni<JsonNode> json() {
        return text(List.of(MediaTypes.JSON))
                .chain(text -> Offload.parsing(text, account::take, () -> Json.parse(text, settings.maxNesting())));
    }

    /** The parameters of the query string together with those of a form in the body. */
    public Uni<QueryParameters> form() {
        String query = Objects.requireNonNullElse(request.query(), "");
        return bytes().invoke(form -> account.take(QueryParameters.maxHeapBytes(form)))
                .map(form -> new QueryParameters(query + "&" + new String(form, ISO_8859_1)));
    }

    /** A body of any size, as it was sent. To be called on the request's event loop. */
    public InputStream stream() {
        return new StreamedBody(context, waitMillis);
    }

    private Uni<byte[]> bytes() {
        boolean zipped = isZipped();
        BodyPieces pieces = new BodyPieces(account);
        Uni<Void> received = receive(limit, piece -> {
            account.take((COPIES - 1L) * piece.length());
            pieces.add(piece);
        });
        return received.chain(() -> zipped && pieces.length() > 0
                ? Offload.of(32L * pieces.length(), () -> new UnzippedBody(pieces, limit).readAllBytes())
                        .invoke(bytes -> account.take((long) COPIES * bytes.length))
                : Uni.createFrom().item(pieces.join()));
    }

    private boolean isZipped() {
        String coding = Objects.requireNonNullElse(request.getHeader("Content-Encoding"), "")
                .strip()
                .toLowerCase(Locale.ROOT);
        return switch (coding) {
            case "", "identity" -> false;
            case "gzip", "x-gzip" -> true;
            default -> throw unsupported("Content-Encoding may be gzip, not " + Refusal.quote(coding) + ".");
        };
    }

    /** {@code keep} gets each piece, and may throw a {@link Refusal}. */
    private Uni<Void> receive(int maxBytes, Consumer<Buffer> keep) {
        String declared = request.getHeader("Content-Length");
        if (declared != null && QueryParameters.wholeNumber("Content-Length", declared, 0) > maxBytes) {
            throw UnzippedBody.tooLarge(maxBytes);
        }
        if (request.isEnded()) {
            return Uni.createFrom().voidItem();
        }
        return Uni.createFrom().emitter(emitter -> {
            AtomicLong received = new AtomicLong();
            Consumer<String> timeOut = detail -> emitter.fail(new Refusal(Refusal.Reason.TIMED_OUT, detail));
            ClientWait wait = account.waitForClient(
                    () -> timeOut.accept("The body stopped arriving, and its memory was needed."));
            long timer = context.vertx()
                    .setTimer(
                            waitMillis,
                            late -> timeOut.accept("The body did not arrive within " + waitMillis + " ms."));
            emitter.onTermination(() -> {
                context.vertx().cancelTimer(timer);
                wait.close();
                request.handler(null).endHandler(null).exceptionHandler(null); // they reference the body
            });
            request.handler(chunk -> {
                try {
                    if (received.addAndGet(chunk.length()) > maxBytes) {
                        throw UnzippedBody.tooLarge(maxBytes);
                    }
                    keep.accept(chunk);
                    wait.restart();
                } catch (Refusal refusal) {
                    emitter.fail(refusal);
                }
            });
            request.exceptionHandler(broken -> emitter.fail(Refusal.invalid("The body broke off before its end.")));
            request.endHandler(end -> emitter.complete(null));
            if ("100-continue".equalsIgnoreCase(request.getHeader("Expect"))) {
                request.response().writeContinue();
            }
            request.resume();
        });
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw unsupported("The charset " + Refusal.quote(name) + " is unknown; send UTF-8.");
        }
    }

    private static Refusal unsupported(String detail) {
        return new Refusal(Refusal.Reason.UNSUPPORTED_MEDIA_TYPE, detail);
    }
}
