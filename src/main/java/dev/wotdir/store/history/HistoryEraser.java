package dev.wotdir.store.history;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.json.TreeSize;
import dev.wotdir.memory.Account;
import dev.wotdir.runtime.Offload;
import dev.wotdir.runtime.Unis;
import dev.wotdir.store.Database;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.StoredText;
import dev.wotdir.thing.Thing;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/** Erases a Thing's earlier versions from the history and the change log, in steps that hold up no writer. */
@Singleton
public class HistoryEraser {
    private static final int MAX_DELETED = 500;

    /** The log has no index on ids, so each step reads only this many of its rows. */
    private static final int MAX_SCANNED = 20_000;

    private static final int MAX_EVENTS = 200;
    private static final int MAX_BYTES = 1 << 20;

    private final Database database;

    HistoryEraser(Database database) {
        this.database = database;
    }

    /**
     * Erases what is older than the Thing's current version, or everything if it has none. Repeating it after a failure
     * finishes the work.
     *
     * @param revision that of the current version, or else any that is later than the Thing's last change
     */
    public Uni<Void> erase(ThingId id, long revision, Optional<Thing> current, Account account) {
        Uni<Optional<ErasedEvents>> events = current.isPresent()
                ? keepWhole(current.get(), account).map(Optional::of)
                : Uni.createFrom().item(Optional.empty());
        return events.chain(rest -> eraseEvents(id, revision, rest, account)).chain(() -> eraseVersions(id, revision));
    }

    /** Makes the event of the current version hold the whole TD, since the events before it are about to lose theirs. */
    private Uni<ErasedEvents> keepWhole(Thing current, Account account) {
        account.take(2 * current.text().treeSize() + 4L * current.text().utf8().length);
        String select = "SELECT data FROM change WHERE revision = $1 AND kind = 'UPDATED' AND data IS NOT NULL";
        String update = "UPDATE change SET data = $2, splice = $3 WHERE revision = $1";
        return Offload.of(current.text().utf8().length, () -> new ErasedEvents(current))
                .call(events -> database.readDocuments(select, Tuple.of(current.revision()))
                        .chain(rows -> Unis.forEach(
                                rows.stream().toList(),
                                row -> rewritten(row, events::last, account)
                                        .chain(whole -> database.write(
                                                update,
                                                Tuple.of(
                                                        current.revision(),
                                                        Buffer.buffer(whole.utf8()),
                                                        whole.splice()))))));
    }

    private static <T> Uni<T> rewritten(Row event, Function<ObjectNode, T> rewrite, Account account) {
        byte[] patch = event.getBuffer("data").getBytes();
        long bytes = TreeSize.of(patch) + 2L * patch.length;
        account.take(bytes);
        return Offload.of(patch.length, () -> rewrite.apply((ObjectNode) Json.read(patch)))
                .invoke(() -> account.give(bytes));
    }

    private Uni<Void> eraseEvents(ThingId id, long before, Optional<ErasedEvents> events, Account account) {
        long key = events.map(ErasedEvents::key).orElse(before);
        String sql = """
                WITH scanned AS (
                    SELECT revision, thing_id,
                        CASE WHEN thing_id = $1 AND kind = 'UPDATED' AND revision > $4 THEN data END AS data
                    FROM change WHERE revision > $2 AND revision < $3 ORDER BY revision LIMIT %d)
                (SELECT revision, data, true AS found FROM (
                    SELECT *, sum(octet_length(data)) OVER (
                        ORDER BY revision ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS bytes_before
                    FROM (SELECT revision, data FROM scanned WHERE thing_id = $1 ORDER BY revision LIMIT %d) AS own) AS sized
                 WHERE coalesce(bytes_before, 0) < %d)
                UNION ALL SELECT max(revision), NULL, false FROM scanned HAVING count(*) > 0
                ORDER BY found DESC, revision
                """.formatted(MAX_SCANNED, MAX_EVENTS, MAX_BYTES);
        AtomicLong position = new AtomicLong();
        return Unis.repeatWhileTrue(() -> database.readDocuments(sql, Tuple.of(id.value(), position.get(), before, key))
                .chain(rows -> {
                    List<Row> own =
                            rows.stream().filter(row -> row.getBoolean("found")).toList();
                    List<Row> passed = own.isEmpty() ? rows.stream().toList() : own;
                    passed.forEach(row -> position.set(row.getLong("revision")));
                    return rewrite(own, events, account).replaceWith(!passed.isEmpty());
                }));
    }

    private Uni<Void> rewrite(List<Row> own, Optional<ErasedEvents> events, Account account) {
        if (own.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        String sql = """
                UPDATE change SET data = given.data, splice = given.splice, moved_body = NULL, moved_splice = NULL,
                    owner = NULL
                FROM unnest($1::bigint[], $2::bytea[], $3::integer[]) AS given (revision, data, splice)
                WHERE change.revision = given.revision
                """;
        List<Optional<StoredText>> texts = new ArrayList<>();
        Uni<Void> rewritten = Unis.forEach(
                own,
                row -> (row.getBuffer("data") == null
                                ? Uni.createFrom().item(Optional.<StoredText>empty())
                                : rewritten(row, events.orElseThrow()::earlier, account))
                        .invoke(text -> texts.add(text)));
        return rewritten.call(() -> database.write(
                sql,
                Tuple.of(
                        own.stream().map(row -> row.getLong("revision")).toArray(Long[]::new),
                        texts.stream()
                                .map(text -> text.map(kept -> Buffer.buffer(kept.utf8()))
                                        .orElse(null))
                                .toArray(Buffer[]::new),
                        texts.stream()
                                .map(text -> text.map(StoredText::splice).orElse(null))
                                .toArray(Integer[]::new))));
    }

    /** The row of the current version's change stays, without the version that it has ended. */
    private Uni<Void> eraseVersions(ThingId id, long revision) {
        String sql = """
                WITH emptied AS (
                    UPDATE history SET (old_revision, old_key, old_created, old_modified, old_expires, old_owner,
                        old_splice, old_size, old_body) = (NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)
                    WHERE thing_id = $1 AND revision = $2 AND old_revision IS NOT NULL)
                DELETE FROM history WHERE revision = ANY (ARRAY(
                    SELECT revision FROM history WHERE thing_id = $1 AND revision < $2 ORDER BY revision LIMIT $3))
                """;
        return Unis.repeatWhileTrue(() -> database.write(sql, Tuple.of(id.value(), revision, MAX_DELETED))
                .map(deleted -> deleted.rowCount() > 0));
    }
}
