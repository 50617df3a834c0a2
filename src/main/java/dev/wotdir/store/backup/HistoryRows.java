package dev.wotdir.store.backup;

import dev.wotdir.td.Registration;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.StoredText;
import dev.wotdir.thing.history.CompressedText;
import dev.wotdir.thing.history.HistoryEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Collects the history's entries of a restore, and inserts them with one statement. */
final class HistoryRows {
    private static final String ROW = """
            (?::bigint, ?::timestamptz, ?::text, ?::text, ?::text, ?::text, ?::text, ?::timestamptz, ?::bigint, ?::bigint,
             ?::text, ?::timestamptz, ?::timestamptz, ?::timestamptz, ?::integer, ?::integer, ?::bytea)""";

    private final List<@Nullable Object> values = new ArrayList<>();
    private int rows;

    void add(Entry.Change change) {
        HistoryEntry entry = change.entry();
        values.add(entry.revision());
        values.add(entry.time().toString());
        values.add(entry.kind().name());
        values.add(entry.id().value());
        values.add(entry.author().orElse(null));
        values.add(entry.namespace().value());
        values.add(change.movedFrom().map(NamespaceName::value).orElse(null));
        values.add(RestoreLoader.time(change.expired()));

        Optional<Entry.Version> old = change.before();
        values.add(old.map(Entry.Version::key).orElse(null));
        values.add(old.map(Entry.Version::revision).orElse(null));
        values.add(old.flatMap(Entry.Version::owner).orElse(null));
        Optional<Registration> times = old.map(Entry.Version::registration);
        values.add(RestoreLoader.time(times.map(Registration::created)));
        values.add(RestoreLoader.time(times.map(Registration::modified)));
        values.add(RestoreLoader.time(times.flatMap(Registration::expires)));
        Optional<StoredText> text = old.map(Entry.Version::text);
        values.add(text.map(StoredText::splice).orElse(null));
        values.add(text.map(plain -> plain.utf8().length).orElse(null));
        values.add(text.map(CompressedText::compress).orElse(null));
        rows++;
    }

    void insert(Transaction transaction) {
        if (rows > 0) {
            String sql = """
                    INSERT INTO history (
                        revision, at, kind, thing_id, author, namespace, moved_from, expired, old_key, old_revision,
                        old_owner, old_created, old_modified, old_expires, old_splice, old_size, old_body)
                    VALUES %s
                    """.formatted(String.join(",", Collections.nCopies(rows, ROW)));
            transaction.execute(sql, values.toArray());
        }
    }
}
