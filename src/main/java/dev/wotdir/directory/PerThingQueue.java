package dev.wotdir.directory;

import dev.wotdir.runtime.Unis;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** Runs the writes to each Thing in order of arrival, so that writes on this replica never conflict. */
@Singleton
class PerThingQueue {
    private final Map<ThingId, Deque<Runnable>> waiting = new HashMap<>();
    private final Vertx vertx;

    PerThingQueue(Vertx vertx) {
        this.vertx = vertx;
    }

    /** The work runs to its end even if the caller cancels. It runs and completes on the caller's Vert.x context. */
    <T> Uni<T> run(ThingId id, Supplier<Uni<T>> work) {
        return Uni.createFrom().emitter(emitter -> {
            Runnable task = () -> Unis.runToEnd(work, () -> startNext(id), emitter);
            synchronized (waiting) {
                Deque<Runnable> queue = waiting.putIfAbsent(id, new ArrayDeque<>(1));
                if (queue != null) {
                    var context = vertx.getOrCreateContext();
                    queue.add(() -> context.runOnContext(now -> task.run()));
                    return;
                }
            }
            task.run();
        });
    }

    private void startNext(ThingId id) {
        Runnable next;
        synchronized (waiting) {
            next = Objects.requireNonNull(waiting.get(id)).poll();
            if (next == null) {
                waiting.remove(id);
                return;
            }
        }
        next.run();
    }
}
