package dev.wotdir.store.write;

import dev.wotdir.Refusal;
import dev.wotdir.store.Batcher;
import dev.wotdir.store.Database;
import dev.wotdir.store.connection.RewindDetector;
import dev.wotdir.store.postgres.SqlError;
import dev.wotdir.td.Registration;
import dev.wotdir.thing.StoredText;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.ThingDescription;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Commits waiting writes together, in one statement and so with one flush to disk. */
@Singleton
public class GroupCommit {
    /** Each write counts as at least this many bytes, which limits a batch to 256 writes. */
    private static final int MIN_WEIGHT = 16 << 10;

    private static final int CAPACITY = 4 << 20;

    // The refusals that commit_writes returns. The quota follows the second.
    private static final String UNKNOWN = "UNKNOWN";
    private static final String FULL = "FULL ";

    private final Database database;
    private final RewindDetector rewinds;
    private final Batcher<Write, Row> batcher = new Batcher<>(CAPACITY, GroupCommit::weight, batch -> send(batch, ""));
    private final LongAdder batches = new LongAdder();
    private final LongAdder writes = new LongAdder();
    private final LongAdder quotaRefusals = new LongAdder();

    GroupCommit(Database database, RewindDetector rewinds) {
        this.database = database;
        this.rewinds = rewinds;
    }

    /**
     * Completes once the write is durable, with the Thing's new state; a deleted Thing has the revision of its
     * deletion. Empty for a sweep, and if the write was not applied because another came first. It is a
     * {@link Refusal} if the namespace is unknown or full.
     */
    public Uni<Optional<Thing>> commit(Write write) {
        if (write.td().isPresent()) {
            database.requireDiskSpace();
        }
        return batcher.submit(write).map(row -> result(write, row));
    }

    /** Commits creations in one namespace with a statement of their own, all or none. Empty if an id is taken. */
    public Uni<Optional<List<Thing>>> commitTogether(List<Write> creations) {
        database.requireDiskSpace();
        return send(creations, " WHERE require_applied(applied, refusal)")
                .map(rows -> Optional.of(IntStream.range(0, rows.size())
                        .mapToObj(i -> result(creations.get(i), rows.get(i)).orElseThrow())
                        .toList()))
                .onFailure(Database::isDuplicate)
                .recoverWithItem(Optional.empty())
                .onFailure()
                .transform(failure -> SqlError.detail(failure)
                        .filter(detail -> detail.equals(UNKNOWN) || detail.startsWith(FULL))
                        .<Throwable>map(code -> refusal(code, creations.get(0)))
                        .orElse(failure));
    }

    private Refusal refusal(String code, Write write) {
        if (code.equals(UNKNOWN)) {
            return write.namespace().unknown();
        }
        quotaRefusals.increment();
        return new Refusal(
                Refusal.Reason.FORBIDDEN,
                "This would take the namespace '" + write.namespace() + "' past its quota: maxThings is "
                        + code.substring(FULL.length()) + ". Delete a Thing, or ask an admin to raise the quota.");
    }

    public long quotaRefusals() {
        return quotaRefusals.sum();
    }

    public long batches() {
        return batches.sum();
    }

    public long writes() {
        return writes.sum();
    }

    private static long weight(Write write) {
        return Math.max(MIN_WEIGHT, write.body().map(text -> text.utf8().length).orElse(0));
    }

    private Uni<List<Row>> send(List<Write> batch, String condition) {
        batches.increment();
        writes.add(batch.size());
        String sql = "SELECT applied, key, revision, stamp, modified, expires, refusal"
                + " FROM commit_writes($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)" + condition;
        return database.write(sql, arguments(batch))
                .map(rows -> rows.stream().toList())
                .invoke(rows -> noteCommitted(batch, rows));
    }

    /** One array for each parameter of {@code commit_writes}, with null where it does not apply to a write. */
    private static Tuple arguments(List<Write> batch) {
        return Tuple.of(
                column(batch, write -> Optional.of(write.action().name()), String[]::new),
                column(batch, write -> Optional.of(write.id().value()), String[]::new),
                column(batch, write -> write.current().map(Thing::revision), Long[]::new),
                column(batch, Write::owner, String[]::new),
                column(batch, Write::ttlMillis, Long[]::new),
                column(batch, Write::fixedExpiry, OffsetDateTime[]::new),
                column(batch, write -> write.body().map(text -> Buffer.buffer(text.utf8())), Buffer[]::new),
                column(batch, write -> write.body().map(StoredText::splice), Integer[]::new),
                column(batch, write -> write.td().map(ThingDescription::searchTerms), String[]::new),
                column(batch, write -> write.diff().map(text -> Buffer.buffer(text.utf8())), Buffer[]::new),
                column(batch, write -> write.diff().map(StoredText::splice), Integer[]::new),
                column(batch, write -> write.td().map(any -> write.namespace().value()), String[]::new));
    }

    private static <T> Object column(List<Write> batch, Function<Write, Optional<T>> value, IntFunction<T[]> array) {
        return batch.stream().map(write -> value.apply(write).orElse(null)).toArray(array);
    }

    private void noteCommitted(List<Write> batch, List<Row> rows) {
        rewinds.sawStamp(rows.get(rows.size() - 1).getLong("stamp"));
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            boolean makesRevision =
                    batch.get(i).td().isPresent() || batch.get(i).action() == Write.Action.DELETE;
            if (row.getBoolean("applied") && makesRevision) {
                Instant at = row.getOffsetDateTime("modified").toInstant();
                rewinds.sawChange(row.getLong("revision"), at);
            }
        }
    }

    private Optional<Thing> result(Write write, Row row) {
        if (row.getString("refusal") != null) {
            throw refusal(row.getString("refusal"), write);
        }
        if (!row.getBoolean("applied") || write.action() == Write.Action.SWEEP) {
            return Optional.empty();
        }
        Instant modified = row.getOffsetDateTime("modified").toInstant();
        Instant created =
                write.current().map(thing -> thing.registration().created()).orElse(modified);
        Optional<Instant> expires =
                Optional.ofNullable(row.getOffsetDateTime("expires")).map(OffsetDateTime::toInstant);
        StoredText text =
                write.body().orElseGet(() -> write.current().orElseThrow().text());
        Registration times = new Registration(created, modified, expires);
        return Optional.of(new Thing(
                write.id(),
                row.getLong("key"),
                row.getLong("revision"),
                row.getLong("stamp"),
                write.namespace(),
                write.owner(),
                text,
                times));
    }
}
