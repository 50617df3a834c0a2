package dev.wotdir.api.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.td.Json;
import io.netty.buffer.Unpooled;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.impl.HttpServerRequestInternal;
import java.util.function.Supplier;

/** Writes answers straight to the connection, with HEAD and gzip taken care of. */
public final class Replies {
    /** Below this, gzip saves less than a packet. */
    private static final int WORTH_ZIPPING = 256;

    /** No space follows a comma here or in {@code Link}: the mock Lambda server splits there, and hangs on one. */
    private static final String VARY = "Accept,Accept-Encoding";

    private Replies() {}

    /**
     * Sends without being subscribed to, and completes when the answer has left. A resource has to wait for that: when it ends, Quarkus REST
     * edits the headers, which off the event loop may be yet to be encoded.
     */
    public static Uni<Void> send(HttpServerRequest request, int status, String mediaType, byte[] body) {
        HttpServerResponse response = begin(request, status, mediaType, body.length >= WORTH_ZIPPING);
        return sent(
                request,
                () -> request.method().equals(HttpMethod.HEAD)
                        ? response.putHeader("Content-Length", Integer.toString(body.length))
                                .end()
                        : response.end(wrap(body)));
    }

    public static Uni<Void> json(HttpServerRequest request, int status, JsonNode body) {
        return send(request, status, MediaTypes.JSON, Json.bytes(body));
    }

    /** Ends in a later task of the request's event loop: Quarkus REST fails on a response that ends before it is ready. */
    private static Uni<Void> sent(HttpServerRequest request, Supplier<Future<Void>> ending) {
        Promise<Void> left = Promise.promise();
        ((HttpServerRequestInternal) request)
                .context()
                .runOnContext(next -> Future.future(
                                (Promise<Void> done) -> ending.get().onComplete(done))
                        .onComplete(left));
        return Uni.createFrom().emitter(emitter -> left.future().onComplete(done -> emitter.complete(null)));
    }

    public static Uni<Void> sendStatus(HttpServerRequest request, int status) {
        request.response().headers().remove("Content-Encoding");
        if (status == 304) {
            request.response().headers().add("Vary", VARY);
        }
        return sent(request, () -> request.response().setStatusCode(status).end());
    }

    /**
     * Sends a 200 whose body is produced no faster than the client takes it. The status is held back until the first
     * chunk, so a failure before that can still be reported properly.
     */
    public static Uni<Void> stream(HttpServerRequest request, String mediaType, Multi<byte[]> chunks) {
        HttpServerResponse response = request.response();
        if (request.method().equals(HttpMethod.HEAD)) {
            return sent(request, () -> begin(request, 200, mediaType, true).end());
        }
        return chunks.onItem()
                .transformToUniAndConcatenate(chunk -> {
                    if (!response.headWritten()) {
                        begin(request, 200, mediaType, true).setChunked(true);
                    }
                    return write(response, wrap(chunk));
                })
                .select()
                .first(Boolean::booleanValue)
                .onItem()
                .ignoreAsUni()
                .invoke(() -> {
                    if (!response.closed()) {
                        response.end();
                    }
                });
    }

    /** Answers once the data has left for the client: true, or false if the client has gone. */
    private static Uni<Boolean> write(HttpServerResponse response, Buffer data) {
        return Uni.createFrom().emitter(emitter -> response.write(data, done -> emitter.complete(done.succeeded())));
    }

    private static HttpServerResponse begin(HttpServerRequest request, int status, String mediaType, boolean zip) {
        String labelled = mediaType.startsWith("text/") ? mediaType + "; charset=utf-8" : mediaType;
        HttpServerResponse response = request.response().setStatusCode(status).putHeader("Content-Type", labelled);
        response.headers().add("Vary", VARY);
        if (zip) {
            response.headers().remove("Content-Encoding"); // Quarkus presets "identity" to hold the compressor back
        }
        return response;
    }

    @SuppressWarnings("deprecation") // the only way in Vert.x 4 to send an array without copying it
    private static Buffer wrap(byte[] bytes) {
        return Buffer.buffer(Unpooled.wrappedBuffer(bytes));
    }
}
