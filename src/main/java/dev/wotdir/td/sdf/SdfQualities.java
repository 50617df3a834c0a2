package dev.wotdir.td.sdf;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.AffordanceKind;
import dev.wotdir.td.model.ExpansionBudget;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Converts the qualities of resolved definitions. One that has no counterpart is kept, under the prefix {@code sdf}. */
record SdfQualities(RequiredDeclarations required, ExpansionBudget budget) {
    static final String PREFIX = "sdf";

    private static final List<String> SHARED = List.of(("type const default enum unit minimum maximum multipleOf "
                    + "minLength maxLength pattern format minItems maxItems required")
            .split(" ", -1));
    private static final Set<String> DESCRIBING = Set.of("label", "description", "$comment");
    private static final Pattern MEDIA_TYPE = Pattern.compile("[^@/]+/[^@]+");

    /** For the qualities that every definition may have, and for unknown ones. */
    void common(String name, JsonNode value, ObjectNode target) {
        switch (name) {
            case "label" -> target.set("title", value);
            case "description" -> target.set(name, value);
            case SdfResolver.REQUIRED -> {
                if (!required.namesOnlyDeclarations(value)) {
                    keep(name, value, target);
                }
            }
            default -> keep(name, value, target);
        }
    }

    static void keep(String name, JsonNode value, ObjectNode target) {
        target.set(unique(PREFIX + ":" + name, target::has), value);
    }

    /** The wish itself, or else with a number. */
    static String unique(String wish, Predicate<String> taken) {
        return Stream.concat(Stream.of(wish), IntStream.iterate(2, n -> n + 1).mapToObj(n -> wish + "_" + n))
                .filter(taken.negate())
                .findFirst()
                .orElseThrow();
    }

    /** In SDF a property is observable unless it says otherwise. */
    ObjectNode property(ObjectNode qualities) {
        ObjectNode property = data(qualities, Set.of("readable", "writable", "observable"));
        boolean readable = qualities.path("readable").asBoolean(true);
        if (!qualities.path("writable").asBoolean(true)) {
            property.put("readOnly", true);
        }
        if (!readable && property.has("readOnly")) {
            keep("readable", qualities.path("readable"), property);
        } else if (!readable) {
            property.put("writeOnly", true);
        }
        return property.put("observable", qualities.path("observable").asBoolean(true));
    }

    ObjectNode operation(AffordanceKind kind, ObjectNode qualities) {
        Map<String, String> data = kind == AffordanceKind.ACTION
                ? Map.of("sdfInputData", "input", "sdfOutputData", "output")
                : Map.of("sdfOutputData", "data");
        ObjectNode affordance = Json.object();
        qualities.forEachEntry((name, value) -> {
            if (data.containsKey(name)) {
                affordance.set(data.get(name), data(value));
            } else {
                common(name, value, affordance);
            }
        });
        return affordance;
    }

    ObjectNode data(JsonNode qualities) {
        return data(qualities, Set.of());
    }

    private ObjectNode data(JsonNode qualities, Set<String> handledElsewhere) {
        ObjectNode schema = Json.object();
        qualities.forEachEntry((name, value) -> {
            if (!handledElsewhere.contains(name)) {
                quality(name, value, qualities, schema);
            }
        });
        Set<String> listed = new HashSet<>(Json.strings(qualities.path("required")));
        qualities.path("properties").forEachEntry((name, member) -> {
            if (required.contains(member) && !listed.contains(name)) {
                schema.withArrayProperty("required").add(name);
            }
        });
        for (String side : List.of("Minimum", "Maximum")) {
            // Drafts have a flag beside the limit, as JSON Schema had.
            String inclusive = side.toLowerCase(Locale.ROOT);
            if (qualities.path("exclusive" + side).booleanValue() && schema.has(inclusive)) {
                schema.set("exclusive" + side, schema.remove(inclusive));
            }
        }
        if (qualities.has("sdfChoice")) {
            choice(qualities.path("sdfChoice"), schema);
        }
        return schema;
    }

    private void quality(String name, JsonNode value, JsonNode qualities, ObjectNode schema) {
        switch (name) {
            case "sdfChoice" -> {}
            case "items" -> schema.set(name, data(value));
            case "properties" ->
                value.forEachEntry(
                        (member, inner) -> schema.withObjectProperty(name).set(member, data(inner)));
            case "units" -> schema.set(qualities.has("unit") ? PREFIX + ":units" : "unit", value);
            case "contentFormat" ->
                schema.set(
                        MEDIA_TYPE.matcher(value.asText()).matches() ? "contentMediaType" : PREFIX + ":" + name, value);
            case "sdfType", "subtype" -> {
                keep("sdfType", value, schema);
                if (value.asText().equals("byte-string")) {
                    schema.put("contentEncoding", "base64url").putIfAbsent("type", TextNode.valueOf("string"));
                } else if (value.asText().equals("unix-time")) {
                    schema.putIfAbsent("type", TextNode.valueOf("number"));
                }
            }
            case "exclusiveMinimum", "exclusiveMaximum" -> {
                if (value.isNumber()) {
                    schema.set(name, value);
                }
            }
            default -> {
                if (SHARED.contains(name)) {
                    schema.set(name, value.deepCopy());
                } else {
                    common(name, value, schema);
                }
            }
        }
    }

    /**
     * Constants become an {@code enum}, which has no place for their names. A value may fit several alternatives, which
     * {@code oneOf} forbids, so only those that cannot overlap become that.
     */
    private void choice(JsonNode alternatives, ObjectNode schema) {
        boolean constants = alternatives
                .valueStream()
                .allMatch(each -> each.propertyStream()
                        .allMatch(quality -> DESCRIBING.contains(quality.getKey())
                                || quality.getKey().equals("const")));
        boolean namesAreValues = schema.path("type").asText("string").equals("string");
        if (constants) {
            keep("sdfChoice", alternatives, schema);
            if (namesAreValues || alternatives.valueStream().allMatch(each -> each.has("const"))) {
                Stream<JsonNode> values =
                        alternatives.propertyStream().map(each -> constantOf(each.getKey(), each.getValue()));
                schema.putIfAbsent("enum", Json.array().addAll(values.distinct().toList()));
            }
            return;
        }
        List<ObjectNode> converted = alternatives
                .propertyStream()
                .map(each -> {
                    ObjectNode alternative = data(each.getValue());
                    alternative.putIfAbsent(
                            alternative.has("title") ? PREFIX + ":name" : "title", TextNode.valueOf(each.getKey()));
                    if (namesAreValues
                            && each.getValue()
                                    .propertyStream()
                                    .allMatch(quality -> DESCRIBING.contains(quality.getKey()))) {
                        alternative.put("const", each.getKey());
                    }
                    return alternative;
                })
                .toList();
        // An alternative may override a quality, but JSON Schema would demand both. So each gets its own.
        for (String name : SHARED) {
            if (schema.has(name) && converted.stream().anyMatch(alternative -> alternative.has(name))) {
                JsonNode shared = schema.remove(name);
                converted.forEach(alternative -> alternative.putIfAbsent(name, budget.copy(shared, 0)));
            }
        }
        schema.putArray(Alternatives.areDisjoint(converted) ? "oneOf" : "anyOf").addAll(converted);
    }

    private static JsonNode constantOf(String name, JsonNode alternative) {
        return alternative.has("const") ? alternative.path("const") : TextNode.valueOf(name);
    }
}
