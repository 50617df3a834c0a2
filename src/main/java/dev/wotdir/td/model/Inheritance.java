package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.Contexts;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Merges a model into the one that it extends. Both arguments may be changed and become part of the result. */
final class Inheritance {
    static final String OPTIONAL = "tm:optional";

    private static final Set<String> UNITED = Set.of("@context", "@type", "required", "links", OPTIONAL);
    private static final Set<String> MAY_BE_NULL = Set.of("const", "default");
    private static final List<String> FIRST_CONTEXTS = List.of(Contexts.TD_1_0, Contexts.TD_1_1);

    private Inheritance() {}

    /**
     * Merges whole models. A part of the same {@code instanceName} replaces the inherited one, an affordance that is
     * declared again is optional only if it is listed again, and an id is not inherited.
     */
    static ObjectNode ofModel(ObjectNode inherited, ObjectNode own) {
        if (inherited.isEmpty()) {
            return own;
        }
        Set<String> replaced = Links.withRelation(own, Links.SUBMODEL).stream()
                .flatMap(link -> Json.strings(link.path("instanceName")).stream())
                .collect(Collectors.toSet());
        if (inherited.get("links") instanceof ArrayNode links) {
            links.removeIf(link -> replaced.contains(link.path("instanceName").textValue()));
        }
        if (inherited.get(OPTIONAL) instanceof ArrayNode optional
                && optional.removeIf(pointer -> declares(own, pointer.asText())).isEmpty()) {
            inherited.remove(OPTIONAL);
        }
        ObjectNode merged = mergeMembers(inherited.remove(List.of("id", "@id")), own);
        if (merged.get("@context") instanceof ArrayNode contexts) {
            List<JsonNode> ordered = contexts.valueStream()
                    .sorted(Comparator.comparingInt(Inheritance::rank))
                    .toList();
            contexts.removeAll().addAll(ordered);
        }
        return merged;
    }

    private static boolean declares(JsonNode model, String pointer) {
        return pointer.startsWith("/") && !model.at(pointer).isMissingNode();
    }

    /** Merges the values at one place in two models; either may be a missing node. */
    static JsonNode of(JsonNode inherited, JsonNode own) {
        if (inherited instanceof ObjectNode from && own instanceof ObjectNode to) {
            return mergeMembers(from, to);
        }
        return own.isMissingNode() ? inherited : own;
    }

    private static ObjectNode mergeMembers(ObjectNode inherited, ObjectNode own) {
        Overrides.dropTranslations(inherited, own);
        own.forEachEntry((name, value) -> {
            JsonNode old = inherited.path(name);
            if (value.isNull() && !MAY_BE_NULL.contains(name)) {
                inherited.remove(name);
            } else if (UNITED.contains(name) && isList(name, old) && isList(name, value)) {
                inherited.set(name, union(old, value));
            } else {
                inherited.set(name, of(old, value));
            }
        });
        return inherited;
    }

    /** A JSON-LD keyword may have a single string in place of a list. Elsewhere, such a string is a placeholder. */
    private static boolean isList(String name, JsonNode value) {
        return value.isArray() || (name.startsWith("@") && value.isTextual());
    }

    private static JsonNode union(JsonNode inherited, JsonNode own) {
        Map<String, JsonNode> items = new LinkedHashMap<>();
        Stream.of(inherited, own)
                .flatMap(list -> Json.oneOrMany(list).stream())
                .forEach(item -> items.putIfAbsent(Json.text(item), item));
        return items.size() == 1 && own.isTextual() ? own : Json.array().addAll(items.values());
    }

    private static int rank(JsonNode context) {
        int index = FIRST_CONTEXTS.indexOf(context.asText());
        return index < 0 ? FIRST_CONTEXTS.size() : index;
    }
}
