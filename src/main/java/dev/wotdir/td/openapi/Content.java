package dev.wotdir.td.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The schemas that a request or a response may have, by media type. */
final class Content {
    private final Map<String, List<JsonNode>> byType = new LinkedHashMap<>();

    void add(String mediaType, JsonNode schema) {
        byType.computeIfAbsent(mediaType, type -> new ArrayList<>()).add(schema);
    }

    boolean isEmpty() {
        return byType.isEmpty();
    }

    ObjectNode writeTo(ObjectNode message) {
        byType.forEach((type, schemas) ->
                message.withObjectProperty("content").putObject(type).set("schema", Schemas.anyOf(schemas)));
        return message;
    }
}
