package dev.wotdir.store.log;

import dev.wotdir.Settings;
import dev.wotdir.runtime.RepeatingJobs;
import dev.wotdir.runtime.Serving;
import dev.wotdir.store.Database;
import dev.wotdir.thing.Change;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Tuple;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** Reads and trims the change log. Its revisions have no gaps and are in commit order. */
@Singleton
public class ChangeLog {
    private static final int MAX_CHANGES = 256;
    private static final int MAX_BYTES = 256 << 10;
    private static final int MAX_TRIMMED = 5000;
    private static final Duration MAX_TRIM_PAUSE = Duration.ofSeconds(30);

    private final Database database;

    public ChangeLog(Database database) {
        this.database = database;
    }

    void start(@Observes Serving serving, RepeatingJobs jobs, Settings settings) {
        Duration retention = settings.eventRetention();
        Duration pause = Collections.min(List.of(retention.dividedBy(4), MAX_TRIM_PAUSE));
        jobs.schedule(pause, pause, () -> trim(retention));
    }

    /** The next changes after a revision, up to a limit in bytes. They start later if the log was trimmed. */
    public Uni<List<Change>> after(long revision) {
        String sql = """
                SELECT revision, at, expires, follows, kind, thing_id, data, splice, CAST(types AS text) AS types
                FROM (
                    SELECT *, sum(coalesce(octet_length(data), 0) + pg_column_size(types)) OVER (
                        ORDER BY revision ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS bytes_before
                    FROM (SELECT revision, at, expires, follows, kind, thing_id, data, splice,
                              coalesce(types_before, '[]') || coalesce(types_after, '[]') AS types
                          FROM change WHERE revision > ?1 ORDER BY revision LIMIT %d) AS oldest) AS sized
                WHERE coalesce(bytes_before, 0) < %d ORDER BY revision
                """.formatted(MAX_CHANGES, MAX_BYTES);
        return database.select(
                session -> session.createNativeQuery(sql, ChangeEntity.class).setParameter(1, revision),
                ChangeEntity::toChange);
    }

    /** The oldest revision that a subscriber can resume after without missing a change. */
    public Uni<Long> oldestResumable() {
        return database.query(session -> session.createNativeQuery(
                        "SELECT coalesce((SELECT min(revision) - 1 FROM change), revision) FROM head", Long.class)
                .getSingleResult());
    }

    /** Deletes some of the oldest changes that are past the retention. Returns whether there may be more. */
    private Uni<Boolean> trim(Duration retention) {
        String sql = """
                DELETE FROM change WHERE revision <= (
                    SELECT max(revision) FROM (SELECT revision, at FROM change ORDER BY revision LIMIT $1) AS oldest
                    WHERE at < statement_timestamp() - $2::bigint * interval '1 millisecond')
                """;
        return database.write(sql, Tuple.of(MAX_TRIMMED, retention.toMillis()))
                .map(dropped -> dropped.rowCount() == MAX_TRIMMED);
    }
}
