package dev.wotdir.api.http;

import dev.wotdir.Refusal;
import dev.wotdir.api.http.connection.RequestEnd;
import io.vertx.core.Context;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.io.InputStream;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/**
 * A request body of any size, for one blocking thread. It is received no faster than it is read. If the body is cut off
 * or stalls, reading throws a {@link Refusal}.
 */
final class StreamedBody extends InputStream {
    private static final int CHUNKS_AHEAD = 16;

    private sealed interface Arrival {}

    private record Data(Buffer bytes) implements Arrival {}

    private record End() implements Arrival {}

    private record Broken() implements Arrival {}

    private final HttpServerRequest request;
    private final Context loop;
    private final long waitMillis;
    private final BlockingQueue<Arrival> arrivals = new LinkedBlockingQueue<>();

    // Only the reading thread uses these.
    private Buffer chunk = Buffer.buffer(0);
    private int at;
    private int askedFor;
    private boolean ended;

    /** Must be called on the request's event loop. */
    StreamedBody(RoutingContext context, long waitMillis) {
        this.request = context.request();
        this.loop = context.vertx().getOrCreateContext();
        this.waitMillis = waitMillis;
        if (request.isEnded()) {
            arrivals.add(new End());
            return;
        }
        request.pause();
        request.handler(bytes -> arrivals.add(new Data(bytes)));
        request.endHandler(end -> arrivals.add(new End()));
        request.exceptionHandler(failure -> arrivals.add(new Broken()));
        RequestEnd.then(context, () -> arrivals.add(new Broken()));
    }

    @Override
    public int read() {
        return fill() ? chunk.getByte(at++) & 0xFF : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
        if (length == 0) {
            return 0;
        }
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, chunk.length() - at);
        chunk.getBytes(at, at + count, into, offset);
        at += count;
        return count;
    }

    /** Waits for the next chunk if needed. Returns false at the end of the body. */
    private boolean fill() {
        while (at == chunk.length() && !ended) {
            if (askedFor == 0) {
                askedFor = CHUNKS_AHEAD;
                loop.runOnContext(now -> askForMore());
            }
            Arrival arrival = await();
            askedFor--;
            if (arrival instanceof Data data) {
                chunk = data.bytes();
                at = 0;
            } else if (arrival instanceof End) {
                ended = true;
            } else {
                throw Refusal.invalid("The body broke off before its end.");
            }
        }
        return !ended;
    }

    private void askForMore() {
        if (request.isEnded()
                || request.response().ended()
                || request.response().closed()) {
            return;
        }
        if ("100-continue".equalsIgnoreCase(request.getHeader("Expect"))) {
            // With Expect removed, a refusal keeps the connection open for a client that reads only after sending.
            request.headers().remove("Expect");
            request.response().writeContinue();
        }
        request.fetch(CHUNKS_AHEAD);
    }

    private Arrival await() {
        try {
            Arrival arrival = arrivals.poll(waitMillis, TimeUnit.MILLISECONDS);
            if (arrival == null) {
                throw new Refusal(
                        Refusal.Reason.TIMED_OUT, "No more of the body arrived within " + waitMillis + " ms.");
            }
            return arrival;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Refusal.unavailable("This server is shutting down.");
        }
    }
}
