package dev.wotdir;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** One error in a document, at a field such as {@code properties.on.forms.0.href}. */
public record Mistake(String field, String description) {
    public static final String ROOT = "(root)";

    /** No more than this many are reported for one document. */
    public static final int MAX_REPORTED = 100;

    /** One very long name would otherwise be repeated in every mistake below it. */
    private static final int MAX_FIELD_LENGTH = 1000;

    /** A mistake at a path of member names and array indexes. */
    public static Mistake at(Collection<?> path, String description) {
        String field = path.stream().map(String::valueOf).collect(Collectors.joining("."));
        return new Mistake(path.isEmpty() ? ROOT : field, description);
    }

    /** As the API lists them. */
    public static ArrayNode json(List<Mistake> mistakes) {
        ArrayNode entries = JsonNodeFactory.instance.arrayNode();
        mistakes.forEach(
                mistake -> entries.addObject().put("field", mistake.field).put("description", mistake.description));
        return entries;
    }

    public Mistake shortened() {
        return new Mistake(Shortening.withEllipsis(field, MAX_FIELD_LENGTH), description);
    }

    @Override
    public String toString() {
        return field + " " + description;
    }
}
