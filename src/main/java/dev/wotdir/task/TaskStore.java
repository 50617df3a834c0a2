package dev.wotdir.task;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.store.Database;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;

/** Stores tasks as entities. {@link ClaimStore} has the statements for running them. */
@Singleton
public class TaskStore {
    private static final Pattern ID = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    private final Database database;

    public TaskStore(Database database) {
        this.database = database;
    }

    /** Fails with {@link Database#isDuplicate} if there is a source with the same URL. */
    public <T extends TaskEntity> Uni<T> add(T task) {
        database.requireDiskSpace();
        return database.update(session -> session.insert(task)).replaceWith(task);
    }

    /** All tasks of a kind, or only one owner's, the oldest first. */
    public <T extends TaskEntity> Uni<List<T>> list(Class<T> kind, Optional<String> owner) {
        String query = "from " + kind.getSimpleName() + " where :all = true or owner = :owner order by created, id";
        return database.query(session -> session.createSelectionQuery(query, kind)
                .setParameter("all", owner.isEmpty())
                .setParameter("owner", owner.orElse(""))
                .getResultList());
    }

    public <T extends TaskEntity> Uni<Optional<T>> find(Class<T> kind, String id) {
        return ID.matcher(id).matches()
                ? database.query(session -> session.find(kind, UUID.fromString(id)))
                        .map(Optional::ofNullable)
                : Uni.createFrom().item(Optional.empty());
    }

    public Uni<Void> delete(TaskEntity task) {
        return database.update(session -> session.createMutationQuery("delete TaskEntity where id = :id")
                        .setParameter("id", task.id())
                        .executeUpdate())
                .replaceWithVoid();
    }

    /** Replaces a task's settings, unless they have changed since it was read. */
    public Uni<Void> replaceSettings(TaskEntity task, JsonNode settings) {
        String update = "update TaskEntity set settings = :after where id = :id and settings = :before";
        return database.update(session -> session.createMutationQuery(update)
                        .setParameter("id", task.id())
                        .setParameter("before", Json.text(task.settings()))
                        .setParameter("after", Json.text(settings))
                        .executeUpdate())
                .replaceWithVoid();
    }
}
