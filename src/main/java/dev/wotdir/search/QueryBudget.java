package dev.wotdir.search;

import dev.wotdir.Refusal;
import dev.wotdir.memory.Account;
import io.smallrye.mutiny.Uni;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The time and memory that one query may use. A thread cannot be stopped from outside, so every loop that a query can
 * make long calls {@link #check}. Only {@link #stop} may be called from another thread.
 */
public final class QueryBudget {
    private static final int MIN_STEP = 4 << 10;

    private final long maxBytes;
    private final Account account;
    private final BooleanSupplier heapExhausted;
    private long heldBytes;
    private long takenBytes;
    private volatile @Nullable Refusal stopped;

    /** {@code maxBytes} limits the working memory. The account stays charged with the peak until it is closed. */
    public QueryBudget(long maxBytes, Account account) {
        this(maxBytes, account, () -> false);
    }

    QueryBudget(long maxBytes, Account account, BooleanSupplier heapExhausted) {
        this.maxBytes = maxBytes;
        this.account = account;
        this.heapExhausted = heapExhausted;
    }

    /** For memory that another thread allocates on the query's behalf. */
    public Account account() {
        return account;
    }

    /** Throws a {@link Refusal} if the query has been stopped, on this and every later call. It is very cheap. */
    public void check() {
        if (heapExhausted.getAsBoolean()) {
            stop(outOfMemory());
        }
        Refusal reason = stopped;
        if (reason != null) {
            throw reason;
        }
    }

    /** Counts memory that the query keeps (or releases, if negative), and then calls {@link #check}. */
    public void hold(long bytes) {
        heldBytes += bytes;
        if (heldBytes > maxBytes) {
            stop(outOfMemory());
        } else if (heldBytes > takenBytes && stopped == null) {
            takeMore();
        }
        check();
    }

    /** Reserves a little more than is needed, so that most calls do not touch the account. */
    private void takeMore() {
        long wanted = heldBytes + Math.max(MIN_STEP, heldBytes / 16);
        try {
            account.take(wanted - takenBytes);
            takenBytes = wanted;
        } catch (Refusal noRoom) {
            stop(noRoom);
        }
    }

    /** Gives memory back, and never throws. */
    public void release(long bytes) {
        heldBytes -= bytes;
    }

    /** Blocks until the result arrives or the query is stopped. */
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

    /** Checks that a temporary value of this size would fit, before it is built. */
    public void allow(long bytes) {
        hold(bytes);
        hold(-bytes);
    }

    /** Stops the query if a value that it is about to build is too long, and then calls {@link #check}. */
    public void checkLength(long characters, int max) {
        if (characters > max) {
            stop(Refusal.tooExpensive("The query builds a value of more than " + max + " characters."));
        }
        check();
    }

    /** Why the query was stopped, if it was. */
    public Optional<Refusal> stopped() {
        return Optional.ofNullable(stopped);
    }

    /** Stops the query. Only the first reason is kept. */
    public synchronized void stop(Refusal reason) {
        if (stopped == null) {
            stopped = reason;
        }
    }

    static Refusal outOfMemory() {
        return Refusal.tooExpensive("The query needs more memory than one query may have.");
    }
}
