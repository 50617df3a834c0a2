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
        if (perSecond <= 0) {
            return;
        }
        long now = System.nanoTime();
        long price = SECOND / perSecond;
        AtomicLong paid = arrivalTimes.get(
                caller.subject().map("subject "::concat).orElse("address " + address), any -> new AtomicLong(now));
        if (paid.getAndUpdate(until -> until + price - now > SECOND ? until : Math.max(until, now) + price)
                        + price
                        - now
                > SECOND) {
            throw new Refusal(Refusal.Reason.RATE_LIMITED, "A caller may make " + perSecond + " requests a second.");
        }
    }
}
