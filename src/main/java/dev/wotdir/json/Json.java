package dev.wotdir.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.bytes.Bytes;
import dev.wotdir.bytes.Encodings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Reads and writes JSON without changing it: members keep their order and numbers their digits. */
public final class Json {
    /** A factory caches every member name that it has parsed, so it is replaced after this many bytes. */
    private static final long BYTES_PER_FACTORY = 4 << 20;

    private static final JsonFactory SKIPPING = JsonFactory.builder()
            .streamReadConstraints(limitedOnlyInDepth(1000))
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .build();

    private static final AtomicLong BYTES_READ = new AtomicLong();
    private static volatile JsonFactory factory = newFactory();

    /** A value that keeps the text that it was parsed from, and so need not be written again. */
    public interface WithText {
        byte[] utf8();

        long treeSize();
    }

    private Json() {}

    /** Switches off Jackson's length limits, since the directory has its own, with better messages. */
    public static StreamReadConstraints limitedOnlyInDepth(int maxDepth) {
        return StreamReadConstraints.builder()
                .maxNestingDepth(maxDepth)
                .maxNumberLength(Integer.MAX_VALUE)
                .maxNameLength(Integer.MAX_VALUE)
                .maxStringLength(Integer.MAX_VALUE)
                .build();
    }

    private static JsonFactory newFactory() {
        return JsonFactory.builder()
                .streamReadConstraints(limitedOnlyInDepth(Integer.MAX_VALUE))
                .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
                .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
                .build();
    }

    /** The factory for a text of this length. */
    static JsonFactory factory(int length) {
        JsonFactory current = factory;
        if (BYTES_READ.addAndGet(length) > BYTES_PER_FACTORY) {
            BYTES_READ.set(0);
            factory = newFactory();
        }
        return current;
    }

    /**
     * Parses a caller's text.
     *
     * @throws Refusal if it is malformed, nested too deeply, or cannot be stored faithfully
     */
    public static JsonNode parse(String text, int maxNesting) {
        return parse(text, maxNesting, path -> {});
    }

    /** The same, and reports the path of each key that an object repeats. */
    public static JsonNode parse(String text, int maxNesting, Consumer<Deque<Object>> onRepeatedKey) {
        return new StrictReader(maxNesting, onRepeatedKey, false).read(text);
    }

    /** The same, but a key with different values is no mistake. It keeps the last, as most parsers do. */
    public static JsonNode parseKeepingLast(String text, int maxNesting, Consumer<Deque<Object>> onRepeatedKey) {
        return new StrictReader(maxNesting, onRepeatedKey, true).read(text);
    }

    /** Reads a text that the directory wrote itself. */
    public static JsonNode read(String trusted) {
        return read(trusted.getBytes(UTF_8));
    }

    public static JsonNode read(byte[] trusted) {
        return read(trusted, 0, trusted.length);
    }

    public static JsonNode read(byte[] trusted, int start, int end) {
        try (JsonParser parser = factory(end - start).createParser(trusted, start, end - start)) {
            parser.nextToken();
            return read(parser);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads the value whose first token is the parser's current one. */
    public static JsonNode read(JsonParser parser) throws IOException {
        if (parser.hasToken(JsonToken.START_OBJECT)) {
            ObjectNode object = object();
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                parser.nextToken();
                object.set(name, read(parser));
            }
            return object;
        }
        if (parser.hasToken(JsonToken.START_ARRAY)) {
            ArrayNode array = array();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                array.add(read(parser));
            }
            return array;
        }
        return scalar(parser);
    }

    public static JsonParser parser(byte[] utf8) throws IOException {
        return factory(utf8.length).createParser(utf8);
    }

    /** A parser for a caller's text. It allows any nesting that a server can be set to, and its memory is bounded. */
    public static JsonParser parserForSkipping(String text) throws IOException {
        return SKIPPING.createParser(text);
    }

    /** Reads some members of a caller's object, and skips the others. It has none unless the text is well-formed. */
    public static ObjectNode onlyMembers(String text, Set<String> names) {
        ObjectNode object = object();
        try (JsonParser parser = parserForSkipping(text)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                return object;
            }
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                parser.nextToken();
                if (names.contains(name)) {
                    object.set(name, read(parser));
                } else {
                    parser.skipChildren();
                }
            }
            return parser.nextToken() == null ? object : object();
        } catch (IOException malformed) {
            return object();
        }
    }

    /** Jackson's message for malformed text, without what it says of its own settings. */
    public static String cause(JsonProcessingException malformed) {
        return StrictReader.JACKSON_HINTS
                .matcher(malformed.getOriginalMessage())
                .replaceFirst("");
    }

    /** Reads one of the JSON files that ship in the application. */
    public static JsonNode resource(String path) {
        return read(Bytes.resource(path));
    }

    static JsonNode scalar(JsonParser parser) throws IOException {
        return switch (parser.currentToken()) {
            case VALUE_STRING -> TextNode.valueOf(parser.getText());
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number(parser.getText());
            case VALUE_TRUE -> BooleanNode.TRUE;
            case VALUE_FALSE -> BooleanNode.FALSE;
            default -> NullNode.instance;
        };
    }

    /** The number that a well-formed JSON literal stands for. */
    public static JsonNode number(String literal) {
        return ExactNumber.of(literal);
    }

    /** Whether PostgreSQL can hold a scalar. */
    public static boolean isStorable(JsonNode scalar) {
        return scalar instanceof ExactNumber number
                ? number.fitsPostgres()
                : Encodings.unstorable(scalar.asText()).isEmpty();
    }

    public static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    public static ArrayNode array() {
        return JsonNodeFactory.instance.arrayNode();
    }

    /** Compact UTF-8, on one line. */
    public static byte[] bytes(JsonNode value) {
        return value instanceof WithText kept ? kept.utf8() : text(value).getBytes(UTF_8);
    }

    public static String text(JsonNode value) {
        StringBuilder out = new StringBuilder();
        write(value, out);
        return out.toString();
    }

    public static void write(JsonNode value, StringBuilder out) {
        if (value.isObject()) {
            out.append('{');
            for (var member : value.properties()) {
                writeName(member.getKey(), out);
                write(member.getValue(), out);
            }
            out.append('}');
        } else if (value.isArray()) {
            out.append('[');
            for (int i = 0; i < value.size(); i++) {
                write(value.get(i), out.append(i == 0 ? "" : ","));
            }
            out.append(']');
        } else if (value.isTextual()) {
            writeString(value.textValue(), out);
        } else {
            out.append(value.asText());
        }
    }

    /** Starts a member of the object that {@code out} has open. */
    public static void writeName(String name, StringBuilder out) {
        if (out.charAt(out.length() - 1) != '{') {
            out.append(',');
        }
        writeString(name, out);
        out.append(':');
    }

    private static void writeString(String text, StringBuilder out) {
        out.append('"');
        if (needsEscapes(text)) {
            JsonStringEncoder.getInstance().quoteAsString(text, out);
        } else {
            out.append(text); // several times faster, since Jackson appends each character
        }
        out.append('"');
    }

    private static boolean needsEscapes(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < ' ' || c == '"' || c == '\\') {
                return true;
            }
        }
        return false;
    }

    /** An object's member, unless it is missing or null. */
    public static Optional<JsonNode> member(JsonNode object, String name) {
        return Optional.ofNullable(object.get(name)).filter(value -> !value.isNull());
    }

    /** The items of a value that the standard lets be one value or an array of them; none if it is missing. */
    public static List<JsonNode> oneOrMany(JsonNode value) {
        return value.isArray() ? value.valueStream().toList() : value.isMissingNode() ? List.of() : List.of(value);
    }

    /** The strings among {@link #oneOrMany}. */
    public static List<String> strings(JsonNode value) {
        return oneOrMany(value).stream()
                .filter(JsonNode::isTextual)
                .map(JsonNode::textValue)
                .toList();
    }
}
