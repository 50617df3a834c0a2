package dev.wotdir.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import jakarta.inject.Singleton;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Limits each caller's requests a second on this replica, with a one-second burst. Off without authentication. */
@Singleton
public class RateLimit {
    private static final int MAX_CALLERS = 20_000;
    private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

    private final int perSecond;

    /** For each caller, the theoretical arrival time of the generic cell rate algorithm (GCRA). */
    private final Cache<String, AtomicLong> arrivalTimes =
            Caffeine.newBuilder().maximumSize(MAX_CALLERS).build();

    RateLimit(Settings settings) {
        this.perSecond = settings.authIssuer().isPresent() ? settings.rateLimit() : 0;
    }

    /** Counts a request, or throws a {@link Refusal}. A caller without a subject is identified by its address. */
    public void admit(Caller caller, String address) {
        if (perSecond > 0) {
            charge(caller.subject().map("subject "::concat).orElse("address " + address), SECOND / perSecond, 1);
        }
    }

    /**
     * Counts the operations of a batch, of which its request has paid for one. A batch may be larger than the burst, so
     * it passes whole, and the caller's next request has to wait for the rest.
     */
    public void admitBatch(Caller caller, int operations) {
        if (perSecond > 0 && operations > 1) {
            caller.subject().ifPresent(subject -> charge("subject " + subject, 0, operations - 1));
        }
    }

    /** Refuses unless {@code needed} nanoseconds of the burst are left. */
    private void charge(String key, long needed, int requests) {
        long now = System.nanoTime();
        long price = requests * (SECOND / perSecond);
        long latest = now + SECOND - needed;
        long paid = arrivalTimes
                .get(key, any -> new AtomicLong(now))
                .getAndUpdate(until -> until > latest ? until : Math.max(until, now) + price);
        if (paid > latest) {
            throw Refusal.rateLimited(
                    "A caller may make " + perSecond
                            + " requests a second, and each operation of a batch counts as one.",
                    (paid - latest + SECOND - 1) / SECOND);
        }
    }
}
