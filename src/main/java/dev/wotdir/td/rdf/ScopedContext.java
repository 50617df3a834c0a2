package dev.wotdir.td.rdf;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A scoped context: definitions that apply inside a member's value, or to nodes of some type. */
sealed interface ScopedContext {
    /**
     * A TD's own context, still as JSON text, because its meaning depends on where it is applied.
     *
     * @param url of the context file that contains it, or empty
     */
    record Unread(String text, String url) implements ScopedContext {}

    /**
     * Parsed definitions. Layers are compared by identity, which makes a {@link ActiveContext} a cheap cache key. A
     * layer is filled before it is shared, and never changed afterwards.
     */
    final class Layer implements ScopedContext {
        final Map<String, Term> terms = new HashMap<>();

        /** Redefinitions of standard terms, which apply only inside extensions. */
        final Map<String, Term> redefined = new HashMap<>();

        /**
         * Separate from the terms, so that a TD may use the name of a standard term, such as {@code schema}, as a
         * prefix. An empty value removes a prefix.
         */
        final Map<String, String> prefixes = new HashMap<>();

        // Each is null to inherit the outer value, and empty to have none.
        @Nullable
        String vocabulary;

        @Nullable
        String language;

        @Nullable
        String base;

        /** After a {@code null} context, nothing is inherited. */
        boolean startsAfresh;

        void clear() {
            terms.clear();
            prefixes.clear();
            vocabulary = null;
            language = null;
            base = null;
            startsAfresh = true;
        }
    }
}
