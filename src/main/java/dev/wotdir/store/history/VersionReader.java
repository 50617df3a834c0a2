package dev.wotdir.store.history;

import dev.wotdir.Refusal;
import dev.wotdir.runtime.Offload;
import dev.wotdir.store.Database;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.history.HistoryPoint;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.function.LongConsumer;

/** Reads a Thing as it was at a point in the past. */
@Singleton
public class VersionReader {
    /**
     * The first version that has ended after the point is the answer, if it had begun by then. Otherwise the Thing did
     * not exist, unless that version shows that it did, or the history does not reach back so far.
     */
    private static final String QUERY = """
            SELECT %1$s, CASE WHEN matches THEN body END AS body, existed OR past AS lost
            FROM (SELECT %4$s AS past FROM history_start AS start) AS reach LEFT JOIN (
                SELECT *, %6$s AS matches, %7$s AS existed
                FROM ((SELECT * FROM (%2$s) AS earlier
                       WHERE id = $1 AND revision IS NOT NULL AND ended_at >= cutoff() AND %5$s
                       ORDER BY ended_by LIMIT 1)
                      UNION ALL SELECT * FROM (%3$s) AS current WHERE id = $1
                      ORDER BY ended_by LIMIT 1) AS first
            ) AS version ON $4::text[] && ARRAY[namespace, '*']
            """;

    private static final String BY_REVISION = query(
            "$2 < start.revision OR (SELECT at FROM history WHERE revision > $2 ORDER BY revision LIMIT 1) < cutoff()",
            "ended_by > $2",
            "revision <= $2",
            "key <= $2");

    private static final String BY_TIME = query(
            "$2 < start.at OR $2 < cutoff()",
            "ended_at > $2 AND ended_by >= (SELECT revision FROM history WHERE at > $2 ORDER BY at, revision LIMIT 1)",
            "modified <= $2 AND (expired > $2) IS NOT FALSE",
            "created <= $2 AND modified > $2");

    private final Database database;
    private final HistoryRetention retention;

    VersionReader(Database database, HistoryRetention retention) {
        this.database = database;
        this.retention = retention;
    }

    private static String query(String past, String endedAfter, String matches, String existed) {
        return QUERY.formatted(Versions.COLUMNS, Versions.EARLIER, Versions.CURRENT, past, endedAfter, matches, existed)
                .replace("cutoff()", Versions.ago("$3"));
    }

    /**
     * Empty if the Thing did not exist then, or was not visible. A {@link Refusal} if that is no longer known.
     *
     * @param charge is told the size of the text before it is decompressed, and may throw
     */
    public Uni<Optional<Thing>> find(Visibility visibility, ThingId id, HistoryPoint point, LongConsumer charge) {
        Object value = point instanceof HistoryPoint.AtTime at
                ? at.time().atOffset(ZoneOffset.UTC)
                : (Object) ((HistoryPoint.AtRevision) point).revision();
        Tuple values = Tuple.of(
                id.value(),
                value,
                retention.readable().toMillis(),
                visibility.namespaces().toArray(String[]::new));
        String sql = point instanceof HistoryPoint.AtTime ? BY_TIME : BY_REVISION;
        return database.readDocuments(sql, values).chain(rows -> {
            Row row = rows.iterator().next();
            if (row.getBuffer("body") != null) {
                charge.accept(row.getInteger("size"));
                return Offload.of(row.getInteger("size"), () -> Optional.of(Versions.thing(row)));
            }
            if (Boolean.TRUE.equals(row.getBoolean("lost"))) {
                throw new Refusal(
                        Refusal.Reason.GONE,
                        "The history of " + Refusal.quote(id.value()) + " does not reach back that far.");
            }
            return Uni.createFrom().item(Optional.empty());
        });
    }
}
