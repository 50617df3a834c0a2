package dev.wotdir.td.rdf;

import dev.wotdir.td.rdf.node.Iris;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/**
 * The meaning of a member's name.
 *
 * @param iri an IRI, a keyword, or empty if the name has no meaning
 * @param predicate null unless {@code iri} is a valid or repairable IRI
 * @param standard whether the TD or discovery context defines it
 */
record Term(
        String iri,
        @Nullable Node predicate,
        boolean reverse,
        Coercion coercion,
        Container container,
        @Nullable ScopedContext scope,
        boolean standard) {
    /**
     * How a scalar is converted.
     *
     * @param type a datatype, a keyword or empty
     * @param language empty for none, or null to use the context's
     */
    record Coercion(String type, @Nullable String language) {
        static final Coercion NONE = new Coercion("", null);
    }

    /**
     * How an array or a map is read.
     *
     * @param keyword such as {@code @list}, or empty
     * @param index the term whose value an index map's keys are, or empty
     */
    record Container(String keyword, String index) {
        static final Container NONE = new Container("", "");
    }

    static Term plain(String iri) {
        return new Term(iri, Iris.repaired(iri), false, Coercion.NONE, Container.NONE, null, false);
    }

    /** Whether a member of this name is dropped. */
    boolean isMeaningless() {
        return predicate == null && !Iris.isKnownKeyword(iri);
    }

    boolean is(String keyword) {
        return iri.equals(keyword);
    }
}
