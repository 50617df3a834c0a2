package dev.wotdir.task;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.store.Database;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The claims by which one replica at a time runs a task. Plain SQL, to get the database's clock and row locks. */
@Singleton
public class ClaimStore {
    /** A claim lapses after this unless it is extended, so a task waits this long for a replica that has died. */
    private static final String CLAIM_TIME = "interval '10 seconds'";

    /** A claim on a task. Each has a new {@code holder}, so a lapsed one stays lost if the task is claimed again. */
    public record Claim(UUID task, UUID holder) {}

    private final Database database;

    ClaimStore(Database database) {
        this.database = database;
    }

    /** Claims up to {@code max} tasks that are due. */
    Uni<List<Claim>> claim(String kind, int max) {
        String sql = """
                UPDATE task SET holder = $2, due = now() + %s WHERE id IN (
                    SELECT id FROM task
                    WHERE kind = $1 AND due <= now() AND (position IS NULL OR position < (SELECT revision FROM head))
                    ORDER BY due LIMIT $3 FOR UPDATE SKIP LOCKED)
                RETURNING id
                """.formatted(CLAIM_TIME);
        UUID holder = UUID.randomUUID();
        return database.write(sql, Tuple.of(kind, holder, max))
                .map(rows -> rows.stream()
                        .map(row -> new Claim(row.getUUID(0), holder))
                        .toList());
    }

    Uni<Boolean> extend(Claim claim) {
        return update(claim, "due = now() + " + CLAIM_TIME);
    }

    /** Records a success. {@code remark} describes a problem that did not fail the run. */
    Uni<Boolean> saveProgress(Claim claim, OptionalLong position, JsonNode progress, Optional<String> remark) {
        String assignments = "position = $3, progress = $4, last_error = $5, last_success = now(), failures = 0";
        return update(
                claim,
                assignments,
                position.isPresent() ? position.getAsLong() : null,
                Json.text(progress),
                remark.orElse(null));
    }

    /** The next run is after {@code pause}, or a shorter back-off if this one failed; never before {@code min}. */
    Uni<Boolean> release(Claim claim, Duration pause, Duration min, Optional<String> error) {
        String assignments = """
                holder = NULL, last_error = coalesce($4, last_error),
                failures = failures + ($4::text IS NOT NULL)::integer,
                due = now() + interval '1 millisecond' * greatest($5::bigint,
                    CASE WHEN $4 IS NULL THEN $3::bigint ELSE least($3, 1000 * 2 ^ least(failures, 20)) END)
                """;
        String message = error.map(text -> text.replace('\0', ' ')).orElse(null);
        return update(claim, assignments, pause.toMillis(), message, min.toMillis());
    }

    /** Gives a task another URL and starts it again from nothing. A run in progress loses its claim. */
    public Uni<Void> restartAt(TaskEntity task, String url) {
        String sql =
                "UPDATE task SET url = $2, progress = '{}', holder = NULL, due = now(), failures = 0 WHERE id = $1";
        return database.write(sql, Tuple.of(task.id(), url)).replaceWithVoid();
    }

    /** Returns false if the claim is lost: the task was claimed again, restarted or deleted. Values start at $3. */
    private Uni<Boolean> update(Claim claim, String assignments, @Nullable Object... values) {
        Tuple all = Tuple.of(claim.task(), claim.holder());
        Arrays.stream(values).forEach(all::addValue);
        return database.write("UPDATE task SET " + assignments + " WHERE id = $1 AND holder = $2", all)
                .map(rows -> rows.rowCount() == 1);
    }
}
