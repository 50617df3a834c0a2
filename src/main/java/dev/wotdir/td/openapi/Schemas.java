package dev.wotdir.td.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.json.Pointers;
import dev.wotdir.json.TreeSize;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** A TD's data schemas as components, each written once and only if an operation refers to it. */
final class Schemas {
    private static final String COMPONENTS = "#/components/schemas/";

    private final JsonNode td;
    private final Names names = new Names();
    private final ObjectNode components = Json.object();
    private final Map<List<Object>, JsonNode> references = new HashMap<>();
    private final JsonSchema converter = new JsonSchema(this::follow);

    /** Converted last, since they may refer to each other in a long chain or a cycle. */
    private final Deque<Map.Entry<String, JsonNode>> unconverted = new ArrayDeque<>();

    private final long maxFollowedBytes;
    private long followedBytes;

    Schemas(JsonNode td) {
        this.td = td;
        this.maxFollowedBytes = TreeSize.of(td) + (1 << 20);
    }

    static ObjectNode text() {
        return Json.object().put("type", "string");
    }

    static JsonNode anyOf(List<JsonNode> schemas) {
        List<JsonNode> distinct = schemas.stream().distinct().toList();
        return distinct.size() == 1
                ? distinct.get(0)
                : Json.object().set("anyOf", Json.array().addAll(distinct));
    }

    ObjectNode components() {
        while (!unconverted.isEmpty()) {
            Map.Entry<String, JsonNode> next = unconverted.remove();
            components.set(next.getKey(), converter.of(next.getValue()));
        }
        return components;
    }

    Optional<JsonNode> sentBy(FormCall call) {
        return switch (call.op()) {
            case "writeproperty" -> Optional.of(property(call.affordanceName()));
            case "writeallproperties", "writemultipleproperties" -> Optional.of(properties("writable", "readOnly"));
            case "invokeaction" -> member(call, "input");
            case "subscribeevent" -> member(call, "subscription");
            case "unsubscribeevent" -> member(call, "cancellation");
            default -> Optional.empty();
        };
    }

    Optional<JsonNode> receivedBy(FormCall call) {
        boolean deliveredLater = call.form().json().path("subprotocol").asText().equals("webhook");
        return switch (deliveredLater ? "" : call.op()) {
            case "readproperty", "observeproperty" -> Optional.of(property(call.affordanceName()));
            case "readallproperties", "readmultipleproperties" -> Optional.of(properties("readable", "writeOnly"));
            case "invokeaction" -> member(call, "output");
            case "subscribeevent" -> member(call, "data").or(() -> Optional.of(Json.object()));
            case "queryaction", "queryallactions", "observeallproperties", "subscribeallevents" ->
                Optional.of(Json.object());
            default -> Optional.empty();
        };
    }

    JsonNode ofVariable(FormCall call, String name) {
        JsonNode schema = call.variable(name);
        List<Object> scope = call.owner().json().path("uriVariables").has(name)
                ? call.owner().path()
                : List.of();
        return schema.isObject() ? reference(List.of(scope, "uriVariables", name), name, schema) : text();
    }

    /** The entry of {@code schemaDefinitions}, or a schema that allows anything. */
    JsonNode defined(String name) {
        JsonNode schema = td.path("schemaDefinitions").path(name);
        return schema.isObject() ? reference(List.of("schemaDefinitions", name), name, schema) : Json.object();
    }

    private JsonNode property(String name) {
        return reference(
                List.of("properties", name), name, td.path("properties").path(name));
    }

    private Optional<JsonNode> member(FormCall call, String member) {
        return Optional.ofNullable(call.owner().json().get(member))
                .map(schema ->
                        reference(List.of(call.owner().path(), member), call.affordanceName() + "_" + member, schema));
    }

    private JsonNode properties(String quality, String excludingFlag) {
        List<Object> key = List.of(quality);
        if (!references.containsKey(key)) {
            ObjectNode schema = Json.object().put("type", "object");
            ObjectNode members = schema.putObject("properties");
            td.path("properties").forEachEntry((name, definition) -> {
                if (!definition.path(excludingFlag).booleanValue()) {
                    members.set(name, property(name));
                }
            });
            references.put(key, add(quality + "_properties", schema));
        }
        return Objects.requireNonNull(references.get(key));
    }

    private JsonNode reference(List<Object> key, String name, JsonNode dataSchema) {
        return references.computeIfAbsent(key, absent -> {
            JsonNode reference = add(name, Json.object());
            unconverted.add(Map.entry(reference.path("$ref").asText().substring(COMPONENTS.length()), dataSchema));
            return reference;
        });
    }

    /** References to schemas inside each other would repeat their text, so that is limited. */
    private Optional<String> follow(String reference) {
        return Pointers.inFragment(reference)
                .filter(pointer -> td.at(pointer).isObject())
                .map(pointer -> {
                    List<Object> key = List.of("$ref", pointer.toString());
                    followedBytes += references.containsKey(key) ? 0 : TreeSize.of(td.at(pointer));
                    if (followedBytes > maxFollowedBytes) {
                        throw Refusal.tooExpensive("The TD's $ref members repeat too much of it.");
                    }
                    return reference(key, pointer.last().getMatchingProperty(), td.at(pointer))
                            .path("$ref")
                            .asText();
                });
    }

    private JsonNode add(String name, ObjectNode schema) {
        String unique = names.unique(name);
        components.set(unique, schema);
        return Json.object().put("$ref", COMPONENTS + unique);
    }
}
