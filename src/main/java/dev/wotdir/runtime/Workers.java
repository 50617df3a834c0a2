package dev.wotdir.runtime;

import io.smallrye.mutiny.infrastructure.Infrastructure;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The pool for blocking work. */
public final class Workers {
    private Workers() {}

    /**
     * An idle thread of Quarkus's pool keeps its last task, and so a whole request with its body, which the memory
     * budget no longer counts. The task that the pool gets here lets go of the work when it starts.
     */
    public static void execute(Runnable work) {
        Infrastructure.getDefaultWorkerPool().execute(once(work));
    }

    static Runnable once(Runnable work) {
        AtomicReference<@Nullable Runnable> pending = new AtomicReference<>(work);
        return () -> Objects.requireNonNull(pending.getAndSet(null)).run();
    }
}
