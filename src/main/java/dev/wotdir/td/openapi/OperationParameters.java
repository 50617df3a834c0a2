package dev.wotdir.td.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.wotdir.json.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The path, query and header parameters of calls that share an operation. */
final class OperationParameters {
    private record Key(String in, String name) {}

    private record Use(Key key, JsonNode schema, boolean required) {}

    /** OpenAPI describes these in other places, and ignores them as parameters. */
    private static final Set<String> RESERVED_HEADERS = Set.of("accept", "content-type", "authorization");

    private OperationParameters() {}

    static ArrayNode of(FormTarget target, List<FormCall> calls, Schemas schemas) {
        List<String> pathNames = FormTarget.variablesIn(target.path());
        Map<Key, List<Use>> uses = calls.stream()
                .flatMap(call -> usesBy(call, pathNames, schemas))
                .collect(Collectors.groupingBy(Use::key, LinkedHashMap::new, Collectors.toList()));
        ArrayNode parameters = Json.array();
        uses.forEach((key, alike) -> parameters
                .addObject()
                .put("name", key.name())
                .put("in", key.in())
                .put("required", alike.stream().filter(Use::required).count() >= calls.size())
                .set("schema", Schemas.anyOf(alike.stream().map(Use::schema).toList())));
        return parameters;
    }

    private static Stream<Use> usesBy(FormCall call, List<String> pathNames, Schemas schemas) {
        List<Use> uses = new ArrayList<>();
        List<String> ownNames = FormTarget.variablesIn(call.target().path());
        for (int i = 0; i < Math.min(pathNames.size(), ownNames.size()); i++) {
            uses.add(new Use(new Key("path", pathNames.get(i)), schemas.ofVariable(call, ownNames.get(i)), true));
        }
        for (FormTarget.Query query : call.target().query()) {
            uses.add(
                    new Use(new Key("query", query.name()), schemaOf(query.value(), call, schemas), !query.optional()));
        }
        for (JsonNode header : Json.oneOrMany(call.form().json().path("htv:headers"))) {
            String name = header.path("htv:fieldName").asText();
            if (!name.isEmpty() && !RESERVED_HEADERS.contains(name.toLowerCase(Locale.ROOT))) {
                JsonNode value = header.path("htv:fieldValue");
                uses.add(new Use(
                        new Key("header", name), value.isTextual() ? fixed(value.textValue()) : Schemas.text(), true));
            }
        }
        return uses.stream();
    }

    private static JsonNode schemaOf(String value, FormCall call, Schemas schemas) {
        List<String> variables = FormTarget.variablesIn(value);
        if (variables.isEmpty()) {
            return fixed(value);
        }
        return value.equals("{" + variables.get(0) + "}") ? schemas.ofVariable(call, variables.get(0)) : Schemas.text();
    }

    private static JsonNode fixed(String value) {
        return Schemas.text().put("const", value);
    }
}
