package dev.wotdir.api.rest;

import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.Replies;
import dev.wotdir.api.http.connection.RequestEnd;
import dev.wotdir.directory.feed.Watch;
import dev.wotdir.runtime.Unis;
import dev.wotdir.thing.Change;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jboss.logging.Logger;

/**
 * One subscriber's Server-Sent Events. The next batch is read only after the previous one was sent. No blank line
 * follows a comment or {@code retry}, since some clients would see an empty event.
 */
final class EventStream {
    private static final Logger LOG = Logger.getLogger(EventStream.class);
    private static final long UNKNOWN = -1;

    /** Leaves room for one more batch within the 6 MB that a Lambda response may have. */
    private static final long MAX_REPLAY_BYTES = 1 << 20;

    private final RoutingContext context;
    private final HttpServerResponse response;
    private final boolean named;

    // Guarded by this: the last id that was sent to the client, and the last revision that was examined for it.
    private long clientId;
    private long position;
    private boolean sending;

    EventStream(RoutingContext context, boolean named, OptionalLong lastEventId) {
        this.context = context;
        this.response = context.response();
        this.named = named;
        this.clientId = lastEventId.orElse(UNKNOWN);
    }

    /** Streams until either side ends it, and then closes the watch. */
    synchronized Uni<Void> run(Watch watch, Settings settings) {
        Vertx vertx = context.vertx();
        position = watch.position();
        response.putHeader("Content-Type", MediaTypes.EVENT_STREAM)
                .putHeader("Cache-Control", "no-store")
                .putHeader("X-Accel-Buffering", "no");
        if (response.closed() || context.request().method().equals(HttpMethod.HEAD)) {
            watch.close();
            return Replies.sendStatus(context.request(), 200);
        }
        long timer = vertx.setPeriodic(settings.eventKeepAlive().toMillis(), tick -> keepAlive());
        return Uni.createFrom().emitter(emitter -> {
            RequestEnd.then(context, () -> {
                vertx.cancelTimer(timer);
                watch.close();
                emitter.complete(null);
            });
            response.setChunked(true).write(settings.serverless() ? "retry: 1000\n" : ": watching\n");
            pull(watch, settings.serverless());
        });
    }

    /** If {@code replayOnly}, it sends what is pending and closes, which an {@code EventSource} turns into polling. */
    private void pull(Watch watch, boolean replayOnly) {
        if (replayOnly && (!watch.isReplaying() || response.bytesWritten() > MAX_REPLAY_BYTES)) {
            end();
            return;
        }
        // Going through the event loop keeps the stack flat, and serves other clients during a long replay.
        Consumer<Boolean> next = open -> {
            if (open) {
                context.vertx().runOnContext(later -> pull(watch, replayOnly));
            }
        };
        watch.next().chain(this::send).subscribe().with(next, this::fail);
    }

    private synchronized Uni<Boolean> send(Watch.Batch batch) {
        Buffer out = Buffer.buffer();
        for (Change change : batch.changes()) {
            out.appendString(named ? "event: " + change.kind().eventName() + "\ndata: " : "data: ");
            out.appendBytes(change.data()).appendString("\nid: " + change.revision() + "\n\n");
            clientId = change.revision();
        }
        position = batch.position();
        if (out.length() == 0) {
            return Uni.createFrom().item(true);
        }
        sending = true;
        return Unis.succeeded(Replies.write(context.request(), out.getBytes()).andThen(done -> sent()));
    }

    private synchronized void sent() {
        sending = false;
    }

    private synchronized void keepAlive() {
        if (!sending && !response.ended() && !response.closed() && !response.writeQueueFull()) {
            response.write(": keep-alive\n" + catchUpId());
        }
    }

    /** An id-only block that moves the client past filtered-out revisions, so that a quiet stream can resume. */
    private String catchUpId() {
        String block = clientId < position ? "id: " + position + "\n\n" : "";
        clientId = position;
        return block;
    }

    private void fail(Throwable cause) {
        if (!(cause instanceof Refusal)) {
            LOG.error("An event stream failed.", cause);
        }
        end();
    }

    private synchronized void end() {
        if (!response.ended() && !response.closed()) {
            response.end(catchUpId());
        }
    }
}
