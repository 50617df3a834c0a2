package dev.wotdir.td.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import java.util.Set;

/** Turns a TD's data schema into JSON Schema 2020-12, without the terms that only a TD knows. */
final class JsonSchema {
    private static final Set<String> SHARED = Set.of(("title description type const default enum format readOnly "
                    + "writeOnly minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength "
                    + "pattern contentEncoding contentMediaType minItems maxItems required")
            .split(" ", -1));

    private JsonSchema() {}

    static ObjectNode of(JsonNode dataSchema) {
        ObjectNode schema = Json.object();
        dataSchema.forEachEntry((term, value) -> {
            if (SHARED.contains(term)) {
                schema.set(term, value.deepCopy());
            } else if (term.equals("unit")) {
                schema.set("x-unit", value.deepCopy());
            } else if (term.equals("properties")) {
                value.forEachEntry(
                        (name, member) -> schema.withObjectProperty(term).set(name, of(member)));
            } else if (term.equals("items") && value.isObject()) {
                schema.set(term, of(value));
            } else if (term.equals("items") || term.equals("oneOf")) {
                value.forEach(item -> schema.withArrayProperty(term.equals("items") ? "prefixItems" : term)
                        .add(of(item)));
            }
        });
        return schema;
    }
}
