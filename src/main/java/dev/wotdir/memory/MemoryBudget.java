package dev.wotdir.memory;

import dev.wotdir.Settings;
import dev.wotdir.runtime.RepeatingJobs;
import dev.wotdir.runtime.Serving;
import dev.wotdir.runtime.Unis;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;

/**
 * Limits the memory that callers can make the server hold. Code that keeps memory for a caller opens an {@link Account}
 * and reserves its estimate first. Requests that do not fit are refused, and stalled clients are dropped.
 */
@Singleton
public class MemoryBudget {
    /** How long a client may stall while others are being refused. */
    private static final long STALL_UNDER_PRESSURE = TimeUnit.SECONDS.toNanos(3);

    private final long limit;
    private final Duration maxStall;
    private final Quota trusted;
    private final Quota anonymous;
    private final Quota connections;
    private final Set<ClientWait> waits = ConcurrentHashMap.newKeySet();
    private final LongAdder dropped = new LongAdder();

    @Inject
    MemoryBudget(Settings settings) {
        this(HeapShares.of(settings).budget(), settings.requestTimeout());
    }

    public MemoryBudget(long limit, Duration maxStall) {
        this.limit = limit;
        this.maxStall = maxStall;
        this.connections = new Quota(limit / 8, null);
        this.trusted = new Quota(limit - limit / 8, null);
        this.anonymous = new Quota(limit / 8, trusted);
    }

    public Account open(Share share) {
        return new Account(this, share, quota(share), false);
    }

    /** For streams and other long-lived uses. They cannot use the reserve that is kept for small requests. */
    public Account openLongLived(Share share) {
        return new Account(this, share, quota(share), true);
    }

    /** Runs work with its own account. If the caller cancels, the work still finishes and keeps its memory. */
    public <T> Uni<T> with(Share share, Function<Account, Uni<T>> work) {
        return Uni.createFrom().emitter(emitter -> {
            Account account = open(share);
            Unis.runToEnd(() -> work.apply(account), account::close, emitter);
        });
    }

    private Quota quota(Share share) {
        return switch (share) {
            case TRUSTED -> trusted;
            case ANONYMOUS -> anonymous;
            case CONNECTIONS -> connections;
        };
    }

    ClientWait startWait(Quota quota, Runnable drop) {
        ClientWait wait = new ClientWait(quota, drop, waits);
        waits.add(wait);
        return wait;
    }

    void start(@Observes Serving serving, RepeatingJobs jobs) {
        jobs.repeat(Duration.ofMillis(500), () -> Uni.createFrom().voidItem().invoke(this::dropStalledClients));
    }

    public void dropStalledClients() {
        long now = System.nanoTime();
        waits.forEach(wait -> {
            long stalled = now - wait.since;
            boolean blocksOthers =
                    stalled > STALL_UNDER_PRESSURE && wait.quota.refusedSince(now - 2 * STALL_UNDER_PRESSURE);
            if ((blocksOthers || stalled > maxStall.toNanos()) && waits.remove(wait)) {
                countDropped();
                wait.drop.run();
            }
        });
    }

    /** Removes memory from the budget permanently, for a table that limits its own size. */
    public void setAside(long bytes) {
        trusted.reduceLimit(bytes);
    }

    public void countDropped() {
        dropped.increment();
    }

    public long limit() {
        return limit;
    }

    public long used() {
        return trusted.used() + connections.used();
    }

    public long refusals() {
        return trusted.refusals() + anonymous.refusals();
    }

    public long dropped() {
        return dropped.sum();
    }
}
