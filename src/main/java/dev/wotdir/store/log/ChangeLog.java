package dev.wotdir.store.log;

import dev.wotdir.Settings;
import dev.wotdir.runtime.RepeatingJobs;
import dev.wotdir.runtime.Serving;
import dev.wotdir.store.Database;
import dev.wotdir.thing.Change;
import dev.wotdir.thing.Visibility;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Tuple;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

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

    /**
     * A part of the log, and what is visible of it.
     *
     * @param after the revision before its first one
     * @param upTo its last revision
     */
    public record Section(long after, long upTo, List<Change> visible) {}

    /** Like {@link #after(long)}, for one reader. Empty if the log has nothing after the revision. */
    public Uni<Optional<Section>> after(Visibility visibility, long revision) {
        return after(revision)
                .map(all -> all.stream()
                        .findFirst()
                        .map(first -> new Section(
                                first.revision() - 1, all.get(all.size() - 1).revision(), visibility.view(all))));
    }

    /** The next changes after a revision, up to a limit in bytes. They start later if the log was trimmed. */
    public Uni<List<Change>> after(long revision) {
        String sql = """
                SELECT %1$s, CAST(before AS text) AS types_before, CAST(after AS text) AS types_after
                FROM (
                    SELECT *, sum(coalesce(octet_length(data), 0) + coalesce(octet_length(moved_body), 0)
                            + pg_column_size(before) + pg_column_size(after)) OVER (
                        ORDER BY revision ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS bytes_before
                    FROM (SELECT %1$s, coalesce(types_before, '[]') AS before, coalesce(types_after, '[]') AS after
                          FROM change WHERE revision > ?1 ORDER BY revision LIMIT %2$d) AS oldest) AS sized
                WHERE coalesce(bytes_before, 0) < %3$d ORDER BY revision
                """.formatted(ChangeEntity.COLUMNS, MAX_CHANGES, MAX_BYTES);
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
