package dev.wotdir.store.log;

import dev.wotdir.store.Database;
import dev.wotdir.store.ReadBarrier;
import dev.wotdir.store.RegistrationColumns;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Head;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.StoredText;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** Reads what has changed since a given stamp, so that an in-memory copy can catch up with the database. */
@Singleton
public class DeltaReader {
    private final Database database;
    private final ReadBarrier barrier;

    public DeltaReader(Database database, ReadBarrier barrier) {
        this.database = database;
        this.barrier = barrier;
    }

    /** Some of the updates after {@code stamp}. Only those changed after {@code revision} include their text. */
    public Uni<Delta> after(long stamp, long revision) {
        String sql = """
                SELECT %s, (SELECT max(stamp) FROM lease) AS newest, touched.*
                FROM head LEFT JOIN (
                    SELECT *, sum(octet_length(body)) OVER (
                        ORDER BY touch_stamp ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS bytes_before
                    FROM (SELECT key, stamp AS touch_stamp, modified, expires FROM lease
                          WHERE stamp > $1 ORDER BY stamp LIMIT 1000) AS renewed,
                    LATERAL (SELECT id, revision AS touch_revision, namespace, created, splice,
                                 CASE WHEN revision > $2 THEN body END AS body
                             FROM thing WHERE key = renewed.key OFFSET 0) AS written
                ) AS touched ON coalesce(touched.bytes_before, 0) < 4000000
                ORDER BY touch_stamp
                """.formatted(ReadBarrier.COLUMNS);
        return barrier.readWithHead(sql, Tuple.of(stamp, revision)).map(rows -> {
            Row first = rows.iterator().next();
            List<Delta.Update> updates = rows.stream()
                    .filter(row -> row.getString("id") != null)
                    .map(DeltaReader::update)
                    .toList();
            boolean complete =
                    updates.isEmpty() || updates.get(updates.size() - 1).stamp() == first.getLong("newest");
            return new Delta(ReadBarrier.head(first), updates, complete);
        });
    }

    /**
     * The removals between two heads. Empty if {@code to} does not follow from {@code from}, because the database was
     * restored or the log was trimmed. The in-memory copy must then be rebuilt.
     */
    public Uni<Optional<List<Delta.Removal>>> removals(Head from, Head to) {
        if (to.revision() <= from.revision()) {
            boolean same =
                    to.revision() == from.revision() && to.token().equals(from.token()) && to.stamp() >= from.stamp();
            return Uni.createFrom().item(same ? Optional.of(List.of()) : Optional.empty());
        }
        String sql = """
                SELECT revision, follows, thing_id, kind = 'DELETED' AS removed FROM change
                WHERE revision > $1 AND revision <= $2 AND (kind = 'DELETED' OR revision = $1 + 1) ORDER BY revision
                """;
        return database.read(sql, Tuple.of(from.revision(), to.revision()))
                .map(rows -> rows.stream()
                        .findFirst()
                        .filter(next -> next.getLong("revision") == from.revision() + 1
                                && next.getUUID("follows").equals(from.token()))
                        .map(continuous -> rows.stream()
                                .filter(row -> row.getBoolean("removed"))
                                .map(row -> new Delta.Removal(
                                        new ThingId(row.getString("thing_id")), row.getLong("revision")))
                                .toList()));
    }

    private static Delta.Update update(Row row) {
        return new Delta.Update(
                new ThingId(row.getString("id")),
                row.getLong("key"),
                row.getLong("touch_revision"),
                row.getLong("touch_stamp"),
                NamespaceName.of(row.getString("namespace")),
                RegistrationColumns.read(row),
                Optional.ofNullable(row.getBuffer("body"))
                        .map(body -> new StoredText(body.getBytes(), row.getInteger("splice"))));
    }
}
