package dev.wotdir.store.history;

import dev.wotdir.runtime.Offload;
import dev.wotdir.store.Database;
import dev.wotdir.store.read.ThingReader;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Thing;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;

/** Reads Things that have expired, as they were after their last change. */
@Singleton
public class ExpiredReader {

    private static final String UNSWEPT = """
            SELECT %1$s, body FROM (
                SELECT *, sum(size) OVER (ORDER BY expired, key) - size AS bytes_before
                FROM (%2$s WHERE lease.expires <= statement_timestamp() ORDER BY lease.expires LIMIT $1) AS overdue) AS sized
            WHERE bytes_before < %3$d ORDER BY expired, key
            """.formatted(Versions.COLUMNS, Versions.CURRENT, ThingReader.MAX_BYTES);

    /** The Thing's row if it has one, and else its last change, which has to be an expiry. */
    private static final String REVIVABLE =
            """
            SELECT %1$s, body, expired IS NULL AS live FROM (
                SELECT * FROM (%2$s) AS current WHERE id = $1
                UNION ALL (SELECT * FROM (%3$s) AS earlier WHERE id = $1 ORDER BY ended_by DESC LIMIT 1)
                ORDER BY ended_by DESC LIMIT 1) AS last
            WHERE (expired > %4$s AND revision IS NOT NULL) OR (expired IS NULL AND ended_by IS NULL)
            """.formatted(Versions.COLUMNS, Versions.CURRENT, Versions.EARLIER, Versions.ago("$2"));

    private final Database database;
    private final HistoryRetention retention;

    ExpiredReader(Database database, HistoryRetention retention) {
        this.database = database;
        this.retention = retention;
    }

    /** Some of those that are not yet swept, the oldest expiry first, up to a limit in bytes. */
    public Uni<List<Thing>> unswept(int max) {
        return database.readDocuments(UNSWEPT, Tuple.of(max))
                .map(rows -> rows.stream().map(Versions::thing).toList());
    }

    /** {@code live} is set if someone else has registered the Thing again meanwhile. */
    public record Revivable(Thing thing, boolean live) {}

    /**
     * The Thing, if it has expired recently enough to be revived.
     *
     * @param charge is told the size of the text, and may throw
     */
    public Uni<Optional<Revivable>> revivable(ThingId id, LongConsumer charge) {
        if (retention.revivable().isZero()) {
            return Uni.createFrom().item(Optional.empty());
        }
        return database.readDocuments(
                        REVIVABLE, Tuple.of(id.value(), retention.revivable().toMillis()))
                .chain(rows -> {
                    Optional<Row> found = rows.stream().findFirst();
                    int size = found.map(row -> row.getInteger("size")).orElse(0);
                    charge.accept(size);
                    return Offload.of(
                            size, () -> found.map(row -> new Revivable(Versions.thing(row), row.getBoolean("live"))));
                });
    }
}
