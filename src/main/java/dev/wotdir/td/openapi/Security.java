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
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Converts a TD's security to OpenAPI's list of alternatives. A scheme that OpenAPI cannot express is left out. */
final class Security {
    /** Nested combo schemes multiply the alternatives, and may form a cycle. */
    private static final int MAX_ALTERNATIVES = 16;

    private static final int MAX_DEPTH = 8;
    private static final List<Set<String>> NOTHING = List.of(Set.of());

    private final JsonNode definitions;
    private final ObjectNode components = Json.object();
    private final Map<String, String> componentNames = new HashMap<>();
    private final Map<String, List<Set<String>>> byScheme = new HashMap<>();
    private final List<Set<String>> byDefault;

    Security(JsonNode td) {
        definitions = td.path("securityDefinitions");
        Names names = new Names();
        for (var definition : definitions.properties()) {
            Optional<ObjectNode> scheme = SecurityScheme.of(definition.getValue());
            if (scheme.isPresent()) {
                String name = names.unique(definition.getKey());
                componentNames.put(definition.getKey(), name);
                components.set(name, scheme.get());
            }
        }
        byDefault = allOf(td.path("security"), 0);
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

    private List<Set<String>> allOf(JsonNode names, int depth) {
        List<Set<String>> product = NOTHING;
        for (String name : Json.strings(names)) {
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
        if (depth == MAX_DEPTH) {
            return NOTHING;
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
