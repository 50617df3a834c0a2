package dev.wotdir.api.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.api.http.connection.RequestMemory;
import dev.wotdir.bytes.Encodings;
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
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;

/** Reads a request's body within the size limit and the memory budget, and decompresses and decodes it. */
public final class RequestBody {
    /** Copies of a body in memory: a buffer that grows by doubling, and the final array or its text. */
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
            String type = Objects.requireNonNullElse(request.getHeader("Content-Type"), "");
            if (bytes.length > 0 && !type.isBlank() && !accepted.contains(MediaTypes.essence(type))) {
                throw unsupported("Send this as " + accepted.get(0) + ", not as " + Refusal.quote(type) + ".");
            }
            String text = Encodings.decode(
                    bytes, MediaTypes.parameter(type, "charset").map(RequestBody::charset));
            account.give(bytes.length);
            return text;
        });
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
        String coding = Objects.requireNonNullElse(request.getHeader("Content-Encoding"), "")
                .strip()
                .toLowerCase(Locale.ROOT);
        return switch (coding) {
            case "", "identity" -> receive();
            case "gzip", "x-gzip" ->
                receive()
                        .chain(zipped -> Offload.of(32L * zipped.length, () -> unzip(zipped)))
                        .invoke(bytes -> account.take((long) COPIES * bytes.length));
            default -> throw unsupported("Content-Encoding may be gzip, not " + Refusal.quote(coding) + ".");
        };
    }

    private Uni<byte[]> receive() {
        String declared = request.getHeader("Content-Length");
        if (declared != null && QueryParameters.wholeNumber("Content-Length", declared, 0) > limit) {
            throw tooLarge();
        }
        if (request.isEnded()) {
            return Uni.createFrom().item(new byte[0]);
        }
        return Uni.createFrom().emitter(emitter -> {
            Buffer received = Buffer.buffer();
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
                request.handler(null).endHandler(null).exceptionHandler(null); // they reference the buffer
            });
            request.handler(chunk -> {
                try {
                    if (received.length() + chunk.length() > limit) {
                        throw tooLarge();
                    }
                    account.take((long) COPIES * chunk.length());
                    received.appendBuffer(chunk);
                    wait.restart();
                } catch (Refusal refusal) {
                    emitter.fail(refusal);
                }
            });
            request.exceptionHandler(broken -> emitter.fail(Refusal.invalid("The body broke off before its end.")));
            request.endHandler(end -> emitter.complete(received.getBytes()));
            if ("100-continue".equalsIgnoreCase(request.getHeader("Expect"))) {
                request.response().writeContinue();
            }
            request.resume();
        });
    }

    private byte[] unzip(byte[] zipped) {
        if (zipped.length == 0) {
            return zipped;
        }
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(zipped))) {
            byte[] bytes = in.readNBytes(limit);
            if (in.read() >= 0) {
                throw tooLarge();
            }
            return bytes;
        } catch (IOException e) {
            throw Refusal.invalid("The body is not the whole gzip stream that Content-Encoding says it is.");
        }
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw unsupported("The charset " + Refusal.quote(name) + " is unknown; send UTF-8.");
        }
    }

    private Refusal tooLarge() {
        return Refusal.tooLarge("A body may have at most " + limit + " bytes, after decompression.");
    }

    private static Refusal unsupported(String detail) {
        return new Refusal(Refusal.Reason.UNSUPPORTED_MEDIA_TYPE, detail);
    }
}
