package dev.wotdir.directory.batch;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Precondition;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads one operation's JSON. It cuts the TD or the patch out as text, without building a tree. */
final class OperationParser {
    private static final Map<String, Set<String>> MEMBERS = Map.of(
            "put", Set.of("id", "td"), "patch", Set.of("id", "patch"), "renew", Set.of("id"), "delete", Set.of("id"));
    private static final Set<String> ANY_OPERATION = Set.of("op", "ifRevision", "namespace");

    /** More than any id can have. */
    private static final int MAX_VALUE_LENGTH = 4096;

    private static final String EXAMPLE = "{\"op\": \"put\", \"td\": {…}} or {\"op\": \"renew\", \"id\": \"urn:lamp\"}";

    private final int index;

    /** The text of each member that is not null: a string's content, and else its JSON. */
    private final Map<String, String> members = new LinkedHashMap<>();

    private final Set<String> strings = new HashSet<>();

    private OperationParser(int index) {
        this.index = index;
    }

    /** @throws JsonProcessingException unless the text is one JSON value */
    static BatchOperation parse(String text, int index) throws IOException {
        OperationParser parser = new OperationParser(index);
        try {
            parser.readMembers(text);
            return parser.operation();
        } catch (Refusal refusal) {
            try (JsonParser json = Json.parserForSkipping(text)) {
                json.nextToken();
                json.skipChildren(); // finds a syntax error after the member that was refused
            }
            return new BatchOperation.Malformed(refusal);
        }
    }

    private void readMembers(String text) throws IOException {
        try (JsonParser json = Json.parserForSkipping(text)) {
            if (json.nextToken() != JsonToken.START_OBJECT) {
                throw malformed("must be a JSON object such as " + EXAMPLE);
            }
            for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                readMember(name, json, text);
            }
            if (json.nextToken() != null) {
                throw malformed("is followed by more text on its line");
            }
        }
    }

    private void readMember(String name, JsonParser json, String text) throws IOException {
        if (!ANY_OPERATION.contains(name) && MEMBERS.values().stream().noneMatch(own -> own.contains(name))) {
            throw malformed("has the unknown member " + Refusal.quote(name) + "; an operation looks like " + EXAMPLE);
        }
        JsonToken first = json.nextToken();
        if (first == JsonToken.VALUE_NULL) {
            return;
        }
        int start = (int) json.currentTokenLocation().getCharOffset();
        boolean document = name.equals("td") || name.equals("patch");
        String value;
        if (first.isScalarValue() && !(document && first == JsonToken.VALUE_STRING)) {
            value = json.getText();
        } else {
            json.skipChildren().finishToken();
            value = text.substring(start, (int) json.currentLocation().getCharOffset());
        }
        if (!document && value.length() > MAX_VALUE_LENGTH) {
            throw malformed("has more than " + MAX_VALUE_LENGTH + " characters in its member " + Refusal.quote(name));
        }
        if (first == JsonToken.VALUE_STRING) {
            strings.add(name);
        }
        if (members.put(name, value) != null) {
            throw malformed("has the member " + Refusal.quote(name) + " twice");
        }
    }

    private BatchOperation operation() {
        String op = string("op").orElse("");
        Set<String> own = MEMBERS.get(op);
        if (own == null) {
            String given = members.containsKey("op") ? ", not " + Refusal.quote(op) : "";
            throw malformed("needs an op that is put, patch, renew or delete" + given);
        }
        for (String name : members.keySet()) {
            if (!own.contains(name) && !ANY_OPERATION.contains(name)) {
                throw malformed("has the member " + Refusal.quote(name) + ", which a " + op + " does not take");
            }
        }
        BatchOperation.Options options = new BatchOperation.Options(precondition(), string("namespace"));
        return switch (op) {
            case "put" -> new BatchOperation.Put(string("id").map(ThingId::new), required("td"), options);
            case "patch" -> new BatchOperation.Patch(id(), required("patch"), options);
            case "renew" -> new BatchOperation.Patch(id(), "{}", options);
            default -> new BatchOperation.Delete(id(), options);
        };
    }

    private Precondition precondition() {
        Optional<String> revision = Optional.ofNullable(members.get("ifRevision"));
        if (revision.isPresent()
                && !strings.contains("ifRevision")
                && !revision.get().matches("\\d{1,18}")) {
            throw malformed("must have a whole number or an ETag as its ifRevision");
        }
        return Precondition.ifRevision(revision);
    }

    private ThingId id() {
        required("id");
        return new ThingId(string("id").orElseThrow());
    }

    private Optional<String> string(String name) {
        if (members.containsKey(name) && !strings.contains(name)) {
            throw malformed("must have a string as its " + name);
        }
        return Optional.ofNullable(members.get(name));
    }

    private String required(String name) {
        return Optional.ofNullable(members.get(name)).orElseThrow(() -> malformed("lacks the member '" + name + "'"));
    }

    private Refusal malformed(String description) {
        return malformed(index, description);
    }

    static Refusal malformed(int index, String description) {
        return Refusal.invalid("The operation at index " + index + " " + description + ".")
                .at(index);
    }
}
