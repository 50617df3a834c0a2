package dev.wotdir.api.rest;

import dev.wotdir.Refusal;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.Replies;
import dev.wotdir.directory.Watch;
import dev.wotdir.store.Change;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.Locale;
import java.util.OptionalLong;
import org.jboss.logging.Logger;

/** One subscriber's Server-Sent Events. The next batch is pulled only when the last has left for the client. */
final class EventStream {
    private static final Logger LOG = Logger.getLogger(EventStream.class);
    private static final long UNKNOWN = -1;

    private final RoutingContext context;
    private final HttpServerResponse response;
    private final boolean diff;
    private final boolean named;

    // Guarded by this: the last id that the client has, and how far the log has been looked through for it.
    private long clientId;
    private long position;

    EventStream(RoutingContext context, boolean diff, boolean named, OptionalLong lastEventId) {
        this.context = context;
        this.response = context.response();
        this.diff = diff;
        this.named = named;
        this.clientId = lastEventId.orElse(UNKNOWN);
    }

    static String name(Change.Kind kind) {
        return "thing_" + kind.name().toLowerCase(Locale.ROOT);
    }

    /** Streams until either side ends it, and then closes the watch. */
    synchronized Uni<Void> run(Watch watch, Vertx vertx, Duration keepAlive) {
        position = watch.position();
        response.putHeader("Content-Type", MediaTypes.EVENT_STREAM)
                .putHeader("Cache-Control", "no-store")
                .putHeader("X-Accel-Buffering", "no");
        if (response.closed() || context.request().method().equals(HttpMethod.HEAD)) {
            watch.close();
            return Replies.sendStatus(context.request(), 200);
        }
        long timer = vertx.setPeriodic(keepAlive.toMillis(), tick -> keepAlive());
        return Uni.createFrom().emitter(emitter -> {
            context.addEndHandler(end -> {
                vertx.cancelTimer(timer);
                watch.close();
                emitter.complete(null);
            });
            response.setChunked(true).write(": watching\n\n");
            pull(watch, vertx);
        });
    }

    private void pull(Watch watch, Vertx vertx) {
        // Going through the event loop keeps the stack flat, and lets other clients in during a long replay.
        watch.next()
                .chain(this::send)
                .subscribe()
                .with(
                        open -> {
                            if (open) {
                                vertx.runOnContext(next -> pull(watch, vertx));
                            }
                        },
                        this::end);
    }

    private synchronized Uni<Boolean> send(Watch.Batch batch) {
        Buffer out = Buffer.buffer();
        for (Change change : batch.changes()) {
            out.appendString(named ? "event: " + name(change.kind()) + "\ndata: " : "data: ");
            out.appendBytes(change.data(diff)).appendString("\nid: " + change.revision() + "\n\n");
            clientId = change.revision();
        }
        position = batch.position();
        return Uni.createFrom().emitter(emitter -> {
            if (out.length() == 0) {
                emitter.complete(true);
            } else {
                response.write(out, done -> emitter.complete(done.succeeded()));
            }
        });
    }

    private synchronized void keepAlive() {
        if (!response.ended() && !response.closed() && !response.writeQueueFull()) {
            response.write(": keep-alive\n\n" + catchUpId());
        }
    }

    /** Tells the client of revisions that were filtered out or came before it, so that a quiet stream can resume. */
    private String catchUpId() {
        String block = clientId < position ? "id: " + position + "\n\n" : "";
        clientId = position;
        return block;
    }

    private synchronized void end(Throwable cause) {
        if (!(cause instanceof Refusal)) {
            LOG.error("An event stream failed.", cause);
        }
        if (!response.ended() && !response.closed()) {
            response.end(catchUpId());
        }
    }
}
