package dev.wotdir.store;

import dev.wotdir.store.connection.RewindDetector;
import dev.wotdir.td.Expiry;
import dev.wotdir.td.Registration;
import dev.wotdir.td.StoredText;
import dev.wotdir.td.ThingDescription;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Commits waiting writes together, in one statement and so with one flush to disk. */
@Singleton
public class GroupCommit {
    /** Each write counts as at least this many bytes, which limits a batch to 256 writes. */
    private static final int LEAST_WEIGHT = 16 << 10;

    private static final int CAPACITY = 4 << 20;

    private final Database database;
    private final RewindDetector rewinds;
    private final Batcher<Arguments, Row> batcher =
            new Batcher<>(CAPACITY, Arguments::weight, batch -> send(batch, ""));
    private final LongAdder batches = new LongAdder();
    private final LongAdder writes = new LongAdder();

    GroupCommit(Database database, RewindDetector rewinds) {
        this.database = database;
        this.rewinds = rewinds;
    }

    /**
     * Completes once the write is durable, with the Thing's new state; a deleted Thing has the revision of its
     * deletion. Empty for a sweep, and if the write was not applied because another came first.
     */
    public Uni<Optional<Thing>> commit(Write write) {
        if (write instanceof Write.Create || write instanceof Write.Replace) {
            database.requireDiskSpace();
        }
        return batcher.submit(Arguments.of(write))
                .map(row -> row.getBoolean("applied") ? result(write, row) : Optional.empty());
    }

    /** Commits these in a statement of their own, all or none. Empty if an id is already taken. */
    public Uni<Optional<List<Thing>>> commitTogether(List<Write.Create> creations) {
        database.requireDiskSpace();
        return send(creations.stream().map(Arguments::of).toList(), " WHERE require_applied(applied)")
                .map(rows -> Optional.of(IntStream.range(0, rows.size())
                        .mapToObj(i -> result(creations.get(i), rows.get(i)).orElseThrow())
                        .toList()))
                .onFailure(Database::isDuplicate)
                .recoverWithItem(Optional.empty());
    }

    public long batches() {
        return batches.sum();
    }

    public long writes() {
        return writes.sum();
    }

    private Uni<List<Row>> send(List<Arguments> batch, String condition) {
        batches.increment();
        writes.add(batch.size());
        Tuple columns = Tuple.tuple()
                .addValue(column(batch, Arguments::action, String[]::new))
                .addValue(column(batch, write -> write.id().value(), String[]::new))
                .addValue(column(batch, Arguments::expected, Long[]::new))
                .addValue(column(batch, Arguments::owner, String[]::new))
                .addValue(column(batch, Arguments::ttlMillis, Long[]::new))
                .addValue(column(batch, Arguments::fixedExpiry, OffsetDateTime[]::new))
                .addValue(column(batch, write -> bytes(write.body()), Buffer[]::new))
                .addValue(column(batch, write -> splice(write.body()), Integer[]::new))
                .addValue(column(batch, Arguments::digest, String[]::new))
                .addValue(column(batch, write -> bytes(write.diff()), Buffer[]::new))
                .addValue(column(batch, write -> splice(write.diff()), Integer[]::new));
        return database.write(
                        "SELECT applied, key, revision, stamp, modified, expires"
                                + " FROM commit_writes($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)" + condition,
                        columns)
                .map(rows -> rows.stream().toList())
                .invoke(rows -> noteCommitted(batch, rows));
    }

    private void noteCommitted(List<Arguments> batch, List<Row> rows) {
        rewinds.sawStamp(rows.get(rows.size() - 1).getLong("stamp"));
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            if (row.getBoolean("applied") && batch.get(i).makesRevision()) {
                rewinds.sawChange(
                        row.getLong("revision"),
                        row.getOffsetDateTime("modified").toInstant());
            }
        }
    }

    private static Optional<Thing> result(Write write, Row row) {
        Instant modified = row.getOffsetDateTime("modified").toInstant();
        Optional<Instant> expires =
                Optional.ofNullable(row.getOffsetDateTime("expires")).map(OffsetDateTime::toInstant);
        Optional<String> owner;
        StoredText text;
        Instant created;
        if (write instanceof Write.Create create) {
            owner = create.owner();
            text = create.td().text();
            created = modified;
        } else if (write instanceof Write.Edit edit) {
            owner = edit instanceof Write.Replace replace
                    ? replace.owner()
                    : edit.current().owner();
            text = edit instanceof Write.Replace replace
                    ? replace.td().text()
                    : edit.current().text();
            created = edit.current().registration().created();
        } else {
            return Optional.empty();
        }
        return Optional.of(new Thing(
                write.id(),
                row.getLong("key"),
                row.getLong("revision"),
                row.getLong("stamp"),
                owner,
                text,
                new Registration(created, modified, expires)));
    }

    private static <T> T[] column(
            List<Arguments> batch, Function<Arguments, @Nullable T> value, IntFunction<T[]> array) {
        return batch.stream().map(value).toArray(array);
    }

    private static @Nullable Buffer bytes(@Nullable StoredText text) {
        return text == null ? null : Buffer.buffer(text.utf8());
    }

    private static @Nullable Integer splice(@Nullable StoredText text) {
        return text == null ? null : text.splice();
    }

    /** One write as the arguments of {@code commit_writes}; null where an argument does not apply. */
    private record Arguments(
            String action,
            ThingId id,
            @Nullable Long expected,
            @Nullable String owner,
            @Nullable ThingDescription td,
            @Nullable StoredText diff) {

        static Arguments of(Write write) {
            if (write instanceof Write.Create create) {
                ThingDescription td = create.td();
                return new Arguments("CREATE", td.id(), null, create.owner().orElse(null), td, null);
            }
            if (!(write instanceof Write.Edit edit)) {
                return new Arguments("SWEEP", write.id(), null, null, null, null);
            }
            long revision = edit.current().revision();
            if (edit instanceof Write.Replace replace) {
                ThingDescription td = replace.td();
                String owner = replace.owner().orElse(null);
                return new Arguments("REPLACE", td.id(), revision, owner, td, replace.diff());
            }
            return new Arguments(
                    edit instanceof Write.Renew ? "RENEW" : "DELETE", edit.id(), revision, null, null, null);
        }

        @Nullable
        Long ttlMillis() {
            return td != null && td.expiry() instanceof Expiry.After after
                    ? after.ttl().toMillis()
                    : null;
        }

        @Nullable
        OffsetDateTime fixedExpiry() {
            return td != null && td.expiry() instanceof Expiry.At at ? at.time().atOffset(ZoneOffset.UTC) : null;
        }

        @Nullable
        StoredText body() {
            return td == null ? null : td.text();
        }

        @Nullable
        String digest() {
            return td == null ? null : td.digest();
        }

        boolean makesRevision() {
            return td != null || action.equals("DELETE");
        }

        long weight() {
            return Math.max(LEAST_WEIGHT, td == null ? 0 : td.text().utf8().length);
        }
    }
}
