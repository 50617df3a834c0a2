package dev.wotdir.store.write;

import dev.wotdir.Refusal;
import dev.wotdir.store.Batcher;
import dev.wotdir.store.Database;
import dev.wotdir.store.PendingListCleaner;
import dev.wotdir.store.RegistrationColumns;
import dev.wotdir.store.connection.RewindDetector;
import dev.wotdir.store.history.HistoryRetention;
import dev.wotdir.store.postgres.SqlError;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.history.CompressedText;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Row;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Commits waiting writes together, in one statement and so with one flush to disk. */
@Singleton
public class GroupCommit {
    /** Each write counts as at least this many bytes, which ends a statement after about 256 writes. */
    private static final int MIN_WEIGHT = 16 << 10;

    private static final int CAPACITY = 4 << 20;

    // The refusals that commit_writes returns. The quota follows the second.
    private static final String UNKNOWN = "UNKNOWN";
    private static final String FULL = "FULL ";

    /** The detail of the error that {@code require_applied} raises. */
    private static final Pattern NOT_APPLIED = Pattern.compile("(?<index>\\d+):(?<refusal>|UNKNOWN|FULL \\d+)");

    private static final String SELECT =
            "SELECT applied, key, revision, stamp, created, modified, expires, refusal FROM " + WriteArguments.CALL;

    private final Database database;
    private final RewindDetector rewinds;
    private final PendingListCleaner cleaner;
    private final boolean keepsHistory;
    private final Batcher<List<PreparedWrite>, List<Row>> batcher =
            new Batcher<>(CAPACITY, GroupCommit::weight, lists -> send(SELECT, lists));
    private final LongAdder batches = new LongAdder();
    private final LongAdder writes = new LongAdder();
    private final LongAdder quotaRefusals = new LongAdder();

    GroupCommit(Database database, RewindDetector rewinds, HistoryRetention retention, PendingListCleaner cleaner) {
        this.cleaner = cleaner;
        this.database = database;
        this.rewinds = rewinds;
        this.keepsHistory = retention.keepsAny();
    }

    /**
     * Does what a write needs before it is committed. That takes time in proportion to the Thing's size, so it is done
     * on the caller's thread. Throws a {@link Refusal} if the disk is too full for the write.
     */
    public PreparedWrite prepare(Write write, Optional<String> author) {
        if (write.td().isPresent()) {
            database.requireDiskSpace();
        }
        return new PreparedWrite(
                write, author, write.oldText().filter(any -> keepsHistory).map(CompressedText::compress));
    }

    /** Commits writes in this order, in one statement with those of other callers. All that follow a stale one are stale too, and so is a sweep. */
    public Uni<List<CommitResult>> commit(List<PreparedWrite> inOrder) {
        return batcher.submit(inOrder).map(rows -> results(inOrder, rows));
    }

    /** Commits writes with a statement of their own: all are applied, or all but the first that fails are skipped. */
    public Uni<List<CommitResult>> commitAtomically(List<PreparedWrite> inOrder) {
        String sql = SELECT + " WITH ORDINALITY WHERE require_applied(applied, refusal, ordinality - 1)";
        return send(sql, List.of(inOrder))
                .map(rows -> results(inOrder, rows.get(0)))
                .onFailure(failure -> notApplied(failure).isPresent())
                .recoverWithItem(
                        failure -> rolledBack(inOrder, notApplied(failure).orElseThrow()));
    }

    private static Optional<Matcher> notApplied(Throwable failure) {
        return SqlError.detail(failure).map(NOT_APPLIED::matcher).filter(Matcher::matches);
    }

    private List<CommitResult> rolledBack(List<PreparedWrite> inOrder, Matcher detail) {
        int index = Integer.parseInt(detail.group("index"));
        String code = detail.group("refusal");
        List<CommitResult> results = new ArrayList<>(Collections.nCopies(inOrder.size(), new CommitResult.Skipped()));
        results.set(
                index,
                code.isEmpty()
                        ? new CommitResult.Stale()
                        : refused(code, inOrder.get(index).write()));
        return results;
    }

    private CommitResult refused(String code, Write write) {
        if (code.equals(UNKNOWN)) {
            return new CommitResult.Refused(write.namespace().unknown());
        }
        quotaRefusals.increment();
        return new CommitResult.Refused(new Refusal(
                Refusal.Reason.FORBIDDEN,
                "This would take the namespace '" + write.namespace() + "' past its quota: maxThings is "
                        + code.substring(FULL.length()) + ". Delete a Thing, or ask an admin to raise the quota."));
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

    private static long weight(List<PreparedWrite> list) {
        long weight = 0;
        for (PreparedWrite prepared : list) {
            int body = prepared.write().body().map(text -> text.utf8().length).orElse(0);
            weight += Math.max(
                    MIN_WEIGHT,
                    body + prepared.oldText().map(text -> text.length).orElse(0));
        }
        return weight;
    }

    /** Returns the rows for each list. */
    private Uni<List<List<Row>>> send(String sql, List<List<PreparedWrite>> lists) {
        batches.increment();
        lists.forEach(this::count);
        return database.write(sql, WriteArguments.of(lists, keepsHistory)).map(all -> {
            Iterator<Row> rows = all.iterator();
            return lists.stream()
                    .map(list -> list.stream()
                            .map(prepared -> noted(prepared.write(), rows.next()))
                            .toList())
                    .toList();
        });
    }

    private void count(List<PreparedWrite> list) {
        writes.add(list.size());
        cleaner.written(list.stream()
                .flatMap(prepared -> prepared.write().body().stream())
                .mapToLong(td -> td.utf8().length)
                .sum());
    }

    private Row noted(Write write, Row row) {
        rewinds.sawStamp(row.getLong("stamp"));
        if (row.getBoolean("applied") && (write.td().isPresent() || write.action() == Write.Action.DELETE)) {
            rewinds.sawChange(
                    row.getLong("revision"), row.getOffsetDateTime("modified").toInstant());
        }
        return row;
    }

    private List<CommitResult> results(List<PreparedWrite> inOrder, List<Row> rows) {
        return IntStream.range(0, rows.size())
                .mapToObj(i -> result(inOrder.get(i).write(), rows.get(i)))
                .toList();
    }

    private CommitResult result(Write write, Row row) {
        if (row.getBoolean("applied") && write.action() != Write.Action.SWEEP) {
            return new CommitResult.Applied(stateAfter(write, row));
        }
        return row.getString("refusal") == null ? new CommitResult.Stale() : refused(row.getString("refusal"), write);
    }

    private static Thing stateAfter(Write write, Row row) {

        return new Thing(
                write.id(),
                row.getLong("key"),
                row.getLong("revision"),
                row.getLong("stamp"),
                write.namespace(),
                write.owner(),
                write.body().orElseGet(() -> write.current().orElseThrow().text()),
                RegistrationColumns.read(row));
    }
}
