package dev.wotdir.td.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.Part;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Converts a TD's security to OpenAPI's list of alternatives. Only {@code nosec} becomes no requirement. */
final class Security {
    /** Nested combo schemes multiply the alternatives, and may form a cycle. */
    private static final int MAX_ALTERNATIVES = 16;

    private static final int MAX_DEPTH = 8;
    private static final List<Set<String>> NOTHING = List.of(Set.of());

    private final JsonNode definitions;
    private final Names names = new Names();
    private final ObjectNode components = Json.object();
    private final Map<String, String> componentNames = new HashMap<>();
    private final Map<String, List<Set<String>>> byScheme = new HashMap<>();
    private final List<Set<String>> byDefault;

    Security(JsonNode td) {
        definitions = td.path("securityDefinitions");
        definitions.forEachEntry(
                (name, definition) -> SecurityScheme.of(definition).ifPresent(scheme -> add(name, scheme)));
        byDefault = allOf(td.path("security"), 0);
    }

    private String add(String name, ObjectNode scheme) {
        String unique = names.unique(name);
        componentNames.put(name, unique);
        components.set(unique, scheme);
        return unique;
    }

    ObjectNode components() {
        return components;
    }

    List<ObjectNode> of(Part form) {
        List<Set<String>> alternatives =
                form.json().has("security") ? allOf(form.json().get("security"), 0) : byDefault;
        return alternatives.stream().map(schemes -> requirement(schemes, form)).toList();
    }

    private ObjectNode requirement(Set<String> schemes, Part form) {
        ObjectNode requirement = Json.object();
        for (String name : schemes) {
            ArrayNode scopes = requirement.putArray(name);
            if (components.path(name).has("flows")) {
                Json.strings(form.json().path("scopes")).forEach(scopes::add);
            }
        }
        return requirement;
    }

    private List<Set<String>> allOf(JsonNode listed, int depth) {
        List<Set<String>> product = NOTHING;
        for (String name : Json.strings(listed)) {
            List<Set<String>> factor = alternatives(name, depth);
            product = product.stream()
                    .flatMap(left -> factor.stream().map(right -> union(left, right)))
                    .limit(MAX_ALTERNATIVES)
                    .toList();
        }
        return product;
    }

    private List<Set<String>> alternatives(String name, int depth) {
        List<Set<String>> known = byScheme.get(name);
        if (known == null) {
            known = expand(name, depth);
            byScheme.put(name, known);
        }
        return known;
    }

    private List<Set<String>> expand(String name, int depth) {
        String component = componentNames.get(name);
        if (component != null) {
            return List.of(Set.of(component));
        }
        JsonNode definition = definitions.path(name);
        String scheme = definition.path("scheme").asText();
        if (scheme.equals("nosec")) {
            return NOTHING;
        }
        boolean combines = Stream.of("oneOf", "allOf")
                .anyMatch(list -> !Json.strings(definition.path(list)).isEmpty());
        if (depth == MAX_DEPTH || !combines) {
            return List.of(Set.of(add(name, SecurityScheme.other(definition))));
        }
        List<String> choices = Json.strings(definitions.path(name).path("oneOf"));
        return choices.isEmpty()
                ? allOf(definitions.path(name).path("allOf"), depth + 1)
                : choices.stream()
                        .flatMap(choice -> alternatives(choice, depth + 1).stream())
                        .limit(MAX_ALTERNATIVES)
                        .toList();
    }

    private static Set<String> union(Set<String> left, Set<String> right) {
        return Stream.concat(left.stream(), right.stream())
                .distinct()
                .limit(MAX_ALTERNATIVES)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }
}
