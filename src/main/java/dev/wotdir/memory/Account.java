package dev.wotdir.memory;

import dev.wotdir.Refusal;

/** The memory that one request, stream or task has reserved. Closing releases all of it. Thread-safe. */
public final class Account implements AutoCloseable {
    private static final long SMALL = 256 << 10;

    private final MemoryBudget budget;
    private final Share share;
    private final Quota quota;
    private final boolean lasting;
    private long held;
    private boolean closed;

    Account(MemoryBudget budget, Share share, Quota quota, boolean lasting) {
        this.budget = budget;
        this.share = share;
        this.quota = quota;
        this.lasting = lasting;
    }

    /** Reserves memory; call it before allocating. Throws a {@link Refusal} if there is no room. */
    public synchronized void take(long bytes) {
        resize(held + bytes);
    }

    public synchronized void give(long bytes) {
        tryResize(Math.max(0, held - bytes));
    }

    /** Sets the total that is reserved, or throws a {@link Refusal}. */
    public synchronized void resize(long bytes) {
        if (!tryResize(bytes)) {
            throw refusal(bytes);
        }
    }

    public synchronized boolean tryResize(long bytes) {
        if (closed || (bytes > held && !quota.take(bytes - held, !lasting && bytes <= SMALL))) {
            return false;
        }
        if (bytes < held) {
            quota.give(held - bytes);
        }
        held = bytes;
        return true;
    }

    /** Whether this many bytes would fit if no other account held any. */
    public boolean couldFit(long bytes) {
        return bytes <= quota.limit(false);
    }

    /** The used fraction of this account's share of the budget, from 0 to 1. */
    public double shareUsed() {
        return (double) quota.used() / quota.limit(true);
    }

    public synchronized long held() {
        return held;
    }

    /**
     * Starts timing a wait for the client. The caller closes the result when the wait is over.
     *
     * @param drop is called once, on any thread, if the client takes too long
     */
    public ClientWait waitForClient(Runnable drop) {
        return budget.startWait(quota, drop);
    }

    /** Whether a refusal may be one for memory, so that the same work could succeed with less held. */
    public static boolean isRefusal(Refusal refusal) {
        return refusal.reason() == Refusal.Reason.UNAVAILABLE || refusal.reason() == Refusal.Reason.TOO_EXPENSIVE;
    }

    private Refusal refusal(long bytes) {
        if (couldFit(bytes)) {
            return Refusal.unavailable(
                    share == Share.ANONYMOUS
                            ? "The memory for callers without a token is in use. Try again shortly, or send a token."
                            : "The server's memory is in use by other requests. Try again shortly.");
        }
        return Refusal.tooExpensive(
                share == Share.ANONYMOUS
                        ? "This needs more memory than a caller without a token may use."
                        : "This needs more memory than the server's WOTDIR_MEMORY_BUDGET allows.");
    }

    @Override
    public synchronized void close() {
        tryResize(0);
        closed = true;
    }
}
