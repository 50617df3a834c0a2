package dev.wotdir.api.http;

import dev.wotdir.Refusal;
import dev.wotdir.api.Problem;
import dev.wotdir.api.http.connection.RequestMemory;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.ClientWait;
import dev.wotdir.runtime.Unis;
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
import java.util.List;
import java.util.function.Supplier;

/** Writes responses within the memory budget, and handles HEAD and gzip. See docs/developing/architecture.md for why. */
public final class Replies {
    /** A large body is sent one slice after another, so that a slow client's progress is visible. */
    private static final int SLICE = 512 << 10;

    /** The memory of a gzip compressor, which is held until the response ends. */
    private static final int COMPRESSOR_BYTES = 300 << 10;

    /** Below this, gzip saves less than a packet. */
    private static final int WORTH_ZIPPING = 256;

    /** No space after a comma, here or in {@code Link}: the mock Lambda server hangs on such a header value. */
    private static final String VARY = "Accept,Accept-Encoding";

    private Replies() {}

    /**
     * Completes when the response is sent; a whole body starts at once, without a subscriber. Quarkus REST must wait
     * for the end, because it then edits the headers, which may not have been encoded yet.
     */
    public static Uni<Void> send(HttpServerRequest request, int status, ResponseBody body) {
        if (body instanceof ResponseBody.Whole whole) {
            return whole.isSmall()
                    ? sendSmall(request, status, whole.mediaType, whole.pieces.get(0))
                    : sendLarge(request, status, whole);
        }
        return stream(request, (ResponseBody.Streamed) body);
    }

    /** The same for bytes that are not charged yet. If the budget has no room for them, that refusal is sent instead. */
    public static Uni<Void> send(HttpServerRequest request, int status, String mediaType, byte[] content) {
        try {
            return send(request, status, ResponseBody.of(request, mediaType, content));
        } catch (Refusal noMemory) {
            return ProblemReplies.send(request, Problem.of(noMemory));
        }
    }

    private static Uni<Void> sendSmall(HttpServerRequest request, int status, String mediaType, byte[] body) {
        HttpServerResponse response = begin(request, status, mediaType, body.length >= WORTH_ZIPPING);
        if (isHead(request)) {
            response.putHeader("Content-Length", Integer.toString(body.length));
        }
        return sent(request, () -> isHead(request) ? response.end() : response.end(wrap(body, 0, body.length)));
    }

    private static Uni<Void> sendLarge(HttpServerRequest request, int status, ResponseBody.Whole body) {
        HttpServerResponse response =
                begin(request, status, body.mediaType, true).putHeader("Content-Length", Long.toString(body.length));
        return sent(request, () -> {
            Future<Void> written = Future.succeededFuture();
            for (byte[] piece : isHead(request) ? List.<byte[]>of() : body.pieces) {
                written = written.compose(next -> write(request, piece));
            }
            return written.compose(last -> response.end());
        });
    }

    public static boolean isHead(HttpServerRequest request) {
        return request.method().equals(HttpMethod.HEAD);
    }

    /** The memory that sending a large body takes, beyond the body itself. */
    static long bytesToSend(HttpServerRequest request, long length) {
        return Math.min(length, SLICE) + compressor(request);
    }

    private static int compressor(HttpServerRequest request) {
        return request.headers().contains("Accept-Encoding") ? COMPRESSOR_BYTES : 0;
    }

    /** Runs in a later task of the request's event loop, since Quarkus REST fails if a response ends too early. */
    private static Uni<Void> sent(HttpServerRequest request, Supplier<Future<Void>> ending) {
        Promise<Void> turn = Promise.promise();
        Future<Void> ended = turn.future().compose(now -> ending.get()).otherwiseEmpty();
        ((HttpServerRequestInternal) request).context().runOnContext(turn::complete);
        return Unis.of(ended);
    }

    public static Uni<Void> sendStatus(HttpServerRequest request, int status) {
        prepareEmpty(request, status);
        return sent(request, () -> request.response().setStatusCode(status).end());
    }

    /** Sets the headers for a response without a body. */
    public static void prepareEmpty(HttpServerRequest request, int status) {
        if (!isHead(request)) {
            Compression.allow(request.response()); // the compressor skips it, and so would not remove its header
        }
        if (status == 304) {
            request.response().headers().add("Vary", VARY);
        }
    }

    /**
     * Sends a 200 whose body is produced no faster than the client takes it. The status is held back until the first
     * chunk, so a failure before that can still be reported properly.
     */
    private static Uni<Void> stream(HttpServerRequest request, ResponseBody.Streamed body) {
        HttpServerResponse response = request.response();
        if (isHead(request)) {
            return sent(
                    request, () -> begin(request, 200, body.mediaType(), true).end());
        }
        Account account = RequestMemory.of(request).account();
        long before = account.held() + compressor(request);
        Multi<Boolean> written = body.chunks().onItem().transformToUniAndConcatenate(chunk -> {
            // Reserve twice the chunk: its bytes and the data it was made from. Only a larger chunk needs more.
            account.resize(Math.max(account.held(), before + 2L * chunk.length));
            if (!response.headWritten()) {
                begin(request, 200, body.mediaType(), true).setChunked(true);
            }
            return Unis.succeeded(write(request, chunk));
        });
        return written.select()
                .first(Boolean::booleanValue)
                .onItem()
                .ignoreAsUni()
                .invoke(() -> {
                    if (!response.closed()) {
                        response.end();
                    }
                });
    }

    /** Completes once the data is sent. Fails if the client disconnects, or is dropped for not reading. */
    public static Future<Void> write(HttpServerRequest request, byte[] data) {
        RequestMemory held = RequestMemory.of(request);
        ClientWait wait = held.account().waitForClient(held::drop);
        Future<Void> written = Future.succeededFuture();
        for (int at = 0; at < data.length; at += SLICE) {
            Buffer slice = wrap(data, at, Math.min(SLICE, data.length - at));
            written = written.compose(next -> {
                wait.restart();
                return request.response().write(slice);
            });
        }
        return written.andThen(done -> wait.close());
    }

    private static HttpServerResponse begin(HttpServerRequest request, int status, String mediaType, boolean zip) {
        String labelled = mediaType.startsWith("text/") ? mediaType + "; charset=utf-8" : mediaType;
        HttpServerResponse response = request.response().setStatusCode(status).putHeader("Content-Type", labelled);
        response.headers().add("Vary", VARY);
        if (zip) {
            Compression.allow(response);
        }
        return response;
    }

    @SuppressWarnings("deprecation") // the only way in Vert.x 4 to send an array without copying it
    private static Buffer wrap(byte[] bytes, int offset, int length) {
        return Buffer.buffer(Unpooled.wrappedBuffer(bytes, offset, length));
    }
}
