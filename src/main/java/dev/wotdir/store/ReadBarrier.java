package dev.wotdir.store;

import dev.wotdir.store.connection.ConnectionPool;
import dev.wotdir.store.connection.DatabaseFault;
import dev.wotdir.store.connection.DatabaseStatus;
import dev.wotdir.store.connection.RewindDetector;
import dev.wotdir.thing.Head;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;

/** Reads the current {@link Head} with a query that starts after the call. Concurrent calls share one query. */
@Singleton
public class ReadBarrier {
    public static final String COLUMNS =
            "revision, stamp, token, things, statement_timestamp(), current_setting('transaction_read_only')::boolean";

    private final Database database;
    private final ConnectionPool pool;
    private final RewindDetector rewinds;
    private final DatabaseStatus status;
    private final Batcher<Boolean, Head> batcher = Batcher.sharing(this::read);

    private volatile Optional<Head> latest = Optional.empty();

    public ReadBarrier(Database database, ConnectionPool pool, RewindDetector rewinds, DatabaseStatus status) {
        this.status = status;
        this.database = database;
        this.pool = pool;
        this.rewinds = rewinds;
    }

    public Uni<Head> head() {
        return batcher.submit(true);
    }

    /** The head that was last read, by any caller. */
    public Optional<Head> latest() {
        return latest;
    }

    private Uni<Head> read() {
        return readWithHead("SELECT " + COLUMNS + " FROM head", Tuple.tuple())
                .map(rows -> head(rows.iterator().next()))
                .invoke(head -> latest = Optional.of(head));
    }

    /**
     * Runs a query whose rows start with {@link #COLUMNS}. A primary that has become read-only may have been replaced
     * and lack the newest writes, so the query is then repeated on a new connection.
     */
    public Uni<RowSet<Row>> readWithHead(String sql, Tuple values) {
        return database.onConnection(connection -> connection
                        .execute(sql, values)
                        .map(rows -> new Result(rows, connection.server().wasReadOnly())))
                .chain(result -> {
                    if (isReadOnly(result.rows()) == result.wasReadOnly()) {
                        return Uni.createFrom().item(result.rows());
                    }
                    pool.retireAll();
                    return database.read(sql, values);
                })
                .invoke(this::noteHead);
    }

    private record Result(RowSet<Row> rows, boolean wasReadOnly) {}

    private void noteHead(RowSet<Row> rows) {
        Head head = head(rows.iterator().next());
        rewinds.sawHead(head.revision(), head.stamp(), head.token(), head.now());
        if (!isReadOnly(rows)) {
            status.clear(DatabaseFault.READ_ONLY);
        }
    }

    private static boolean isReadOnly(RowSet<Row> rows) {
        return rows.iterator().next().getBoolean(5);
    }

    /** Reads a row that starts with {@link #COLUMNS}. */
    public static Head head(Row row) {
        Instant now = row.getOffsetDateTime(4).toInstant();
        return new Head(row.getLong(0), row.getLong(1), row.getUUID(2), row.getLong(3), now);
    }
}
