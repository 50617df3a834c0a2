package dev.wotdir.backup;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.store.backup.Entry;
import java.util.Optional;

/** The lines for a model and for an earlier version of it. */
final class ModelFormat {
    private ModelFormat() {}

    static String write(Entry.Model model) {
        ObjectNode members =
                EntryFormat.typed("model").put("name", model.current().name());
        model.url().ifPresent(url -> members.put("url", url));
        model.owner().ifPresent(owner -> members.put("owner", owner));
        model.partOf().ifPresent(whole -> members.put("partOf", whole));
        return write(members, model.current());
    }

    static String write(Entry.ModelText earlier) {
        return write(EntryFormat.typed("model-version").put("name", earlier.name()), earlier);
    }

    private static String write(ObjectNode members, Entry.ModelText version) {
        members.put("number", version.number());
        version.time().ifPresent(time -> members.put("time", time.toString()));
        version.author().ifPresent(author -> members.put("author", author));
        StringBuilder line = new StringBuilder(EntryFormat.embedding(members, "tm", version.text()));
        line.setLength(line.length() - 1);
        version.breaking().ifPresent(changes -> line.append(",\"breaking\":").append(changes));
        version.sdf().ifPresent(sdf -> line.append(",\"sdf\":").append(sdf));
        return line.append('}').toString();
    }

    static Entry readModel(LineMembers members) {
        return new Entry.Model(
                members.optional("url", members::text),
                members.optional("owner", members::text),
                members.optional("partOf", members::text),
                readText(members));
    }

    /** In a backup from before there were versions, each model is at its first, which breaks nothing. */
    static Entry.ModelText readText(LineMembers members) {
        long number = members.optional("number", members::count).orElse(1L);
        if (number == 0 || number >= Integer.MAX_VALUE) {
            throw members.wrong("number", "the number of a version, from 1");
        }
        return new Entry.ModelText(
                members.text("name"),
                number,
                members.optional("time", members::time),
                members.optional("author", members::text),
                members.optional("breaking", members::array)
                        .map(Json::text)
                        .or(() -> Optional.of("[]").filter(none -> number == 1)),
                members.optional("sdf", members::object).map(Json::text),
                Json.text(members.object("tm")));
    }
}
