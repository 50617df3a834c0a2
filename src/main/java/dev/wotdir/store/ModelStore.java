package dev.wotdir.store;

import dev.wotdir.Refusal;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The stored Thing Models. */
@Singleton
public class ModelStore {
    /** A model with its text. */
    public record Whole(StoredModel model, String text) {}

    private final Database database;

    ModelStore(Database database) {
        this.database = database;
    }

    public Uni<List<StoredModel>> list() {
        return database.query(session -> session.createSelectionQuery(
                                "select name, url, owner, title from Model order by name", Object[].class)
                        .getResultList())
                .map(rows -> rows.stream()
                        .map(row -> model((String) row[0], (String) row[1], (String) row[2], (String) row[3]))
                        .toList());
    }

    /** By its name or by its URL; no name is a URL. */
    public Uni<Optional<Whole>> find(String address) {
        return database.query(session -> session.createSelectionQuery(
                                "from Model where name = :address or url = :address", ModelRow.class)
                        .setParameter("address", address)
                        .getResultList())
                .map(rows -> rows.stream()
                        .findFirst()
                        .map(row -> new Whole(model(row.name, row.url, row.owner, row.title), row.body)));
    }

    /** Stores a new model; false if its name has been taken. */
    public Uni<Boolean> add(StoredModel model, String text) {
        return write("""
                INSERT INTO model (name, url, owner, title, body) VALUES ($1, $2, $3, left($4, 200), $5)
                ON CONFLICT (name) DO NOTHING
                """, values(model, text));
    }

    /** False if the model has gone or has another owner, or if it was to have a text and has another. */
    public Uni<Boolean> replace(StoredModel model, String text, Optional<String> expected) {
        return write("""
                UPDATE model SET url = $2, title = left($4, 200), body = $5
                WHERE name = $1 AND owner IS NOT DISTINCT FROM $3 AND ($6::text IS NULL OR body = $6)
                """, values(model, text).addString(expected.orElse(null)));
    }

    private static Tuple values(StoredModel model, String text) {
        return Tuple.of(
                model.name(),
                model.url().orElse(null),
                model.owner().orElse(null),
                model.title().orElse(null),
                text);
    }

    private Uni<Boolean> write(String sql, Tuple values) {
        database.requireDiskSpace();
        return database.write(sql, values)
                .map(rows -> rows.rowCount() == 1)
                .onFailure(Database::isDuplicate)
                .transform(taken -> new Refusal(Refusal.Reason.CONFLICT, "Another model already stands for that URL."));
    }

    /** False under the same conditions as {@link #replace}. */
    public Uni<Boolean> delete(StoredModel model, Optional<String> expected) {
        return database.write(
                        "DELETE FROM model WHERE name = $1 AND owner IS NOT DISTINCT FROM $2 AND ($3::text IS NULL OR body = $3)",
                        Tuple.of(model.name(), model.owner().orElse(null), expected.orElse(null)))
                .map(rows -> rows.rowCount() == 1);
    }

    private static StoredModel model(
            String name, @Nullable String url, @Nullable String owner, @Nullable String title) {
        return new StoredModel(name, Optional.ofNullable(url), Optional.ofNullable(owner), Optional.ofNullable(title));
    }
}
