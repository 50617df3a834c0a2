package dev.wotdir.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonPointer;
import java.net.URLDecoder;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** JSON Pointers, RFC 6901. */
public final class Pointers {
    private Pointers() {}

    /** The pointer for a path of member names. */
    public static JsonPointer to(String... names) {
        JsonPointer pointer = JsonPointer.empty();
        for (String name : names) {
            pointer = pointer.appendProperty(name);
        }
        return pointer;
    }

    /** The member names along a pointer. */
    public static List<String> names(JsonPointer pointer) {
        return Stream.iterate(pointer, rest -> !rest.matches(), JsonPointer::tail)
                .map(JsonPointer::getMatchingProperty)
                .toList();
    }

    /** The pointer after the {@code #} of a reference, unless that is missing, empty or malformed. */
    public static Optional<JsonPointer> inFragment(String reference) {
        String[] halves = reference.split("#", 2);
        if (halves.length < 2 || halves[1].isEmpty()) {
            return Optional.empty();
        }
        try {
            return Optional.of(JsonPointer.compile(URLDecoder.decode(halves[1].replace("+", "%2B"), UTF_8)));
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }
}
