package dev.wotdir.store;

import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;

/** Reads and trims the change log. Its revisions have no gaps and are in commit order. */
@Singleton
public class ChangeLog {
    private static final int MOST_CHANGES = 256;
    private static final int MOST_BYTES = 256 << 10;
    private static final int MOST_TRIMMED = 5000;

    private final Database database;

    ChangeLog(Database database) {
        this.database = database;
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
                """.formatted(MOST_CHANGES, MOST_BYTES);
        return database.query(session -> session.createNativeQuery(sql, ChangeRow.class)
                        .setParameter(1, revision)
                        .getResultList())
                .map(rows -> rows.stream().map(Change::new).toList());
    }

    /** The oldest revision that a subscriber can resume after without missing a change. */
    public Uni<Long> horizon() {
        return database.query(session -> session.createNativeQuery(
                        "SELECT coalesce((SELECT min(revision) - 1 FROM change), revision) FROM head", Long.class)
                .getSingleResult());
    }

    /** Deletes some of the oldest changes that are past the retention. Returns whether there may be more. */
    public Uni<Boolean> trim(Duration retention) {
        String sql = """
                DELETE FROM change WHERE revision <= (
                    SELECT max(revision) FROM (SELECT revision, at FROM change ORDER BY revision LIMIT $1) AS oldest
                    WHERE at < statement_timestamp() - $2::bigint * interval '1 millisecond')
                """;
        return database.write(sql, Tuple.of(MOST_TRIMMED, retention.toMillis()))
                .map(dropped -> dropped.rowCount() == MOST_TRIMMED);
    }
}
