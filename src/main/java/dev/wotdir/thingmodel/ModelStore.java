package dev.wotdir.thingmodel;

import dev.wotdir.Refusal;
import dev.wotdir.store.Database;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.hibernate.reactive.mutiny.Mutiny;
import org.hibernate.reactive.mutiny.Mutiny.MutationQuery;

/** Stores the current versions of Thing Models as entities. A write returns false if another write came first. */
@Singleton
record ModelStore(Database database) {
    private static final String SELECT =
            "select name, url, title, owner, partOf, number, modified, body from ModelEntity";
    private static final String UNCHANGED = " where name = :name and number = :number and modified = :modified";

    /** A model to store, and the one that it replaces. */
    record Replacement(Optional<CurrentModel> current, ModelEntity model) {}

    /** Finds a model by its name or by its URL. No valid name is a URL. */
    Uni<Optional<CurrentModel>> find(String address) {
        String query = SELECT + " where name = :address or url = :address";
        return first(
                session -> session.createSelectionQuery(query, Object[].class).setParameter("address", address));
    }

    /** One of the models that 0.1.0 has written, which lack their search terms. */
    Uni<Optional<CurrentModel>> findWithoutTerms() {
        String query = SELECT + " where terms is null order by name limit 1";
        return first(session -> session.createSelectionQuery(query, Object[].class));
    }

    private Uni<Optional<CurrentModel>> first(Function<Mutiny.Session, Mutiny.SelectionQuery<Object[]>> query) {
        return database.select(
                        query,
                        row -> new CurrentModel(
                                StoredModel.of((String) row[0], (String) row[1], (String) row[2]),
                                Optional.ofNullable((String) row[3]),
                                Optional.ofNullable((String) row[4]),
                                (Integer) row[5],
                                (Instant) row[6],
                                (String) row[7]))
                .map(rows -> rows.stream().findFirst());
    }

    /** All or none. Only an SDF file with parts needs a transaction, in which its own model is locked first. */
    Uni<Boolean> write(List<Replacement> all) {
        database.requireDiskSpace();
        Uni<Boolean> written = database.update(session -> all.size() == 1
                ? write(session, all.get(0))
                : session.withTransaction(transaction -> writeFrom(0, all, session)
                        .invoke(done -> {
                            if (!done) {
                                transaction.markForRollback();
                            }
                        })));
        return written.onFailure(Database::isDuplicate)
                .transform(duplicate ->
                        new Refusal(Refusal.Reason.CONFLICT, "Another model already stands for that URL."));
    }

    private static Uni<Boolean> writeFrom(int index, List<Replacement> all, Mutiny.StatelessSession session) {
        return write(session, all.get(index))
                .chain(done -> done && index + 1 < all.size()
                        ? writeFrom(index + 1, all, session)
                        : Uni.createFrom().item(done));
    }

    private static Uni<Boolean> write(Mutiny.StatelessSession session, Replacement replacement) {
        String insert = """
                insert ModelEntity (name, owner, partOf, url, title, body, author, breaking, sdf, terms)
                values (:name, :owner, :partOf, :url, :title, :body, :author, :breaking, :sdf, :terms)
                on conflict (name) do nothing""";
        String update = """
                update ModelEntity set number = number + 1, partOf = :partOf, url = :url, title = :title, body = :body,
                    author = :author, breaking = :breaking, sdf = :sdf, terms = :terms""" + UNCHANGED;
        ModelEntity model = replacement.model();
        MutationQuery statement = replacement
                .current()
                .map(current -> unchanged(session.createMutationQuery(update), current))
                .orElseGet(() -> session.createMutationQuery(insert)
                        .setParameter("name", model.name)
                        .setParameter("owner", model.owner));
        return run(statement
                .setParameter("partOf", model.partOf)
                .setParameter("url", model.url)
                .setParameter("title", model.title)
                .setParameter("body", model.body)
                .setParameter("author", model.author)
                .setParameter("breaking", model.breaking)
                .setParameter("sdf", model.sdf)
                .setParameter("terms", model.terms));
    }

    Uni<Boolean> setTerms(CurrentModel current, String terms) {
        String update = "update ModelEntity set terms = :terms" + UNCHANGED;
        return database.update(session ->
                run(unchanged(session.createMutationQuery(update), current).setParameter("terms", terms)));
    }

    /** Its versions and the parts of its SDF file go with it. */
    Uni<Boolean> delete(CurrentModel current) {
        return database.update(
                session -> run(unchanged(session.createMutationQuery("delete ModelEntity" + UNCHANGED), current)));
    }

    private static MutationQuery unchanged(MutationQuery statement, CurrentModel current) {
        return statement
                .setParameter("name", current.name())
                .setParameter("number", current.number())
                .setParameter("modified", current.modified());
    }

    private static Uni<Boolean> run(MutationQuery statement) {
        return statement.executeUpdate().map(rows -> rows == 1);
    }
}
