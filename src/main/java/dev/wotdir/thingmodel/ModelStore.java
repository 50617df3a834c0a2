package dev.wotdir.thingmodel;

import dev.wotdir.Refusal;
import dev.wotdir.store.Database;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.hibernate.reactive.mutiny.Mutiny.MutationQuery;

/** Stores Thing Models as entities. A write returns false if another write came first. */
@Singleton
record ModelStore(Database database) {
    /** The model still has the owner that was checked and, for a conditional write, the same text. */
    private static final String UNCHANGED =
            " where name = :name and owner is not distinct from :owner and (:unconditional = true or body = :expected)";

    Uni<List<StoredModel>> list() {
        String query = "select name, url, title from ModelEntity order by name";
        return database.select(
                session -> session.createSelectionQuery(query, Object[].class),
                row -> StoredModel.of((String) row[0], (String) row[1], (String) row[2]));
    }

    /** Finds a model by its name or by its URL. No valid name is a URL. */
    Uni<Optional<ModelEntity>> find(String address) {
        String query = "from ModelEntity where name = :address or url = :address";
        return database.query(session -> session.createSelectionQuery(query, ModelEntity.class)
                        .setParameter("address", address)
                        .getResultList())
                .map(rows -> rows.stream().findFirst());
    }

    Uni<Boolean> add(ModelEntity model) {
        String insert =
                "insert ModelEntity (name, url, owner, title, body) values (:name, :url, :owner, :title, :body)";
        return store(insert + " on conflict (name) do nothing", model, statement -> run(statement, model));
    }

    Uni<Boolean> replace(ModelEntity current, ModelEntity model, boolean conditional) {
        String update = "update ModelEntity set url = :url, title = :title, body = :body" + UNCHANGED;
        return store(update, model, statement -> runIfUnchanged(statement, current, conditional));
    }

    Uni<Boolean> delete(ModelEntity current, boolean conditional) {
        return database.update(session ->
                runIfUnchanged(session.createMutationQuery("delete ModelEntity" + UNCHANGED), current, conditional));
    }

    private Uni<Boolean> store(String query, ModelEntity model, Function<MutationQuery, Uni<Boolean>> run) {
        database.requireDiskSpace();
        Uni<Boolean> stored = database.update(session -> run.apply(session.createMutationQuery(query)
                .setParameter("url", model.url)
                .setParameter("title", model.title)
                .setParameter("body", model.body)));
        return stored.onFailure(Database::isDuplicate)
                .transform(duplicate ->
                        new Refusal(Refusal.Reason.CONFLICT, "Another model already stands for that URL."));
    }

    private static Uni<Boolean> runIfUnchanged(MutationQuery statement, ModelEntity current, boolean conditional) {
        statement.setParameter("unconditional", !conditional).setParameter("expected", conditional ? current.body : "");
        return run(statement, current);
    }

    private static Uni<Boolean> run(MutationQuery statement, ModelEntity model) {
        statement.setParameter("name", model.name).setParameter("owner", model.owner);
        return statement.executeUpdate().map(rows -> rows == 1);
    }
}
