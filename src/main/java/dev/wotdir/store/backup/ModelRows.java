package dev.wotdir.store.backup;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.catalogue.ModelTerms;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Inserts the models of a backup, and their earlier versions. */
final class ModelRows {
    private static final String COLUMNS = "name, number, modified, author, breaking, sdf, body";
    private static final String VALUES =
            "?, ?, coalesce(?::timestamptz, date_trunc('milliseconds', now())), ?, ?, ?, ?";

    private ModelRows() {}

    static void insert(Entry.Model model, Transaction transaction) {
        Entry.ModelText current = model.current();
        ObjectNode json = (ObjectNode) Json.read(current.text());
        List<@Nullable Object> values = values(current);
        values.add(model.url().orElse(null));
        values.add(model.owner().orElse(null));
        values.add(model.partOf().orElse(null));
        values.add(json.path("title").textValue());
        values.add(ModelTerms.of(current.name(), json, current.sdf().map(sdf -> (ObjectNode) Json.read(sdf))));
        String sql =
                "INSERT INTO model (%s, url, owner, part_of, title, terms) VALUES (%s, ?, ?, ?, left(?::text, 200), ?)";
        transaction.execute(sql.formatted(COLUMNS, VALUES), values.toArray());
    }

    static void insertEarlier(Entry.ModelText version, Transaction transaction) {
        List<@Nullable Object> values = values(version);
        values.add(Json.read(version.text()).at("/version/model").textValue());
        String sql = "INSERT INTO model_version (%s, version) VALUES (%s, left(?::text, 200))";
        transaction.execute(sql.formatted(COLUMNS, VALUES), values.toArray());
    }

    private static List<@Nullable Object> values(Entry.ModelText version) {
        List<@Nullable Object> values = new ArrayList<>(List.of(version.name(), version.number()));
        values.add(RestoreLoader.time(version.time()));
        values.add(version.author().orElse(null));
        values.add(version.breaking().orElse(null));
        values.add(version.sdf().orElse(null));
        values.add(version.text());
        return values;
    }
}
