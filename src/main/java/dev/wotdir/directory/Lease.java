package dev.wotdir.directory;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.store.Task;
import dev.wotdir.store.TaskStore;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** This replica's hold on a task, for the one thread that works on it. Every wait ends when the hold is lost. */
public final class Lease {
    /** A server that asks for more is asked again after this. */
    private static final Duration LONGEST_POSTPONEMENT = Duration.ofDays(1);

    private final Task task;
    private final UUID holder;
    private final TaskStore store;
    private final CompletableFuture<Void> lost = new CompletableFuture<>();
    private final Set<Runnable> cancellations = ConcurrentHashMap.newKeySet();
    private volatile Duration postponement = Duration.ZERO;

    Lease(Task task, UUID holder, TaskStore store) {
        this.task = task;
        this.holder = holder;
        this.store = store;
    }

    public Task task() {
        return task;
    }

    /** Blocks until the answer has come. Throws {@link CancellationException} once the lease is lost. */
    public <T> T await(Supplier<Uni<T>> step) {
        if (lost.isDone()) {
            throw new CancellationException();
        }
        CompletableFuture<T> answer = step.get().subscribeAsCompletionStage();
        Runnable cancel = () -> answer.cancel(false);
        cancellations.add(cancel);
        try {
            if (lost.isDone()) {
                cancel.run();
            }
            return answer.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        } finally {
            cancellations.remove(cancel);
        }
    }

    /** Notes a success, and what the next run should start from. */
    public void advance(OptionalLong position, JsonNode progress, Optional<String> remark) {
        await(() -> store.advance(task, holder, position, progress, remark).invoke(this::loseUnless));
    }

    /** Keeps the next run from starting sooner than this after the end of this one. */
    public void postpone(Duration wait) {
        postponement = Collections.min(List.of(wait, LONGEST_POSTPONEMENT));
    }

    Uni<Boolean> extend() {
        return store.extend(task, holder).invoke(this::loseUnless);
    }

    Uni<Boolean> release(Duration pause, Optional<String> error) {
        return store.release(task, holder, pause, postponement, error);
    }

    void loseUnless(boolean held) {
        if (!held) {
            lost.complete(null);
            cancellations.forEach(Runnable::run);
        }
    }
}
