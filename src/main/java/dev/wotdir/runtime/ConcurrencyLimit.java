package dev.wotdir.runtime;

import io.smallrye.mutiny.Uni;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Limits how many tasks run at once. The others wait in order of arrival, without holding a thread. */
public final class ConcurrencyLimit {
    private final int limit;

    // Guarded by this.
    private final Set<Runnable> waiting = new LinkedHashSet<>();
    private int running;

    public ConcurrencyLimit(int limit) {
        this.limit = limit;
    }

    /**
     * Work that is cancelled while waiting never starts. Work that has started always runs to its end.
     *
     * @param executor runs the work once a slot is free
     */
    public <T> Uni<T> run(Executor executor, Supplier<Uni<T>> work) {
        return Uni.createFrom().emitter(emitter -> {
            Runnable start = () -> executor.execute(() -> Unis.runToEnd(work, this::startNext, emitter));
            if (enter(start)) {
                start.run();
            } else {
                emitter.onTermination(() -> leave(start));
            }
        });
    }

    public synchronized int running() {
        return running;
    }

    public synchronized int waiting() {
        return waiting.size();
    }

    private synchronized boolean enter(Runnable start) {
        if (running == limit) {
            waiting.add(start);
            return false;
        }
        running++;
        return true;
    }

    private synchronized void leave(Runnable start) {
        waiting.remove(start);
    }

    private void startNext() {
        Runnable next;
        synchronized (this) {
            if (waiting.isEmpty()) {
                running--;
                return;
            }
            next = waiting.iterator().next();
            waiting.remove(next);
        }
        next.run();
    }
}
