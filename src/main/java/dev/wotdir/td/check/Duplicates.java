package dev.wotdir.td.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.wotdir.Mistake;
import dev.wotdir.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds repeated keys in the text, since they are lost once it is parsed.
 *
 * @param names repeated names of affordances and definitions, which must be unique
 * @param members other repeated keys, which RFC 8259 only advises against
 */
record Duplicates(List<Mistake> names, List<Mistake> members) {
    private static final Set<String> NAMED =
            Set.of("properties", "actions", "events", "securityDefinitions", "schemaDefinitions");

    /** Whether a mistake that {@link Json#parse} found is a key with two different values. */
    static boolean isConflict(Mistake mistake) {
        return mistake.description().startsWith("is given twice");
    }

    /** Takes text that {@link Json#parse} has accepted. */
    static Duplicates in(String text) {
        Duplicates found = new Duplicates(new ArrayList<>(), new ArrayList<>());
        try (JsonParser parser = Json.parser(text.getBytes(UTF_8))) {
            parser.nextToken();
            found.scan(parser, new ArrayDeque<>());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return found;
    }

    private void scan(JsonParser parser, Deque<Object> path) throws IOException {
        if (parser.hasToken(JsonToken.START_OBJECT)) {
            Set<String> seen = new HashSet<>();
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                path.addLast(name);
                if (!seen.add(name)) {
                    note(path);
                }
                parser.nextToken();
                scan(parser, path);
                path.removeLast();
            }
        } else if (parser.hasToken(JsonToken.START_ARRAY)) {
            for (int i = 0; parser.nextToken() != JsonToken.END_ARRAY; i++) {
                path.addLast(i);
                scan(parser, path);
                path.removeLast();
            }
        }
    }

    private void note(Deque<Object> path) {
        List<Mistake> mistakes =
                path.size() == 2 && NAMED.contains(path.getFirst().toString()) ? names : members;
        if (mistakes.size() < Mistake.MAX_REPORTED) {
            mistakes.add(Mistake.at(path, "is given twice"));
        }
    }
}
