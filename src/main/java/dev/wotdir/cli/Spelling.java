package dev.wotdir.cli;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds the name that someone has mistyped. */
final class Spelling {
    private static final int MAX_TYPING_ERRORS = 2;

    private Spelling() {}

    /** A name that contains what was typed, as {@code AUTH_ISSUER} contains {@code ISSUER}, is nearer than any other. */
    static String nearest(String typed, Collection<String> known) {
        return known.stream()
                .sorted()
                .min(Comparator.<String, Boolean>comparing(name -> !name.contains(typed))
                        .thenComparing(name -> distance(typed, name)))
                .orElseThrow();
    }

    /** The nearest name, unless even that is unlikely to be meant. */
    static Optional<String> likely(String typed, Collection<String> known) {
        return Optional.of(nearest(typed, known))
                .filter(name -> name.contains(typed) || distance(typed, name) <= MAX_TYPING_ERRORS);
    }

    private static int distance(String one, String other) {
        return LevenshteinDistance.getDefaultInstance().apply(one, other);
    }
}
