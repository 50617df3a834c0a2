package dev.wotdir.task;

import com.fasterxml.jackson.databind.JsonNode;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** This replica's claim on a task, for the thread that runs it. Every wait is cancelled when the claim is lost. */
public final class TaskClaim {
    /** The longest {@code Retry-After} that is obeyed. */
    private static final Duration MAX_POSTPONEMENT = Duration.ofDays(1);

    private final ClaimStore.Claim claim;
    private final ClaimStore store;
    private final CompletableFuture<Void> lost = new CompletableFuture<>();
    private final Set<Runnable> cancellations = ConcurrentHashMap.newKeySet();
    private volatile Duration postponement = Duration.ZERO;

    TaskClaim(ClaimStore.Claim claim, ClaimStore store) {
        this.claim = claim;
        this.store = store;
    }

    /** Blocks until a step has completed. Throws {@link CancellationException} once the claim is lost. */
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

    /** Records a success, and where the next run should continue. */
    public void saveProgress(OptionalLong position, JsonNode progress, Optional<String> remark) {
        await(() -> store.saveProgress(claim, position, progress, remark).invoke(this::cancelUnlessHeld));
    }

    /** Makes the pause before the next run at least this long. */
    public void postpone(Duration wait) {
        postponement = Collections.min(List.of(wait, MAX_POSTPONEMENT));
    }

    Uni<Boolean> extend() {
        return store.extend(claim).invoke(this::cancelUnlessHeld);
    }

    Uni<Boolean> release(Duration pause, Optional<String> error) {
        return store.release(claim, pause, postponement, error);
    }

    void cancelUnlessHeld(boolean held) {
        if (!held) {
            lost.complete(null);
            cancellations.forEach(Runnable::run);
        }
    }
}
