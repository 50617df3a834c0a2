package dev.wotdir.store.read;

import dev.wotdir.store.Database;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;

/** Reads the directory's id, which names it in a federation whatever address it is reached by. */
@Singleton
public class IdentityReader {
    private final Database database;

    IdentityReader(Database database) {
        this.database = database;
    }

    public Uni<String> directoryId() {
        return database.read("SELECT 'urn:uuid:' || id FROM identity", Tuple.tuple())
                .map(rows -> rows.iterator().next().getString(0));
    }
}
