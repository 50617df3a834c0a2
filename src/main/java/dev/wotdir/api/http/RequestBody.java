package dev.wotdir.api.http;

import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.directory.Workload;
import dev.wotdir.td.Encodings;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import java.util.zip.GZIPInputStream;

/** Reads request bodies: bounded, unzipped and decoded. */
@Singleton
public class RequestBody {
    private final int limit;

    RequestBody(Settings settings) {
        this.limit = Math.toIntExact(settings.maxBodySize().asLongValue());
    }

    /**
     * The body as text, which is empty if there is none.
     *
     * @param accepted the media types that it may have if it names one, the proper one first
     */
    public Uni<String> text(HttpServerRequest request, List<String> accepted) {
        return bytes(request).map(bytes -> {
            String type = Objects.requireNonNullElse(request.getHeader("Content-Type"), "");
            if (bytes.length > 0 && !type.isBlank() && !accepted.contains(MediaTypes.essence(type))) {
                throw unsupported("Send this as " + accepted.get(0) + ", not as " + Refusal.quote(type) + ".");
            }
            return Encodings.decode(bytes, MediaTypes.parameter(type, "charset").map(RequestBody::charset));
        });
    }

    public Uni<byte[]> bytes(HttpServerRequest request) {
        String coding = MediaTypes.essence(Objects.requireNonNullElse(request.getHeader("Content-Encoding"), ""));
        return switch (coding) {
            case "", "identity" -> receive(request);
            case "gzip", "x-gzip" ->
                receive(request).chain(zipped -> Workload.of(32L * zipped.length, () -> unzip(zipped)));
            default -> throw unsupported("Content-Encoding may be gzip, not " + Refusal.quote(coding) + ".");
        };
    }

    private Uni<byte[]> receive(HttpServerRequest request) {
        String declared = request.getHeader("Content-Length");
        if (declared != null && Parameters.wholeNumber("Content-Length", declared, 0) > limit) {
            throw tooLarge();
        }
        if (request.isEnded()) {
            return Uni.createFrom().item(new byte[0]);
        }
        return Uni.createFrom().emitter(emitter -> {
            Buffer body = Buffer.buffer();
            request.handler(chunk -> {
                if (body.length() + (long) chunk.length() > limit) {
                    request.handler(null).endHandler(null);
                    emitter.fail(tooLarge());
                } else {
                    body.appendBuffer(chunk);
                }
            });
            request.exceptionHandler(broken -> emitter.fail(Refusal.invalid("The body broke off before its end.")));
            request.endHandler(end -> emitter.complete(body.getBytes()));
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
        return new Refusal(
                Refusal.Reason.TOO_LARGE, "A body may have at most " + limit + " bytes, after decompression.");
    }

    private static Refusal unsupported(String detail) {
        return new Refusal(Refusal.Reason.UNSUPPORTED_MEDIA_TYPE, detail);
    }
}
