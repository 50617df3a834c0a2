package dev.wotdir.task;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.store.Database;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;

/** Stores tasks as entities. {@link ClaimStore} has the statements for running them. */
@Singleton
public class TaskStore {
    private static final Pattern ID = Pattern.compile(ThingId.UUID_SYNTAX);

    private final Database database;

    public TaskStore(Database database) {
        this.database = database;
    }

    /** Empty if there is a source with the same URL. A failed insert would log the URL, which may hold a key. */
    public <T extends TaskEntity> Uni<Optional<T>> add(T task) {
        database.requireDiskSpace();
        String insert = "insert " + task.getClass().getSimpleName() + " (id, url, owner, settings, position)"
                + " values (:id, :url, :owner, :settings, :position) on conflict do nothing";
        return database.update(session -> session.createMutationQuery(insert)
                        .setParameter("id", task.id())
                        .setParameter("url", task.url())
                        .setParameter("owner", task.owner().orElse(null))
                        .setParameter("settings", task.settings)
                        .setParameter("position", task.position)
                        .executeUpdate())
                .map(rows -> Optional.of(task).filter(any -> rows == 1));
    }

    /** All tasks of a kind, or only one owner's, the oldest first. */
    public <T extends TaskEntity> Uni<List<T>> list(Class<T> kind, Optional<String> owner) {
        String query = "from " + kind.getSimpleName() + " where :all = true or owner = :owner order by created, id";
        return database.querySmall(session -> session.createSelectionQuery(query, kind)
                .setParameter("all", owner.isEmpty())
                .setParameter("owner", owner.orElse(""))
                .getResultList());
    }

    public <T extends TaskEntity> Uni<Optional<T>> find(Class<T> kind, String id) {
        return ID.matcher(id).matches()
                ? database.querySmall(session -> session.find(kind, UUID.fromString(id)))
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
                        .setParameter("before", task.settings)
                        .setParameter("after", Json.text(settings))
                        .executeUpdate())
                .replaceWithVoid();
    }
}
