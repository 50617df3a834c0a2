package dev.wotdir.search.rdf;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Definitions that hold inside a member's value, or on a node of some type. */
sealed interface Scope {
    /**
     * A TD's own context as JSON text; its meaning depends on where it is applied.
     *
     * @param url that of the context file that it stands in, or empty
     */
    record Unread(String text, String url) implements Scope {}

    /**
     * Definitions that are ready for use. Compared by identity, which keeps a {@link Context} a cheap cache key. Whoever
     * makes a layer fills it before sharing it, and nobody changes it afterwards.
     */
    final class Layer implements Scope {
        final Map<String, Term> terms = new HashMap<>();

        /** New meanings for the standard's terms, which hold only inside extensions. */
        final Map<String, Term> redefined = new HashMap<>();

        /**
         * Apart from the terms, so that a TD may use a standard term's name, such as {@code schema}, as a prefix. Empty
         * for a name that is no prefix any more.
         */
        final Map<String, String> prefixes = new HashMap<>();

        // Each is absent to inherit it, and empty for none.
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
