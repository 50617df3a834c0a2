package dev.wotdir.store.backup;

import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.store.Database;
import dev.wotdir.td.SearchTerms;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Fills an empty directory. Nothing is visible before {@link #commit}. Not thread-safe. */
public final class RestoreLoader implements AutoCloseable {
    private static final String THING = """
            (?::bigint, ?::bigint, ?::bigint, ?::text, ?::text, ?::timestamptz, ?::timestamptz, ?::timestamptz,
             ?::timestamptz, ?::bigint, ?::integer, ?::bytea, ?::text)""";

    private final Transaction transaction;
    private final Database database;
    private final Set<String> locked = new HashSet<>();

    RestoreLoader(Transaction transaction, Database database) {
        this.database = database;
        this.transaction = transaction;
        transaction.execute("SELECT FROM head FOR UPDATE");
        List.of("live_thing", "model", "task", "namespace WHERE name <> 'default' OR max_things IS NOT NULL")
                .forEach(this::requireEmpty);
        // Any remaining rows belong to Things that have expired or were deleted.
        List.of("thing", "lease", "digest", "history", "namespace")
                .forEach(table -> transaction.execute("DELETE FROM " + table));
    }

    private void requireEmpty(String rows) {
        if (!transaction.query("SELECT FROM " + rows + " LIMIT 1", row -> true).isEmpty()) {
            throw new Refusal(
                    Refusal.Reason.CONFLICT,
                    "A restore needs an empty directory, and this one has Things, models, sources, webhooks or namespaces.");
        }
    }

    /**
     * Models and tasks are written without the lock on head, so their tables need their own. It is taken late, because
     * every replica polls for tasks, but before the first insert, which could otherwise deadlock with a writer.
     */
    private void lockEmpty(String table) {
        if (locked.add(table)) {
            transaction.execute("LOCK TABLE " + table + " IN SHARE ROW EXCLUSIVE MODE");
            requireEmpty(table);
        }
    }

    /** Call this while input arrives slowly, so that the database does not end the idle transaction. */
    public void keepAlive() {
        transaction.keepAlive();
    }

    /** Inserts a batch of at most a few thousand entries. */
    public void insert(List<Entry> batch) {
        database.requireDiskSpace();
        List<Entry.Thing> things = new ArrayList<>();
        HistoryRows history = new HistoryRows();
        for (Entry entry : batch) {
            if (entry instanceof Entry.Thing thing) {
                things.add(thing);
            } else if (entry instanceof Entry.Change change) {
                history.add(change);
            } else if (entry instanceof Entry.Namespace namespace) {
                transaction.execute(
                        "SELECT put_namespace(?, ?::integer)",
                        namespace.name().value(),
                        namespace.maxThings().orElse(null));
            } else if (entry instanceof Entry.Model model) {
                lockEmpty("model");
                ModelRows.insert(model, transaction);
            } else if (entry instanceof Entry.ModelText version) {
                ModelRows.insertEarlier(version, transaction);
            } else {
                insertTask((Entry.Task) entry);
            }
        }
        if (!things.isEmpty()) {
            insertThings(things);
        }
        history.insert(transaction);
    }

    private void insertThings(List<Entry.Thing> things) {
        String sql = """
                WITH given (
                    key, revision, stamp, namespace, owner, created, modified, changed, expires, ttl_millis, splice,
                    body, digest) AS (VALUES %s),
                things AS (
                    INSERT INTO thing (key, revision, created, namespace, owner, splice, body, doc)
                    SELECT key, revision, created, namespace, owner, splice, body, convert_from(body, 'UTF8')::jsonb
                    FROM given
                    RETURNING key, id),
                digests AS (INSERT INTO digest (key, terms) SELECT key, digest::jsonb FROM given)
                INSERT INTO lease (key, id, stamp, modified, changed, expires, ttl)
                SELECT key, id, stamp, modified, changed, expires, ttl_millis * interval '1 millisecond'
                FROM given JOIN things USING (key)
                """.formatted(String.join(",", Collections.nCopies(things.size(), THING)));
        List<@Nullable Object> values = new ArrayList<>();
        for (Entry.Thing thing : things) {
            values.add(thing.key());
            values.add(thing.revision());
            values.add(thing.stamp());
            values.add(thing.namespace().value());
            values.add(thing.owner().orElse(null));
            values.add(thing.registration().created().toString());
            values.add(thing.registration().modified().toString());
            values.add(time(thing.changed()));
            values.add(time(thing.registration().expires()));
            values.add(thing.ttl().map(Duration::toMillis).orElse(null));
            values.add(thing.text().splice());
            values.add(thing.text().utf8());
            values.add(SearchTerms.of(thing.text().json()));
        }
        transaction.execute(sql, values.toArray());
    }

    /** PostgreSQL cannot parse the year 0, which an expiry may have. Every past expiry has the same effect. */
    static @Nullable String time(Optional<Instant> time) {
        return time.map(given -> Collections.max(List.of(given, Instant.EPOCH)).toString())
                .orElse(null);
    }

    private void insertTask(Entry.Task task) {
        lockEmpty("task");

        transaction.execute(
                """
                INSERT INTO task (
                    id, kind, url, owner, settings, progress, position, created, due, failures, last_success, last_error)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?::timestamptz, ?::timestamptz, ?, ?::timestamptz, ?)
                """,
                task.id(),
                task.webhook() ? "WEBHOOK" : "SOURCE",
                task.url(),
                task.owner().orElse(null),
                Json.text(task.settings()),
                Json.text(task.progress()),
                task.webhook() ? task.position() : null,
                task.created().toString(),
                task.nextRun().toString(),
                task.failures(),
                task.lastSuccess().map(Instant::toString).orElse(null),
                task.lastError().orElse(null));
    }

    /**
     * Adopts the backup's directory id, moves the counters past both directories' values, and returns the new revision.
     * A webhook that was up to date stays so; any other finds a gap in the log and reports it.
     */
    public long commit(Entry.Directory directory) {
        List.of("model", "task").forEach(this::lockEmpty);
        transaction.execute("UPDATE identity SET id = ?", directory.id());
        transaction.execute("""
                UPDATE head SET revision = greatest(revision, ?, (SELECT max(revision) FROM thing),
                        (SELECT max(revision) FROM history)),
                    stamp = greatest(stamp, ?, (SELECT max(stamp) FROM lease)), things = (SELECT count(*) FROM lease)
                """, directory.revision(), directory.stamp());
        transaction.execute("UPDATE namespace SET things = (SELECT count(*) FROM thing WHERE namespace = name)");
        transaction.execute(
                "UPDATE history_start SET revision = ?, at = ?::timestamptz",
                directory.historyStart().revision(),
                time(Optional.of(directory.historyStart().time())));
        transaction.execute("SELECT mark_restored()");
        long revision = transaction
                .query("SELECT revision FROM head", row -> row.getLong(1))
                .get(0);
        transaction.execute("UPDATE task SET position = ? WHERE position >= ?", revision, directory.revision());
        transaction.commit();
        return revision;
    }

    @Override
    public void close() {
        transaction.close();
    }
}
