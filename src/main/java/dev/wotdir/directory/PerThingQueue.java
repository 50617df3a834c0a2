package dev.wotdir.directory;

import dev.wotdir.runtime.Unis;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** Runs the writes to each Thing in order of arrival, so that writes on this replica never conflict. */
@Singleton
class PerThingQueue {
    /** For each id that is being written, the work that waits for it. */
    private final Map<ThingId, Deque<Waiter>> waiting = new HashMap<>();

    private final Vertx vertx;

    private static final class Waiter {
        final Runnable start;

        /** The number of its ids that earlier work is still to release. */
        int blockedBy;

        Waiter(Runnable start) {
            this.start = start;
        }
    }

    PerThingQueue(Vertx vertx) {
        this.vertx = vertx;
    }

    /**
     * The work runs to its end even if the caller cancels. It runs and completes on the caller's Vert.x context. It
     * joins the queues of all its ids at once, so no two pieces of work can wait for each other.
     *
     * @param ids are distinct
     */
    <T> Uni<T> run(List<ThingId> ids, Supplier<Uni<T>> work) {
        return Uni.createFrom().emitter(emitter -> {
            Runnable task = () -> Unis.runToEnd(work, () -> release(ids), emitter);
            var context = vertx.getOrCreateContext();
            if (join(ids, new Waiter(() -> context.runOnContext(now -> task.run())))) {
                task.run();
            }
        });
    }

    /** Returns whether all the ids were free. */
    private synchronized boolean join(List<ThingId> ids, Waiter waiter) {
        for (ThingId id : ids) {
            Deque<Waiter> queue = waiting.putIfAbsent(id, new ArrayDeque<>(1));
            if (queue != null) {
                queue.add(waiter);
                waiter.blockedBy++;
            }
        }
        return waiter.blockedBy == 0;
    }

    private synchronized void release(List<ThingId> ids) {
        for (ThingId id : ids) {
            Waiter next = Objects.requireNonNull(waiting.get(id)).poll();
            if (next == null) {
                waiting.remove(id);
            } else if (--next.blockedBy == 0) {
                next.start.run();
            }
        }
    }
}
