package dev.wotdir.store.read;

import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.json.TreeSize;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.memory.Share;
import dev.wotdir.runtime.Offload;
import dev.wotdir.runtime.RepeatingJobs;
import dev.wotdir.runtime.Serving;
import dev.wotdir.runtime.Unis;
import dev.wotdir.store.Batcher;
import dev.wotdir.store.Database;
import dev.wotdir.store.PendingListCleaner;
import dev.wotdir.td.SearchTerms;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;

/**
 * Works out the search terms that 0.1.0 did not store, for the Things that it has written. It goes in small steps that
 * each commit, so it survives a crash. No read that needs those terms is answered while any are missing.
 */
@Singleton
public class OutdatedTerms {
    /** The condition for a row of {@code digest}, as its partial index has it. */
    static final String OUTDATED = "NOT terms ? 'find'";

    /** Ordered, so that the planner takes the partial index even if its statistics say that all rows are outdated. */
    public static final String EXIST =
            "(SELECT key FROM digest WHERE " + OUTDATED + " ORDER BY key LIMIT 1) IS NOT NULL";

    private static final int MAX_THINGS = 200;
    private static final Duration PAUSE = Duration.ofSeconds(5);

    /** How long a read helps with the work before it gives up. */
    private static final Duration MAX_WAIT = Duration.ofSeconds(5);

    private final Database database;
    private final MemoryBudget memory;
    private final PendingListCleaner cleaner;
    private final Batcher<Boolean, Boolean> steps = Batcher.sharing(this::updateSome);

    OutdatedTerms(Database database, MemoryBudget memory, PendingListCleaner cleaner) {
        this.cleaner = cleaner;
        this.database = database;
        this.memory = memory;
    }

    /** It keeps looking, since a replica of 0.1.0 may still be writing. */
    void start(@Observes Serving serving, RepeatingJobs jobs) {
        jobs.schedule(Duration.ZERO, PAUSE, () -> steps.submit(true));
    }

    /** Runs a query whose first row has the column {@code incomplete}, and again until that is false. */
    Uni<RowSet<Row>> untilComplete(Supplier<Uni<RowSet<Row>>> query) {
        return untilComplete(query, System.nanoTime() + MAX_WAIT.toNanos());
    }

    private Uni<RowSet<Row>> untilComplete(Supplier<Uni<RowSet<Row>>> query, long deadline) {
        return query.get()
                .chain(rows -> rows.iterator().next().getBoolean("incomplete")
                        ? updateAll(deadline).chain(() -> untilComplete(query, deadline))
                        : Uni.createFrom().item(rows));
    }

    private Uni<Void> updateAll(long deadline) {
        return Unis.repeatWhileTrue(() -> {
            if (System.nanoTime() - deadline > 0) {
                throw Refusal.unavailable("The Things that an earlier release has stored are still being indexed for"
                        + " this filter or facet, so the answer would be incomplete. Try again shortly.");
            }
            return steps.submit(true);
        });
    }

    /** Returns whether there may be more. */
    private Uni<Boolean> updateSome() {
        String sql = """
                SELECT key, revision, body FROM (
                    SELECT *, sum(octet_length(body)) OVER (ORDER BY key) - octet_length(body) AS bytes_before
                    FROM (SELECT key FROM digest WHERE %s ORDER BY key LIMIT $1) AS outdated,
                        LATERAL (SELECT revision, body FROM thing WHERE key = outdated.key OFFSET 0) AS stored) AS sized
                WHERE bytes_before < $2
                """.formatted(OUTDATED);
        return database.readDocuments(sql, Tuple.of(MAX_THINGS, ThingReader.MAX_BYTES))
                .chain(found -> {
                    List<Row> rows = found.stream().toList();
                    long bytes = rows.stream()
                            .mapToLong(row -> row.getBuffer("body").length())
                            .sum();
                    return rows.isEmpty()
                            ? Uni.createFrom().item(false)
                            : memory.with(Share.TRUSTED, account -> update(rows, bytes, account))
                                    .replaceWith(rows.size() == MAX_THINGS || bytes >= ThingReader.MAX_BYTES);
                });
    }

    private Uni<RowSet<Row>> update(List<Row> rows, long bytes, Account account) {
        cleaner.written(bytes);
        Uni<String[]> terms = Offload.of(
                bytes,
                () -> rows.stream()
                        .map(row -> {
                            byte[] body = row.getBuffer("body").getBytes();
                            account.resize(3 * bytes + TreeSize.of(body));
                            return SearchTerms.of(Json.read(body));
                        })
                        .toArray(String[]::new));
        return terms.chain(all -> database.write(
                "SELECT update_terms($1, $2, $3)",
                Tuple.of(
                        rows.stream().map(row -> row.getLong("key")).toArray(Long[]::new),
                        rows.stream().map(row -> row.getLong("revision")).toArray(Long[]::new),
                        all)));
    }
}
