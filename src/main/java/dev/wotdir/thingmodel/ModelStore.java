package dev.wotdir.thingmodel;

import dev.wotdir.Refusal;
import dev.wotdir.store.Database;
import dev.wotdir.store.postgres.SqlError;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.hibernate.reactive.mutiny.Mutiny;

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
        return storing(session -> session.insert(model).replaceWith(true));
    }

    Uni<Boolean> replace(ModelEntity current, ModelEntity model, boolean conditional) {
        String update = "update ModelEntity set url = :url, title = :title, body = :body" + UNCHANGED;
        return storing(session -> {
            var statement = session.createMutationQuery(update).setParameter("body", model.body);
            statement.setParameter("url", model.url).setParameter("title", model.title);
            return ifUnchanged(statement, current, conditional);
        });
    }

    Uni<Boolean> delete(ModelEntity current, boolean conditional) {
        return database.update(session ->
                ifUnchanged(session.createMutationQuery("delete ModelEntity" + UNCHANGED), current, conditional));
    }

    private static Uni<Boolean> ifUnchanged(Mutiny.MutationQuery statement, ModelEntity current, boolean conditional) {
        return statement
                .setParameter("name", current.name)
                .setParameter("owner", current.owner)
                .setParameter("unconditional", !conditional)
                .setParameter("expected", conditional ? current.body : "")
                .executeUpdate()
                .map(rows -> rows == 1);
    }

    private Uni<Boolean> storing(Function<Mutiny.StatelessSession, Uni<Boolean>> statement) {
        database.requireDiskSpace();
        Refusal urlTaken = new Refusal(Refusal.Reason.CONFLICT, "Another model already stands for that URL.");
        return database.update(statement).onFailure(Database::isDuplicate).recoverWithUni(duplicate -> {
            boolean nameTaken = SqlError.message(duplicate).contains("model_pkey");
            return nameTaken ? Uni.createFrom().item(false) : Uni.createFrom().failure(urlTaken);
        });
    }
}
