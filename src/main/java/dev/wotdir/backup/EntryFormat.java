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

/** The JSON object for each kind of entry, as {@code docs/backup.md} describes it. */
final class EntryFormat {
    private EntryFormat() {}

    /** On one line, without a checksum. */
    static String write(Entry entry) {
        if (entry instanceof Entry.Directory directory) {
            return Json.text(typed("directory")
                    .put("id", directory.id().toString())
                    .put("revision", directory.revision())
                    .put("stamp", directory.stamp())
                    .put("taken", directory.taken().toString()));
        }
        if (entry instanceof Entry.Namespace namespace) {
            ObjectNode members = typed("namespace").put("name", namespace.name().value());
            namespace.maxThings().ifPresent(quota -> members.put("maxThings", quota));
            return Json.text(members);
        }
        if (entry instanceof Entry.Thing thing) {
            return embedding(members(thing), "td", new String(thing.text().utf8(), UTF_8));
        }
        if (entry instanceof Entry.Model model) {
            ObjectNode members = typed("model").put("name", model.name());
            model.url().ifPresent(url -> members.put("url", url));
            model.owner().ifPresent(owner -> members.put("owner", owner));
            return embedding(members, "tm", model.text());
        }
        return Json.text(members((Entry.Task) entry));
    }

    private static ObjectNode typed(String type) {
        return Json.object().put("type", type);
    }

    /** A stored document is compact JSON already, so it is not parsed. */
    private static String embedding(ObjectNode members, String name, String document) {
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
        members.put("created", thing.registration().created().toString())
                .put("modified", thing.registration().modified().toString());
        thing.registration().expires().ifPresent(time -> members.put("expires", time.toString()));
        thing.ttl().ifPresent(ttl -> members.put("ttlMillis", ttl.toMillis()));
        return members;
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
            case "directory" ->
                new Entry.Directory(
                        members.uuid("id"), members.count("revision"), members.count("stamp"), members.time("taken"));
            case "namespace" ->
                new Entry.Namespace(members.namespace("name"), members.optional("maxThings", members::count));
            case "thing" -> thing(members);
            case "model" ->
                new Entry.Model(
                        members.text("name"),
                        members.optional("url", members::text),
                        members.optional("owner", members::text),
                        Json.text(members.object("tm")));
            case "source", "webhook" -> task(members);
            default ->
                throw Refusal.invalid(
                        "Line " + line.number() + " has the unknown type " + Refusal.quote(members.text("type")) + ".");
        };
    }

    private static Entry thing(LineMembers members) {
        ObjectNode td = members.object("td");
        if (!td.path(Registration.MEMBER).isObject()) {
            throw members.wrong("td", "a TD with a registration");
        }
        if (members.count("key") == 0 || members.count("key") > members.count("revision")) {
            throw members.wrong("key", "a number from 1 to the revision");
        }
        Optional<Duration> ttl = members.optional("ttlMillis", members::count).map(Duration::ofMillis);
        Optional<Instant> expires = members.optional("expires", members::time);
        return new Entry.Thing(
                members.count("key"),
                members.count("revision"),
                members.count("stamp"),
                members.optional("namespace", members::namespace).orElse(NamespaceName.DEFAULT),
                members.optional("owner", members::text),
                new Registration(members.time("created"), members.time("modified"), expires),
                ttl,
                StoredText.of(td));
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
