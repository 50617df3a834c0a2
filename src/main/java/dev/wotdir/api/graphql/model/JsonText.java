package dev.wotdir.api.graphql.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import jakarta.json.JsonValue;

/** A value of the JSON scalar as its text, which keeps the order of members and the digits of numbers. */
@SuppressWarnings("ArrayRecordComponent")
public record JsonText(byte[] utf8) implements JsonValue {
    static JsonValue of(JsonNode value) {
        return new JsonText(Json.bytes(value));
    }

    @Override
    public ValueType getValueType() {
        return switch (utf8[0]) {
            case '{' -> ValueType.OBJECT;
            case '[' -> ValueType.ARRAY;
            case '"' -> ValueType.STRING;
            case 't' -> ValueType.TRUE;
            case 'f' -> ValueType.FALSE;
            case 'n' -> ValueType.NULL;
            default -> ValueType.NUMBER;
        };
    }

    @Override
    public String toString() {
        return new String(utf8, UTF_8);
    }
}
