package dev.wotdir.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.store.backup.Entry;
import dev.wotdir.td.Registration;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.StoredText;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** The JSON object for each kind of entry, as {@code docs/operating/backup.md} describes it. */
final class EntryFormat {
    private EntryFormat() {}

    /** On one line, without a checksum. */
    static String write(Entry entry) {
        if (entry instanceof Entry.Directory directory) {
            return Json.text(typed("directory")
                    .put("id", directory.id().toString())
                    .put("revision", directory.revision())
                    .put("stamp", directory.stamp())
                    .put("taken", directory.taken().toString())
                    .put("historyRevision", directory.historyStart().revision())
                    .put("historyTime", directory.historyStart().time().toString()));
        }
        if (entry instanceof Entry.Namespace namespace) {
            ObjectNode members = typed("namespace").put("name", namespace.name().value());
            namespace.maxThings().ifPresent(quota -> members.put("maxThings", quota));
            return Json.text(members);
        }
        if (entry instanceof Entry.Thing thing) {
            return embedding(members(thing), "td", new String(thing.text().utf8(), UTF_8));
        }
        if (entry instanceof Entry.Change change) {
            return ChangeFormat.write(change);
        }
        if (entry instanceof Entry.Model model) {
            return ModelFormat.write(model);
        }
        if (entry instanceof Entry.ModelText earlier) {
            return ModelFormat.write(earlier);
        }
        return Json.text(members((Entry.Task) entry));
    }

    static ObjectNode typed(String type) {
        return Json.object().put("type", type);
    }

    /** A stored document is compact JSON already, so it is not parsed. */
    static String embedding(ObjectNode members, String name, String document) {
        String text = Json.text(members);
        return text.substring(0, text.length() - 1) + ",\"" + name + "\":" + document + "}";
    }

    private static ObjectNode members(Entry.Thing thing) {
        ObjectNode members = typed("thing")
                .put("key", thing.key())
                .put("revision", thing.revision())
                .put("stamp", thing.stamp());
        if (!thing.namespace().equals(NamespaceName.DEFAULT)) {
            members.put("namespace", thing.namespace().value());
        }
        thing.owner().ifPresent(owner -> members.put("owner", owner));
        putTimes(thing.registration(), members);
        thing.changed().ifPresent(time -> members.put("changed", time.toString()));
        thing.ttl().ifPresent(ttl -> members.put("ttlMillis", ttl.toMillis()));
        return members;
    }

    static void putTimes(Registration times, ObjectNode members) {
        members.put("created", times.created().toString())
                .put("modified", times.modified().toString());
        times.expires().ifPresent(time -> members.put("expires", time.toString()));
    }

    private static ObjectNode members(Entry.Task task) {
        ObjectNode members = typed(task.webhook() ? "webhook" : "source")
                .put("id", task.id().toString())
                .put("url", task.url());
        task.owner().ifPresent(owner -> members.put("owner", owner));
        members.put("created", task.created().toString());
        members.set("settings", task.settings());
        members.set("progress", task.progress());
        if (task.webhook()) {
            members.put("position", task.position());
        }
        members.put("nextRun", task.nextRun().toString()).put("failures", task.failures());
        task.lastSuccess().ifPresent(time -> members.put("lastSuccess", time.toString()));
        task.lastError().ifPresent(error -> members.put("lastError", error));
        return members;
    }

    /** Checks that the members are there and of their types. A TD is not validated again. */
    static Entry read(BackupLines.Line line) {
        LineMembers members = LineMembers.of(line);
        return switch (members.text("type")) {
            case "directory" -> directory(members);
            case "namespace" ->
                new Entry.Namespace(members.namespace("name"), members.optional("maxThings", members::count));
            case "thing" -> thing(members);
            case "change" -> ChangeFormat.read(members);
            case "model" -> ModelFormat.readModel(members);
            case "model-version" -> ModelFormat.readText(members);
            case "source", "webhook" -> task(members);
            default ->
                throw Refusal.invalid(
                        "Line " + line.number() + " has the unknown type " + Refusal.quote(members.text("type")) + ".");
        };
    }

    /** A backup of version 1 or 2 has no history, which therefore starts when it was taken. */
    private static Entry directory(LineMembers members) {
        long revision = members.count("revision");
        Instant taken = members.time("taken");
        Entry.HistoryStart start = new Entry.HistoryStart(
                members.optional("historyRevision", members::count).orElse(revision),
                members.optional("historyTime", members::time).orElse(taken));
        return new Entry.Directory(members.uuid("id"), revision, members.count("stamp"), taken, start);
    }

    private static Entry thing(LineMembers members) {
        StoredText td = members.td();
        if (members.count("key") == 0 || members.count("key") > members.count("revision")) {
            throw members.wrong("key", "a number from 1 to the revision");
        }
        Optional<Duration> ttl = members.optional("ttlMillis", members::count).map(Duration::ofMillis);
        return new Entry.Thing(
                members.count("key"),
                members.count("revision"),
                members.count("stamp"),
                members.optional("namespace", members::namespace).orElse(NamespaceName.DEFAULT),
                members.optional("owner", members::text),
                members.times(),
                members.optional("changed", members::time),
                ttl,
                td);
    }

    private static Entry task(LineMembers members) {
        boolean webhook = members.text("type").equals("webhook");
        return new Entry.Task(
                webhook,
                members.uuid("id"),
                members.text("url"),
                members.optional("owner", members::text),
                members.object("settings"),
                members.object("progress"),
                webhook ? members.count("position") : 0,
                (int) Math.min(Integer.MAX_VALUE, members.count("failures")),
                members.optional("lastSuccess", members::time),
                members.optional("lastError", members::text),
                members.time("created"),
                members.time("nextRun"));
    }
}
