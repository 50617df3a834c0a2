package dev.wotdir.search.rdf;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Definitions that hold inside a member's value, or on a node of some type. */
sealed interface Scope {
    /** A TD's own context as JSON text; its meaning depends on where it is applied. */
    record Unread(String text) implements Scope {}

    /** Definitions that are ready for use. Compared by identity, which keeps a {@link Context} a cheap cache key. */
    final class Layer implements Scope {
        final boolean standard;
        final Map<String, Term> terms = new HashMap<>();

        /** Apart from the terms, so that a TD may use a standard term's name, such as {@code schema}, as a prefix. */
        final Map<String, String> prefixes = new HashMap<>();

        /** Absent to inherit it, empty for none. */
        @Nullable
        String vocabulary;

        /** Absent to inherit it, empty for none. */
        @Nullable
        String language;

        /** Whoever makes a layer fills it before sharing it, and nobody changes it afterwards. */
        Layer(boolean standard) {
            this.standard = standard;
        }
    }
}
