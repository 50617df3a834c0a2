package dev.wotdir;

import java.util.Collection;
import java.util.stream.Collectors;

/** One error in a document, at a field such as {@code properties.on.forms.0.href}. */
public record Mistake(String field, String description) {
    public static final String ROOT = "(root)";

    /** No more than this many are reported for one document. */
    public static final int MAX_REPORTED = 100;

    /** A mistake at a path of member names and array indexes. */
    public static Mistake at(Collection<?> path, String description) {
        String field = path.stream().map(String::valueOf).collect(Collectors.joining("."));
        return new Mistake(path.isEmpty() ? ROOT : field, description);
    }

    @Override
    public String toString() {
        return field + " " + description;
    }
}
