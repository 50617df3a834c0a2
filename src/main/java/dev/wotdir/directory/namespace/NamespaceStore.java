package dev.wotdir.directory.namespace;

import dev.wotdir.store.Database;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.Visibility;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** Stores namespaces. Each write is a SQL function, since it has to hold the same lock as the writes of Things. */
@Singleton
public class NamespaceStore {
    /** The names are those that {@code delete_namespace} returns. */
    enum Deletion {
        DELETED,
        UNKNOWN,
        HAS_THINGS,
        HAS_SOURCES
    }

    private final Database database;

    NamespaceStore(Database database) {
        this.database = database;
    }

    /** In the order of their names. */
    Uni<List<Namespace>> list(Visibility visibility) {
        String sql = """
                SELECT name, max_things, things - coalesce(overdue, 0) AS things
                FROM every_namespace LEFT JOIN (
                    SELECT (SELECT namespace FROM thing WHERE key = lease.key) AS name, count(*) AS overdue
                    FROM lease WHERE expires <= statement_timestamp() GROUP BY 1) AS unswept USING (name)
                WHERE ?1 OR name = ANY (?2) ORDER BY name
                """;
        return database.select(
                session -> session.createNativeQuery(sql, NamespaceEntity.class)
                        .setParameter(1, visibility.isAll())
                        .setParameter(2, visibility.namespaces().toArray(String[]::new)),
                NamespaceEntity::toNamespace);
    }

    Uni<Boolean> exists(NamespaceName name) {
        return database.read("SELECT FROM namespace WHERE name = $1", Tuple.of(name.value()))
                .map(rows -> rows.rowCount() == 1);
    }

    /** Returns whether it is new. */
    Uni<Boolean> put(NamespaceName name, Optional<Integer> maxThings) {
        return database.write("SELECT put_namespace($1, $2)", Tuple.of(name.value(), maxThings.orElse(null)))
                .map(rows -> rows.iterator().next().getBoolean(0));
    }

    Uni<Deletion> delete(NamespaceName name) {
        return database.write("SELECT delete_namespace($1)", Tuple.of(name.value()))
                .map(rows -> Deletion.valueOf(rows.iterator().next().getString(0)));
    }
}
