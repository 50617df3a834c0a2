package dev.wotdir.search;

import dev.wotdir.Refusal;
import io.smallrye.mutiny.Uni;
import java.lang.ref.SoftReference;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * What one query may spend. A thread cannot be stopped from outside, so every loop that a query can make long calls
 * {@link #check}. Only {@link #stop} may be called from another thread.
 */
public final class Budget {
    /** The collector clears soft references just before it gives up, which is the last moment to drop queries. */
    private static volatile SoftReference<byte[]> reserve = new SoftReference<>(null);

    private static final int RESERVE_BYTES = 16 << 20;

    private final SoftReference<byte[]> canary = canary();
    private final long mostBytes;
    private long heldBytes;
    private volatile @Nullable Refusal stopped;

    /** A budget for this much working memory. */
    public Budget(long mostBytes) {
        this.mostBytes = mostBytes;
    }

    private static synchronized SoftReference<byte[]> canary() {
        if (reserve.get() == null) {
            reserve = new SoftReference<>(new byte[RESERVE_BYTES]);
        }
        return reserve;
    }

    public static Refusal exceeded(String detail) {
        return new Refusal(Refusal.Reason.TOO_EXPENSIVE, detail);
    }

    /** Throws a {@link Refusal} once the query has to end, and again at every later call. It costs next to nothing. */
    public void check() {
        if (canary.refersTo(null)) {
            stop(outOfMemory());
        }
        Refusal reason = stopped;
        if (reason != null) {
            throw reason;
        }
    }

    /** Accounts for memory that the query keeps, or with a negative number gives back, and then checks. */
    public void hold(long bytes) {
        heldBytes += bytes;
        if (heldBytes > mostBytes) {
            stop(outOfMemory());
        }
        check();
    }

    /** Gives memory back, and never throws. */
    public void release(long bytes) {
        heldBytes -= bytes;
    }

    /** Blocks until an answer has come, but no longer than the budget lasts. */
    public <T> T await(Uni<T> answer) {
        CompletableFuture<T> waiting = answer.subscribeAsCompletionStage();
        try {
            while (true) {
                check();
                try {
                    return waiting.get(20, TimeUnit.MILLISECONDS);
                } catch (TimeoutException notYet) {
                    // Back to the check.
                }
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        } finally {
            waiting.cancel(false);
        }
    }

    /** Checks that one value of this size, which is yet to be built, would fit. */
    public void allow(long bytes) {
        hold(bytes);
        hold(-bytes);
    }

    /** Ends the query. The first reason stands. */
    public synchronized void stop(Refusal reason) {
        if (stopped == null) {
            stopped = reason;
        }
    }

    static Refusal outOfMemory() {
        return exceeded("The query needs more memory than one query may have.");
    }
}
