package dev.wotdir.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.store.backup.Entry;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.history.HistoryEntry;
import java.util.stream.Stream;

/** The JSON object for a change in the history. The version that it has ended has the members of a Thing's line. */
final class ChangeFormat {
    private ChangeFormat() {}

    static String write(Entry.Change change) {
        HistoryEntry entry = change.entry();
        ObjectNode members = EntryFormat.typed("change")
                .put("revision", entry.revision())
                .put("time", entry.time().toString())
                .put("kind", entry.kind().label())
                .put("id", entry.id().value())
                .put("namespace", entry.namespace().value());
        entry.author().ifPresent(author -> members.put("author", author));
        change.movedFrom().ifPresent(namespace -> members.put("movedFrom", namespace.value()));
        change.expired().ifPresent(time -> members.put("expired", time.toString()));
        if (change.before().isEmpty()) {
            return Json.text(members);
        }
        Entry.Version old = change.before().get();
        members.put("key", old.key()).put("replaces", old.revision());
        old.owner().ifPresent(owner -> members.put("owner", owner));
        EntryFormat.putTimes(old.registration(), members);
        return EntryFormat.embedding(members, "td", new String(old.text().utf8(), UTF_8));
    }

    static Entry read(LineMembers members) {
        HistoryEntry.Kind kind = Stream.of(HistoryEntry.Kind.values())
                .filter(each -> each.label().equals(members.text("kind")))
                .findFirst()
                .orElseThrow(() -> members.wrong("kind", "created, updated, deleted or expired"));
        HistoryEntry entry = new HistoryEntry(
                members.count("revision"),
                members.time("time"),
                kind,
                new ThingId(members.text("id")),
                members.optional("author", members::text),
                members.namespace("namespace"));
        return new Entry.Change(
                entry,
                members.optional("movedFrom", members::namespace),
                members.optional("expired", members::time),
                members.optional("td", td -> version(members)));
    }

    private static Entry.Version version(LineMembers members) {
        return new Entry.Version(
                members.count("key"),
                members.count("replaces"),
                members.optional("owner", members::text),
                members.times(),
                members.td());
    }
}
