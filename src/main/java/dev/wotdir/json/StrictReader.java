package dev.wotdir.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.bytes.Encodings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Parses one document from a caller, and refuses anything that could not be stored exactly. */
final class StrictReader {
    /** The parts of Jackson's messages that refer to its own settings, which mean nothing to a caller. */
    static final Pattern JACKSON_HINTS = Pattern.compile(
            " \\((?:for|start marker|not recognized as one since)\\b.*|[:,;] enable `.*| \\(consider enabling.*",
            Pattern.DOTALL);

    private final int maxNesting;
    private final boolean allowsConflicts;
    private final Consumer<Deque<Object>> onRepeatedKey;
    private final Deque<Object> path = new ArrayDeque<>();
    private final List<Mistake> mistakes = new ArrayList<>();

    StrictReader(int maxNesting, Consumer<Deque<Object>> onRepeatedKey, boolean allowsConflicts) {
        this.allowsConflicts = allowsConflicts;
        this.maxNesting = maxNesting;
        this.onRepeatedKey = onRepeatedKey;
    }

    JsonNode read(String text) {
        try (JsonParser parser = Json.factory(text.length()).createParser(text)) {
            if (parser.nextToken() == null) {
                throw Refusal.invalidField(Mistake.ROOT, "is empty; a JSON object is expected");
            }
            JsonNode value = value(parser);
            if (parser.nextToken() != null) {
                throw malformed(parser.currentTokenLocation(), "more text follows the end of the document");
            }
            if (!mistakes.isEmpty()) {
                throw Refusal.invalid(mistakes);
            }
            return value;
        } catch (JsonProcessingException e) {
            throw malformed(e.getLocation(), Json.cause(e));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private JsonNode value(JsonParser parser) throws IOException {
        if (parser.currentToken().isStructStart()) {
            if (path.size() >= maxNesting) {
                String description = "is nested more than " + maxNesting + " levels deep, at "
                        + place(parser.currentTokenLocation());
                throw Refusal.invalidField(Mistake.ROOT, description);
            }
            return parser.hasToken(JsonToken.START_OBJECT) ? object(parser) : array(parser);
        }
        JsonNode scalar = Json.scalar(parser);
        if (scalar.isTextual()) {
            checkText(scalar.textValue(), "contains ");
        } else if (scalar instanceof ExactNumber number && !number.fitsPostgres()) {
            note("is a number past the range that can be stored: 131072 digits before the point, 16383 after it");
            return NullNode.instance;
        }
        return scalar;
    }

    private ObjectNode object(JsonParser parser) throws IOException {
        ObjectNode object = Json.object();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            checkText(name, "has a member whose name contains ");
            path.addLast(name);
            if (object.has(name)) {
                onRepeatedKey.accept(path);
            }
            parser.nextToken();
            JsonNode value = value(parser);
            JsonNode earlier = allowsConflicts ? object.replace(name, value) : object.putIfAbsent(name, value);
            if (earlier != null && !allowsConflicts && !earlier.equals(value)) {
                note("is given twice, with different values");
            }
            path.removeLast();
        }
        return object;
    }

    private ArrayNode array(JsonParser parser) throws IOException {
        ArrayNode array = Json.array();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            path.addLast(array.size());
            array.add(value(parser));
            path.removeLast();
        }
        return array;
    }

    private void checkText(String text, String verb) {
        Encodings.unstorable(text).ifPresent(what -> note(verb + what + ", which cannot be stored"));
    }

    private void note(String description) {
        if (mistakes.size() < Mistake.MAX_REPORTED) {
            mistakes.add(Mistake.at(path, description));
        }
    }

    private static Refusal malformed(JsonLocation location, String cause) {
        String description = "is not well-formed JSON at " + place(location) + ": " + cause;
        return Refusal.invalid("The document " + description + ".", List.of(new Mistake(Mistake.ROOT, description)));
    }

    private static String place(JsonLocation location) {
        return "line " + location.getLineNr() + ", column " + location.getColumnNr();
    }
}
