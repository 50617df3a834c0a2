package dev.wotdir.directory;

import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** Keeps work on large documents off the event loop. For small ones a change of thread costs more than the work. */
public final class Workload {
    private static final int SMALL = 64 << 10;

    /** A tree takes many times the memory of its text, so few large ones are built at once. */
    private static final Semaphore LARGE = new Semaphore(2, true);

    private Workload() {}

    /** Runs work whose cost follows from a document of about this many bytes. */
    public static <T> Uni<T> of(long size, Supplier<T> work) {
        if (size <= SMALL) {
            return Uni.createFrom().item(work);
        }
        return Uni.createFrom()
                .item(() -> {
                    LARGE.acquireUninterruptibly();
                    try {
                        return work.get();
                    } finally {
                        LARGE.release();
                    }
                })
                .runSubscriptionOn(Infrastructure.getDefaultWorkerPool());
    }
}
