package dev.wotdir.search.rdf;

import org.jspecify.annotations.Nullable;

/** JSON-LD's active context, as a stack of layers: entering a scope copies nothing. */
record Context(@Nullable Context outer, Scope.Layer layer, int depth) {
    Context with(Scope.Layer inner) {
        return new Context(this, inner, depth + 1);
    }

    @Nullable
    Term term(String name) {
        Term term = layer.terms.get(name);
        return term != null || outer == null ? term : outer.term(name);
    }

    /** Whether a standard defines the name here, so that a TD may not. */
    boolean reserves(String name) {
        if (layer.terms.containsKey(name)) {
            return layer.standard && !layer.prefixes.containsKey(name);
        }
        return outer != null && outer.reserves(name);
    }

    String vocabulary() {
        return layer.vocabulary != null ? layer.vocabulary : outer == null ? "" : outer.vocabulary();
    }

    String language() {
        return layer.language != null ? layer.language : outer == null ? "" : outer.language();
    }

    /** The meaning of a member's name, whether or not it is defined. */
    Term meaning(String name) {
        Term term = term(name);
        return term != null ? term : Term.plain(expandUndefined(name));
    }

    /** Expands a predicate or a type. The result may be a keyword, empty, relative or malformed. */
    String expandName(String name) {
        Term term = term(name);
        return term != null ? term.iri() : expandUndefined(name);
    }

    String expandUndefined(String name) {
        String expanded = expandReference(name);
        boolean complete = Iris.hasScheme(expanded) || Iris.isBlank(expanded) || Iris.isKeyword(expanded);
        return complete ? expanded : vocabulary() + name;
    }

    /** Expands a reference to a node, to which only prefixes apply. */
    String expandReference(String reference) {
        int colon = reference.indexOf(':');
        if (colon < 1 || Iris.isBlank(reference) || reference.startsWith("//", colon + 1)) {
            return reference;
        }
        String namespace = namespace(reference.substring(0, colon));
        return namespace == null ? reference : namespace + reference.substring(colon + 1);
    }

    private @Nullable String namespace(String prefix) {
        String namespace = layer.prefixes.get(prefix);
        return namespace != null || outer == null ? namespace : outer.namespace(prefix);
    }
}
