package dev.wotdir.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.td.Json;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;

/** The tasks, and the leases by which one replica at a time works on each. */
@Singleton
public class TaskStore {
    /** How long a task waits for a replica that has died. */
    private static final String LEASE = "interval '10 seconds'";

    /** Named, so that a column which a later release adds does not change what a prepared statement returns. */
    private static final String COLUMNS =
            "id, url, owner, settings, progress, position, failures, last_success, last_error";

    private final Database database;

    TaskStore(Database database) {
        this.database = database;
    }

    /** A webhook starts at the newest revision. Empty if there is a source for the URL already. */
    public Uni<Optional<Task>> add(Task.Kind kind, String url, Optional<String> owner, JsonNode settings) {
        database.requireDiskSpace();
        String sql = """
                INSERT INTO task (kind, url, owner, settings, position)
                SELECT $1, $2, $3, $4, CASE WHEN $1 = 'WEBHOOK' THEN revision END FROM head
                ON CONFLICT DO NOTHING RETURNING %s
                """.formatted(COLUMNS);
        return database.write(sql, Tuple.of(kind.name(), url, owner.orElse(null), Json.text(settings)))
                .map(rows -> tasks(rows).stream().findFirst());
    }

    /** All of a kind, or one owner's, the oldest first. */
    public Uni<List<Task>> list(Task.Kind kind, Optional<String> owner) {
        return select("kind = $1 AND ($2::text IS NULL OR owner = $2)", Tuple.of(kind.name(), owner.orElse(null)));
    }

    public Uni<Optional<Task>> find(Task.Kind kind, String id) {
        return id.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}")
                ? select("kind = $1 AND id = $2", Tuple.of(kind.name(), UUID.fromString(id)))
                        .map(tasks -> tasks.stream().findFirst())
                : Uni.createFrom().item(Optional.empty());
    }

    public Uni<Void> delete(Task task) {
        return database.write("DELETE FROM task WHERE id = $1", Tuple.of(task.id()))
                .replaceWithVoid();
    }

    /** Replaces a task's settings, unless they have changed since it was read. */
    public Uni<Void> replaceSettings(Task task, JsonNode settings) {
        return database.write(
                        "UPDATE task SET settings = $3 WHERE id = $1 AND settings = $2",
                        Tuple.of(task.id(), Json.text(task.settings()), Json.text(settings)))
                .replaceWithVoid();
    }

    /** Gives a source another address, and has it visited afresh. A visit that is under way loses its lease. */
    public Uni<Void> move(Task source, String url) {
        return database.write(
                        "UPDATE task SET url = $2, progress = '{}', holder = NULL, due = now(), failures = 0 WHERE id = $1",
                        Tuple.of(source.id(), url))
                .replaceWithVoid();
    }

    /** Leases tasks that are due. */
    public Uni<List<Task>> claim(Task.Kind kind, UUID holder, int most) {
        return database.write("""
                UPDATE task SET holder = $2, due = now() + %s WHERE id IN (
                    SELECT id FROM task
                    WHERE kind = $1 AND due <= now() AND (position IS NULL OR position < (SELECT revision FROM head))
                    ORDER BY due LIMIT $3 FOR UPDATE SKIP LOCKED)
                RETURNING %s
                """.formatted(LEASE, COLUMNS), Tuple.of(kind.name(), holder, most))
                .map(TaskStore::tasks);
    }

    /** Extends a lease; false if it has gone to another replica, or the task has been deleted. */
    public Uni<Boolean> extend(Task task, UUID holder) {
        return held("due = now() + " + LEASE, Tuple.of(task.id(), holder));
    }

    /** Notes a success, with what went wrong beside it, if the lease is still held. */
    public Uni<Boolean> advance(
            Task task, UUID holder, OptionalLong position, JsonNode progress, Optional<String> remark) {
        return held(
                "position = $3, progress = $4, last_error = $5, last_success = now(), failures = 0",
                Tuple.of(
                        task.id(),
                        holder,
                        position.isPresent() ? position.getAsLong() : null,
                        Json.text(progress),
                        remark.orElse(null)));
    }

    /** Ends a lease. After an error the wait doubles from one second, up to {@code pause}. It is never below {@code atLeast}. */
    public Uni<Boolean> release(Task task, UUID holder, Duration pause, Duration atLeast, Optional<String> error) {
        return held(
                """
                holder = NULL, last_error = coalesce($4, last_error), failures = failures + ($4::text IS NOT NULL)::integer,
                due = now() + interval '1 millisecond'
                    * greatest($5::bigint, CASE WHEN $4 IS NULL THEN $3::bigint ELSE least($3, 1000 * 2 ^ least(failures, 20)) END)
                """,
                Tuple.of(
                        task.id(),
                        holder,
                        pause.toMillis(),
                        error.map(text -> text.replace('\0', ' ')).orElse(null),
                        atLeast.toMillis()));
    }

    /** This directory's id among others. */
    public Uni<String> identity() {
        return database.read("SELECT 'urn:uuid:' || id FROM identity", Tuple.tuple())
                .map(rows -> rows.iterator().next().getString(0));
    }

    /** The Things that a source has brought. */
    public Uni<List<ThingId>> harvestedBy(String owner) {
        return database.read("SELECT id FROM thing WHERE owner = $1 AND owner LIKE 'source:%'", Tuple.of(owner))
                .map(rows ->
                        rows.stream().map(row -> new ThingId(row.getString(0))).toList());
    }

    private Uni<Boolean> held(String assignments, Tuple values) {
        return database.write("UPDATE task SET " + assignments + " WHERE id = $1 AND holder = $2", values)
                .map(rows -> rows.rowCount() == 1);
    }

    private Uni<List<Task>> select(String condition, Tuple values) {
        return database.read("SELECT " + COLUMNS + " FROM task WHERE " + condition + " ORDER BY created, id", values)
                .map(TaskStore::tasks);
    }

    private static List<Task> tasks(RowSet<Row> rows) {
        return rows.stream().map(TaskStore::task).toList();
    }

    private static Task task(Row row) {
        return new Task(
                row.getUUID("id"),
                row.getString("url"),
                Optional.ofNullable(row.getString("owner")),
                Json.read(row.getString("settings").getBytes(UTF_8)),
                Json.read(row.getString("progress").getBytes(UTF_8)),
                Objects.requireNonNullElse(row.getLong("position"), 0L),
                row.getInteger("failures"),
                Optional.ofNullable(row.getOffsetDateTime("last_success")).map(OffsetDateTime::toInstant),
                Optional.ofNullable(row.getString("last_error")));
    }
}
