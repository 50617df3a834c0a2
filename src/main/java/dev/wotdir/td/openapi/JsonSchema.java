package dev.wotdir.td.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.uri.References;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Turns a TD's data schema into JSON Schema 2020-12. The terms that only a TD knows are left out, and those of JSON
 * Schema that the TD's own vocabulary lacks are kept.
 *
 * @param follow gives the target for a {@code $ref} into the TD, if something is there
 */
record JsonSchema(Function<String, Optional<String>> follow) {
    private static final Set<String> SHARED = Set.of(("title description type const default enum format readOnly "
                    + "writeOnly minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength "
                    + "pattern contentEncoding contentMediaType minItems maxItems required uniqueItems "
                    + "minProperties maxProperties minContains maxContains dependentRequired examples deprecated")
            .split(" ", -1));
    private static final Set<String> ONE_SCHEMA =
            Set.of("items", "additionalProperties", "propertyNames", "contains", "not", "if", "then", "else");
    private static final Set<String> LISTS = Set.of("oneOf", "anyOf", "allOf", "prefixItems");
    private static final Set<String> MAPS = Set.of("properties", "patternProperties", "dependentSchemas");

    JsonNode of(JsonNode dataSchema) {
        if (dataSchema.isBoolean()) {
            return dataSchema;
        }
        ObjectNode schema = Json.object();
        dataSchema.forEachEntry((term, value) -> {
            if (SHARED.contains(term)) {
                schema.set(term, value.deepCopy());
            } else if (term.equals("unit")) {
                schema.set("x-unit", value.deepCopy());
            } else if (term.equals("$ref")) {
                reference(value.asText(), schema);
            } else if (MAPS.contains(term)) {
                value.forEachEntry(
                        (name, member) -> schema.withObjectProperty(term).set(name, of(member)));
            } else if (value.isArray() && (LISTS.contains(term) || term.equals("items"))) {
                value.forEach(item -> schema.withArrayProperty(term.equals("items") ? "prefixItems" : term)
                        .add(of(item)));
            } else if (ONE_SCHEMA.contains(term)) {
                schema.set(term, of(value));
            } else if (term.equals("additionalItems")
                    && dataSchema.path("items").isArray()) {
                schema.set("items", of(value));
            }
        });
        return schema;
    }

    /** A reference that a tool could not follow would make the whole document invalid, so it becomes an extension. */
    private void reference(String reference, ObjectNode schema) {
        Optional<String> target = reference.startsWith("#")
                ? follow.apply(reference)
                : References.scheme(reference).map(absolute -> reference);
        schema.put(target.isPresent() ? "$ref" : "x-ref", target.orElse(reference));
    }
}
