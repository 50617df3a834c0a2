package dev.wotdir.api.coap;

import dev.wotdir.thing.Thing;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Notifies one observer of a renewal before its copy of the Thing expires. A renewal creates no event, so this polls
 * each time that half of the copy's remaining lifetime has passed.
 */
final class RenewalWatch {
    private static final long MIN_PAUSE_MILLIS = 100;
    private static final long PAUSE_AFTER_FAILURE_MILLIS = 5000;
    private static final long MAX_PAUSE_MILLIS = Duration.ofDays(1).toMillis();

    private final Supplier<Uni<Thing>> thing;
    private final Vertx vertx;
    private final Runnable notify;

    // Guarded by this.
    private Optional<Instant> expires = Optional.empty();
    private long timer = -1;
    private boolean watching;

    /** {@code thing} reads the Thing as the observer. */
    RenewalWatch(Supplier<Uni<Thing>> thing, Vertx vertx, Runnable notify) {
        this.thing = thing;
        this.vertx = vertx;
        this.notify = notify;
    }

    /** Reads the expiry and then sends. In this order, the observer's copy is never older than the stored expiry. */
    void beforeSending(Runnable send) {
        read().invoke(this::note).subscribe().with(found -> send.run(), failure -> send.run());
    }

    synchronized void start() {
        watching = true;
        schedule(MIN_PAUSE_MILLIS);
    }

    synchronized void stop() {
        watching = false;
        vertx.cancelTimer(timer);
    }

    private Uni<Optional<Instant>> read() {
        return Uni.createFrom()
                .deferred(thing::get)
                .map(found -> found.registration().expires());
    }

    private synchronized void note(Optional<Instant> found) {
        expires = found;
        schedule(MIN_PAUSE_MILLIS);
    }

    private synchronized void schedule(long atLeastMillis) {
        vertx.cancelTimer(timer);
        if (watching && expires.isPresent()) {
            long half = Duration.between(Instant.now(), expires.get()).toMillis() / 2;
            timer = vertx.setTimer(Math.max(atLeastMillis, Math.min(half, MAX_PAUSE_MILLIS)), due -> look());
        }
    }

    /** If the Thing has expired instead, its deletion event ends the observation. */
    private void look() {
        read().map(this::differs).subscribe().with(this::looked, failure -> schedule(PAUSE_AFTER_FAILURE_MILLIS));
    }

    private void looked(boolean renewed) {
        schedule(MIN_PAUSE_MILLIS);
        if (renewed) {
            notify.run();
        }
    }

    private synchronized boolean differs(Optional<Instant> found) {
        return !found.equals(expires);
    }
}
