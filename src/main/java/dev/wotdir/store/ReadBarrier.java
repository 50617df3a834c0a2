package dev.wotdir.store;

import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

/** Learns where the directory stands, from a query that starts after the call. Waiting calls share one query. */
@Singleton
public class ReadBarrier {
    private final Database database;
    private final Batcher<Boolean, Head> batcher = new Batcher<>(Long.MAX_VALUE, any -> 1, this::read);

    ReadBarrier(Database database) {
        this.database = database;
    }

    public Uni<Head> head() {
        return batcher.submit(true);
    }

    private Uni<List<Head>> read(List<Boolean> callers) {
        return database.execute("SELECT revision, stamp, token, things, statement_timestamp() FROM head", Tuple.tuple())
                .map(rows -> {
                    Row row = rows.iterator().next();
                    Instant now = row.getOffsetDateTime(4).toInstant();
                    Head head = new Head(row.getLong(0), row.getLong(1), row.getUUID(2), row.getLong(3), now);
                    return Collections.nCopies(callers.size(), head);
                });
    }
}
