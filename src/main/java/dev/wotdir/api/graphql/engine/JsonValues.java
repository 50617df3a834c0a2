package dev.wotdir.api.graphql.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.api.graphql.model.JsonText;
import dev.wotdir.json.Json;
import dev.wotdir.search.QueryResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Converts between JSON and the maps, lists and scalars of graphql-java. JSON values are written unchanged. */
final class JsonValues {
    private JsonValues() {}

    static void write(@Nullable Object value, QueryResult out) {
        if (value instanceof Map<?, ?> map) {
            char separator = '{';
            for (var member : map.entrySet()) {
                out.write(separator);
                write(member.getKey(), out);
                out.write(':');
                write(member.getValue(), out);
                separator = ',';
            }
            out.write((map.isEmpty() ? "{}" : "}").getBytes(UTF_8));
        } else if (value instanceof List<?> list) {
            char separator = '[';
            for (Object item : list) {
                out.write(separator);
                write(item, out);
                separator = ',';
            }
            out.write((list.isEmpty() ? "[]" : "]").getBytes(UTF_8));
        } else if (value instanceof JsonText text) {
            out.write(text.utf8());
        } else if (value instanceof JsonNode json) {
            out.write(Json.bytes(json));
        } else if (value == null || value instanceof Number || value instanceof Boolean) {
            out.write(String.valueOf(value).getBytes(UTF_8));
        } else {
            out.write(Json.bytes(TextNode.valueOf(value.toString())));
        }
    }

    /** A variable as graphql-java takes it. */
    static @Nullable Object plain(JsonNode value) {
        if (value.isObject()) {
            Map<String, @Nullable Object> members = new LinkedHashMap<>();
            value.forEachEntry((name, member) -> members.put(name, plain(member)));
            return members;
        }
        return switch (value.getNodeType()) {
            case ARRAY -> value.valueStream().map(JsonValues::plain).toList();
            case NUMBER ->
                value.isIntegralNumber() && value.canConvertToInt()
                        ? (Object) value.intValue()
                        : (Object) value.doubleValue();
            case BOOLEAN -> value.booleanValue();
            default -> value.textValue();
        };
    }
}
