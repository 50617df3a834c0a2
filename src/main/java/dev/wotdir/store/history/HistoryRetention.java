package dev.wotdir.store.history;

import dev.wotdir.CannotStart;
import dev.wotdir.Settings;
import dev.wotdir.runtime.RepeatingJobs;
import dev.wotdir.runtime.Serving;
import dev.wotdir.store.Database;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Tuple;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** Deletes the history that is no longer needed. Reads hide it anyway, so nothing depends on when that happens. */
@Singleton
public class HistoryRetention {
    private static final int MAX_TRIMMED = 500;
    private static final Duration MIN_PAUSE = Duration.ofSeconds(1);
    private static final Duration MAX_PAUSE = Duration.ofSeconds(30);

    /** Longer than any directory has run, and short enough for PostgreSQL to subtract from today. */
    private static final Duration FOREVER = Duration.ofDays(365_000);

    private final Database database;
    private final Duration readable;
    private final Duration revivable;

    HistoryRetention(Database database, Settings settings) {
        if (settings.historyRetention().isNegative() || settings.reviveWithin().isNegative()) {
            throw new CannotStart("WOTDIR_HISTORY_RETENTION and WOTDIR_REVIVE_WITHIN cannot be negative; 0 is off.");
        }
        this.database = database;
        this.readable = Collections.min(List.of(settings.historyRetention(), FOREVER));
        this.revivable = Collections.min(List.of(settings.reviveWithin(), FOREVER));
    }

    /** How far back a caller can read. */
    Duration readable() {
        return readable;
    }

    Duration revivable() {
        return revivable;
    }

    /** A revival needs the history too. */
    private Duration stored() {
        return Collections.max(List.of(readable, revivable));
    }

    public boolean keepsAny() {
        return !stored().isZero();
    }

    void start(@Observes Serving serving, RepeatingJobs jobs) {
        Duration quarter = keepsAny() ? stored().dividedBy(4) : MAX_PAUSE;
        Duration pause = Collections.max(List.of(MIN_PAUSE, Collections.min(List.of(quarter, MAX_PAUSE))));
        jobs.schedule(pause, pause, this::trim);
    }

    /** Deletes some of the oldest rows, without the lock on head. Returns whether there may be more. */
    private Uni<Boolean> trim() {
        String sql = """
                WITH trimmed AS (
                    DELETE FROM history WHERE revision = ANY (ARRAY(
                        SELECT revision FROM history
                        WHERE at < statement_timestamp() - $2::bigint * interval '1 millisecond'
                        ORDER BY at, revision LIMIT $1 FOR UPDATE SKIP LOCKED))
                    RETURNING revision, at)
                UPDATE history_start SET revision = greatest(revision, step.last_revision), at = greatest(at, step.last_at)
                FROM (SELECT count(*), max(revision), max(at) FROM trimmed) AS step (size, last_revision, last_at)
                WHERE step.size > 0 RETURNING step.size
                """;
        return database.write(sql, Tuple.of(MAX_TRIMMED, stored().toMillis()))
                .map(rows -> rows.stream().anyMatch(row -> row.getLong(0) == MAX_TRIMMED));
    }
}
