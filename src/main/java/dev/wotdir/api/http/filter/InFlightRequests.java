package dev.wotdir.api.http.filter;

import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.api.http.connection.RequestEnd;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Counts the requests in flight, to limit their number and to let them finish at shutdown. */
@Singleton
class InFlightRequests {
    private static final Duration MAX_DRAIN = Duration.ofSeconds(20);

    private final int maxRequests;
    private final AtomicInteger active = new AtomicInteger();
    private final CompletableFuture<Void> drained = new CompletableFuture<>();
    private volatile boolean draining;

    InFlightRequests(Settings settings) {
        this.maxRequests = settings.maxRequests();
    }

    /** Counts a request until it ends, or throws a {@link Refusal}. Streams have their own limit. */
    void admit(RoutingContext context, boolean stream) {
        if (draining) {
            context.response().putHeader("Connection", "close");
            throw Refusal.unavailable("This server is shutting down.");
        }
        if (stream) {
            return;
        }
        RequestEnd.then(context, () -> {
            if (active.decrementAndGet() == 0 && draining) {
                drained.complete(null);
            }
        });
        if (active.incrementAndGet() > maxRequests) {
            throw Refusal.unavailable("The server has more than " + maxRequests + " requests under way.");
        }
    }

    /** Runs last, after the streams were told to end. Quarkus's own draining would wait for ever for a WebSocket. */
    void drain(@Observes @Priority(Integer.MAX_VALUE) ShutdownDelayInitiatedEvent shutdown) {
        draining = true;
        if (active.get() > 0) {
            drained.completeOnTimeout(null, MAX_DRAIN.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200)); // lets the last bytes and close frames be sent
    }
}
