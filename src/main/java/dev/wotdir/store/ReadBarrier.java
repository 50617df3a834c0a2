package dev.wotdir.store;

import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Learns where the directory stands, from a query that starts after the call. Waiting calls share one query. */
@Singleton
public class ReadBarrier {
    static final String COLUMNS = "revision, stamp, token, things, statement_timestamp()";

    private final Database database;
    private final Batcher<Boolean, Head> batcher = new Batcher<>(Long.MAX_VALUE, any -> 1, this::read);

    private volatile Optional<Head> latest = Optional.empty();

    ReadBarrier(Database database) {
        this.database = database;
    }

    public Uni<Head> head() {
        return batcher.submit(true);
    }

    /** The last answer that anyone got. */
    public Optional<Head> latest() {
        return latest;
    }

    private Uni<List<Head>> read(List<Boolean> callers) {
        return database.execute("SELECT " + COLUMNS + " FROM head", Tuple.tuple())
                .map(rows -> head(rows.iterator().next()))
                .invoke(head -> latest = Optional.of(head))
                .map(head -> Collections.nCopies(callers.size(), head));
    }

    /** Reads a row that starts with {@link #COLUMNS}. */
    static Head head(Row row) {
        return new Head(
                row.getLong(0),
                row.getLong(1),
                row.getUUID(2),
                row.getLong(3),
                row.getOffsetDateTime(4).toInstant());
    }
}
