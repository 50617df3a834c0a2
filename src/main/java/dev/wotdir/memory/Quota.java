package dev.wotdir.memory;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** The bytes that one {@link Share} holds, and its limit. */
final class Quota {
    private final AtomicLong limit;
    private final @Nullable Quota parent;
    private final AtomicLong used = new AtomicLong();
    private final LongAdder refusals = new LongAdder();
    private volatile long lastRefusal = System.nanoTime() - TimeUnit.DAYS.toNanos(1);

    /** Memory that is reserved here is also reserved in {@code parent}. */
    Quota(long limit, @Nullable Quota parent) {
        this.limit = new AtomicLong(limit);
        this.parent = parent;
    }

    /** The last eighth is only for small, short requests, so that they are served while large ones are refused. */
    long limit(boolean small) {
        return small ? limit.get() : limit.get() / 8 * 7;
    }

    void reduceLimit(long bytes) {
        limit.addAndGet(-bytes);
    }

    boolean take(long bytes, boolean small) {
        for (long before = used.get(); before + bytes <= limit(small); before = used.get()) {
            if (used.compareAndSet(before, before + bytes)) {
                if (parent == null || parent.take(bytes, false)) {
                    return true;
                }
                used.addAndGet(-bytes);
                return false;
            }
        }
        if (bytes <= limit(small)) {
            lastRefusal = System.nanoTime();
        }
        refusals.increment();
        return false;
    }

    void give(long bytes) {
        used.addAndGet(-bytes);
        if (parent != null) {
            parent.give(bytes);
        }
    }

    long used() {
        return used.get();
    }

    long refusals() {
        return refusals.sum();
    }

    /** Whether a request that could have used this quota's memory was refused since that time. */
    boolean refusedSince(long nanos) {
        return lastRefusal - nanos > 0 || (parent != null && parent.refusedSince(nanos));
    }
}
