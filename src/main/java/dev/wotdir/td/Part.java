package dev.wotdir.td;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * An object that the TD model defines, with its path. Walking parts instead of all JSON skips plain data, such as a
 * {@code const} or an extension member.
 *
 * @param parent empty for the Thing itself
 */
public record Part(Kind kind, ObjectNode json, List<Object> path, Optional<Part> parent) {
    public enum Kind {
        THING,
        PROPERTY,
        ACTION,
        EVENT,
        DATA_SCHEMA,
        FORM,
        LINK,
        SECURITY_SCHEME
    }

    /** Every part of a document, parents first. It need not be valid: values of the wrong type are skipped. */
    public static List<Part> all(JsonNode document) {
        List<Part> parts = new ArrayList<>();
        if (document instanceof ObjectNode thing) {
            new Part(Kind.THING, thing, List.of(), Optional.empty()).collect(parts);
        }
        return parts;
    }

    public boolean isDataSchema() {
        return kind == Kind.DATA_SCHEMA || kind == Kind.PROPERTY;
    }

    private void collect(List<Part> parts) {
        parts.add(this);
        if (kind == Kind.THING) {
            for (AffordanceKind affordances : AffordanceKind.values()) {
                named(affordances.member(), Kind.valueOf(affordances.name()), parts);
            }
            named("securityDefinitions", Kind.SECURITY_SCHEME, parts);
            named("schemaDefinitions", Kind.DATA_SCHEMA, parts);
            listed("links", Kind.LINK, parts);
        }
        if (kind == Kind.ACTION || kind == Kind.EVENT) {
            for (String member : AffordanceKind.valueOf(kind.name()).schemaMembers()) {
                child(json.path(member), Kind.DATA_SCHEMA, parts, member);
            }
        }
        if (kind == Kind.THING || kind == Kind.PROPERTY || kind == Kind.ACTION || kind == Kind.EVENT) {
            named("uriVariables", Kind.DATA_SCHEMA, parts);
            listed("forms", Kind.FORM, parts);
        }
        if (isDataSchema()) {
            named("properties", Kind.DATA_SCHEMA, parts);
            listed("oneOf", Kind.DATA_SCHEMA, parts);
            listed("items", Kind.DATA_SCHEMA, parts);
            child(json.path("items"), Kind.DATA_SCHEMA, parts, "items");
        }
    }

    private void named(String member, Kind childKind, List<Part> parts) {
        json.path(member).forEachEntry((name, value) -> child(value, childKind, parts, member, name));
    }

    private void listed(String member, Kind childKind, List<Part> parts) {
        if (json.get(member) instanceof ArrayNode items) {
            for (int i = 0; i < items.size(); i++) {
                child(items.get(i), childKind, parts, member, i);
            }
        }
    }

    private void child(JsonNode value, Kind childKind, List<Part> parts, Object... steps) {
        if (value instanceof ObjectNode object) {
            List<Object> childPath = new ArrayList<>(path);
            Collections.addAll(childPath, steps);
            new Part(childKind, object, childPath, Optional.of(this)).collect(parts);
        }
    }
}
