package dev.wotdir.backup;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.Registration;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.StoredText;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;

/** Typed access to the members of one line. A missing or wrong member is a {@link Refusal} that names the line. */
record LineMembers(long line, JsonNode json) {
    /** More lenient than {@link Json#parse}: whatever an earlier release stored must stay readable. */
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(Json.limitedOnlyInDepth(2000))
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .build();

    static LineMembers of(BackupLines.Line line) {
        try (JsonParser parser = JSON.createParser(line.text())) {
            if (parser.nextToken() == JsonToken.START_OBJECT) {
                LineMembers members = new LineMembers(line.number(), Json.read(parser));
                if (parser.nextToken() == null) {
                    return members;
                }
            }
        } catch (IOException malformed) {
            // Refused below.
        }
        throw Refusal.invalid("Line " + line.number() + " is not a JSON object.");
    }

    <T> Optional<T> optional(String name, Function<String, T> reader) {
        return json.hasNonNull(name) ? Optional.of(reader.apply(name)) : Optional.empty();
    }

    String text(String name) {
        if (!json.path(name).isTextual()) {
            throw wrong(name, "a string");
        }
        return json.path(name).textValue();
    }

    long count(String name) {
        if (!json.path(name).isNumber() || !json.path(name).asText().matches("\\d{1,18}")) {
            throw wrong(name, "a whole number");
        }
        return Long.parseLong(json.path(name).asText());
    }

    Instant time(String name) {
        try {
            return Instant.parse(text(name));
        } catch (DateTimeParseException e) {
            throw wrong(name, "a time");
        }
    }

    NamespaceName namespace(String name) {
        if (!NamespaceName.isValid(text(name))) {
            throw wrong(name, "the name of a namespace");
        }
        return NamespaceName.of(text(name));
    }

    UUID uuid(String name) {
        try {
            return UUID.fromString(text(name));
        } catch (IllegalArgumentException e) {
            throw wrong(name, "a UUID");
        }
    }

    ObjectNode object(String name) {
        if (json.path(name) instanceof ObjectNode object) {
            return object;
        }
        throw wrong(name, "an object");
    }

    JsonNode array(String name) {
        if (!json.path(name).isArray()) {
            throw wrong(name, "an array");
        }
        return json.path(name);
    }

    StoredText td() {
        if (!object("td").path(Registration.MEMBER).isObject()) {
            throw wrong("td", "a TD with a registration");
        }
        return StoredText.of(object("td"));
    }

    Registration times() {
        return new Registration(time("created"), time("modified"), optional("expires", this::time));
    }

    Refusal wrong(String name, String expected) {
        return Refusal.invalid("In line " + line + ", " + name + " must be " + expected + ".");
    }
}
