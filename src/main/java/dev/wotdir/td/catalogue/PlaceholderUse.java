package dev.wotdir.td.catalogue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.td.model.Composition;
import dev.wotdir.td.model.Placeholders;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A placeholder of a model or of one of its parts, with what a form for its value needs.
 *
 * @param field the first place that it is the whole value of, or else the first that it is in
 * @param type the JSON type of its value, unless the standard leaves that open
 */
public record PlaceholderUse(String name, String field, Optional<String> type) {
    private static final int MAX_PLACEHOLDERS = 1000;

    private static final Map<String, Set<String>> TERMS_BY_TYPE = Map.of(
            "number", Set.of("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf", "ttl"),
            "integer", Set.of("minItems", "maxItems", "minLength", "maxLength"),
            "boolean", Set.of("readOnly", "writeOnly", "observable", "safe", "idempotent", "synchronous", "success"),
            "array", Set.of("enum", "required"),
            "string",
                    Set.of(
                            ("id title titles description descriptions base href support instance model @type type unit format pattern"
                                            + " contentType subprotocol op rel security scheme scopes name in authorization token refresh proxy identity")
                                    .split(" ")));

    private static final Optional<String> STRING = Optional.of("string");

    /** In the order of their first use. */
    public static List<PlaceholderUse> in(Composition composition) {
        Map<String, PlaceholderUse> uses = new LinkedHashMap<>();
        collect(composition, new ArrayDeque<>(), uses);
        return List.copyOf(uses.values());
    }

    private static void collect(Composition composition, Deque<Object> path, Map<String, PlaceholderUse> uses) {
        JsonNode model = composition.model().json();
        model.forEachEntry((name, value) -> collect(model, name, value, path, uses));
        composition.parts().forEach((name, part) -> {
            path.addAll(List.of("tm:submodel", name));
            collect(part, path, uses);
            path.removeLast();
            path.removeLast();
        });
    }

    private static void collect(
            JsonNode parent, Object step, JsonNode value, Deque<Object> path, Map<String, PlaceholderUse> uses) {
        String above = path.isEmpty() ? "" : path.getLast().toString();
        path.addLast(step);
        Placeholders.namesIn(step.toString()).forEach(name -> note(name, path, STRING, uses));
        Placeholders.namesIn(value.asText()).forEach(name -> {
            boolean whole = value.asText().equals("{{" + name + "}}");
            note(name, path, whole ? typeOf(parent, step, above) : STRING, uses);
        });
        value.forEachEntry((name, inner) -> collect(value, name, inner, path, uses));
        for (int i = 0; value.isArray() && i < value.size(); i++) {
            collect(value, i, value.get(i), path, uses);
        }
        path.removeLast();
    }

    /** A value of any type can be put into a text, so a place that needs another type decides. */
    private static void note(String name, Deque<Object> path, Optional<String> type, Map<String, PlaceholderUse> uses) {
        PlaceholderUse known = uses.get(name);
        if (known == null ? uses.size() < MAX_PLACEHOLDERS : known.type().equals(STRING) && !type.equals(STRING)) {
            uses.put(
                    name,
                    new PlaceholderUse(name, Mistake.at(path, "").shortened().field(), type));
        }
    }

    private static Optional<String> typeOf(JsonNode parent, Object step, String above) {
        if (step.equals("const") || step.equals("default")) {
            return Optional.ofNullable(parent.path("type").textValue()).filter(Placeholders::isAbsentFrom);
        }
        boolean isItemOrTranslation = step instanceof Integer || above.equals("titles") || above.equals("descriptions");
        return TERMS_BY_TYPE.entrySet().stream()
                .filter(terms -> isItemOrTranslation
                        ? terms.getKey().equals("string") && terms.getValue().contains(above)
                        : terms.getValue().contains(step.toString()))
                .map(Map.Entry::getKey)
                .findFirst();
    }
}
