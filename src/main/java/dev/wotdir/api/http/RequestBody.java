package dev.wotdir.api.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.directory.Workload;
import dev.wotdir.td.Encodings;
import dev.wotdir.td.Json;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.zip.GZIPInputStream;

/** Reads request bodies: bounded, unzipped and decoded. */
@Singleton
public class RequestBody {
    private final Settings settings;
    private final int limit;
    private final Allowance arriving;

    /** Smaller, since a document may take thirty times its text once it is parsed. */
    private final Allowance arrived;

    RequestBody(Settings settings) {
        this.limit = Math.toIntExact(settings.maxBodySize().asLongValue());
        this.settings = settings;
        this.arriving = new Allowance(Math.max(limit, Runtime.getRuntime().maxMemory() / 8));
        this.arrived = new Allowance(Math.max(limit, Runtime.getRuntime().maxMemory() / 64));
    }

    /**
     * The body as text, which is empty if there is none.
     *
     * @param accepted the media types that it may have if it names one, the proper one first
     */
    public Uni<String> text(RoutingContext context, List<String> accepted) {
        HttpServerRequest request = context.request();
        return bytes(context).map(bytes -> {
            String type = Objects.requireNonNullElse(request.getHeader("Content-Type"), "");
            if (bytes.length > 0 && !type.isBlank() && !accepted.contains(MediaTypes.essence(type))) {
                throw unsupported("Send this as " + accepted.get(0) + ", not as " + Refusal.quote(type) + ".");
            }
            return Encodings.decode(bytes, MediaTypes.parameter(type, "charset").map(RequestBody::charset));
        });
    }

    public Uni<JsonNode> json(RoutingContext context) {
        return text(context, List.of(MediaTypes.JSON))
                .chain(text -> Workload.of(text.length(), () -> Json.parse(text, settings.maxNesting())));
    }

    public Uni<byte[]> bytes(RoutingContext context) {
        IntConsumer share = arrived.shareOf(context);
        return decoded(context).invoke(bytes -> share.accept(bytes.length));
    }

    private Uni<byte[]> decoded(RoutingContext context) {
        HttpServerRequest request = context.request();
        String coding = MediaTypes.essence(Objects.requireNonNullElse(request.getHeader("Content-Encoding"), ""));
        return switch (coding) {
            case "", "identity" -> receive(context);
            case "gzip", "x-gzip" ->
                receive(context).chain(zipped -> Workload.of(32L * zipped.length, () -> unzip(zipped)));
            default -> throw unsupported("Content-Encoding may be gzip, not " + Refusal.quote(coding) + ".");
        };
    }

    private Uni<byte[]> receive(RoutingContext context) {
        HttpServerRequest request = context.request();
        String declared = request.getHeader("Content-Length");
        if (declared != null && Parameters.wholeNumber("Content-Length", declared, 0) > limit) {
            throw tooLarge();
        }
        if (request.isEnded()) {
            return Uni.createFrom().item(new byte[0]);
        }
        return Uni.createFrom().emitter(emitter -> {
            List<Buffer> chunks = new ArrayList<>();
            AtomicInteger size = new AtomicInteger();
            IntConsumer share = arriving.shareOf(context);
            // A little before the connection would be closed for being idle, so that the client is told why.
            long millis = settings.requestTimeout().toMillis() * 9 / 10;
            long timer = context.vertx()
                    .setTimer(
                            millis,
                            late -> emitter.fail(new Refusal(
                                    Refusal.Reason.TIMED_OUT, "The body did not arrive within " + millis + " ms.")));
            emitter.onTermination(() -> {
                context.vertx().cancelTimer(timer);
                chunks.clear();
            });
            request.handler(chunk -> {
                try {
                    if (size.addAndGet(chunk.length()) > limit) {
                        throw tooLarge();
                    }
                    share.accept(size.get());
                    chunks.add(chunk);
                } catch (Refusal refusal) {
                    request.handler(null).endHandler(null);
                    emitter.fail(refusal);
                }
            });
            request.exceptionHandler(broken -> emitter.fail(Refusal.invalid("The body broke off before its end.")));
            request.endHandler(end -> emitter.complete(joined(chunks)));
            if ("100-continue".equalsIgnoreCase(request.getHeader("Expect"))) {
                request.response().writeContinue();
            }
            request.resume();
        });
    }

    private static byte[] joined(List<Buffer> chunks) {
        byte[] all = new byte[chunks.stream().mapToInt(Buffer::length).sum()];
        int at = 0;
        for (Buffer chunk : chunks) {
            chunk.getBytes(all, at);
            at += chunk.length();
        }
        return all;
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
        return new Refusal(
                Refusal.Reason.TOO_LARGE, "A body may have at most " + limit + " bytes, after decompression.");
    }

    private static Refusal unsupported(String detail) {
        return new Refusal(Refusal.Reason.UNSUPPORTED_MEDIA_TYPE, detail);
    }
}
