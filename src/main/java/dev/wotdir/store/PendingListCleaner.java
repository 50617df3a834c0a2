package dev.wotdir.store;

import dev.wotdir.runtime.RepeatingJobs;
import dev.wotdir.runtime.Serving;
import dev.wotdir.runtime.Unis;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Tuple;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Moves new entries of the GIN indexes from their pending lists into the indexes proper. A writer would do that while
 * it holds the lock on head. It costs less for each entry the more there are, but every search reads the whole lists.
 * So they are emptied when they are short, unless that was done a moment ago: only a heavy load lets them grow.
 */
@Singleton
public class PendingListCleaner {
    private static final Duration PAUSE = Duration.ofMillis(100);

    /** The lists take about as many bytes as the TDs that they are for. */
    private static final long SHORT_BYTES = 1 << 20;

    private static final long MAX_BYTES = 16 << 20;
    private static final long INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(3);

    private final Database database;

    /** It starts full, for whatever an earlier run has left. */
    private final AtomicLong writtenBytes = new AtomicLong(SHORT_BYTES);

    private volatile long lastCleaned = System.nanoTime() - INTERVAL_NANOS;

    PendingListCleaner(Database database) {
        this.database = database;
    }

    void start(@Observes Serving serving, RepeatingJobs jobs) {
        jobs.repeat(PAUSE, this::cleanIfDue);
    }

    /** Is told the size of the TDs that are written. */
    public void written(long bytes) {
        writtenBytes.addAndGet(bytes);
    }

    private Uni<?> cleanIfDue() {
        if (writtenBytes.get() < (System.nanoTime() - lastCleaned < INTERVAL_NANOS ? MAX_BYTES : SHORT_BYTES)) {
            return Uni.createFrom().voidItem();
        }
        writtenBytes.set(0);
        lastCleaned = System.nanoTime();
        return Unis.forEach(
                List.of("thing_by_value", "digest_by_term", "digest_by_prefix"),
                index -> database.write("SELECT gin_clean_pending_list($1::text::regclass)", Tuple.of(index)));
    }
}
