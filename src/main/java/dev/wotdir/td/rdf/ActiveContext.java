package dev.wotdir.td.rdf;

import dev.wotdir.td.rdf.node.Iris;
import dev.wotdir.uri.References;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * JSON-LD's active context, as a stack of layers, so that entering a scope copies nothing.
 *
 * @param inExtension whether this is inside a member that the TD standard does not define. Only there may a TD's
 *     contexts redefine standard terms, set a base or reset the context.
 * @param lastingDepth the depth of the deepest layer that propagates to nested nodes, or {@code ALL}
 */
record ActiveContext(
        @Nullable ActiveContext outer, ScopedContext.Layer layer, int depth, boolean inExtension, int lastingDepth) {
    private static final int ALL = -1;

    static ActiveContext of(ScopedContext.Layer first) {
        return new ActiveContext(null, first, 0, false, ALL);
    }

    ActiveContext with(ScopedContext.Layer inner) {
        return new ActiveContext(this, inner, depth + 1, inExtension, lastingDepth);
    }

    /** The same context, except that its newest layer does not propagate to nested nodes. */
    ActiveContext notPropagated() {
        return lastingDepth == ALL ? new ActiveContext(outer, layer, depth, inExtension, depth - 1) : this;
    }

    boolean isPropagated() {
        return lastingDepth == ALL;
    }

    /** The context without the layers that do not propagate. */
    ActiveContext forNestedNode() {
        if (isPropagated()) {
            return this;
        }
        ActiveContext kept = this;
        while (kept.depth > lastingDepth && kept.outer != null) {
            kept = kept.outer;
        }
        return inExtension ? kept.insideExtension() : kept;
    }

    ActiveContext insideExtension() {
        return inExtension ? this : new ActiveContext(outer, layer, depth, true, lastingDepth);
    }

    /** The layer whose definitions this one inherits. */
    private @Nullable ActiveContext inherited() {
        return layer.startsAfresh ? null : outer;
    }

    @Nullable
    Term term(String name) {
        for (ActiveContext at = this; at != null; at = at.inherited()) {
            Term term = inExtension ? at.layer.redefined.get(name) : null;
            term = term != null ? term : at.layer.terms.get(name);
            if (term != null) {
                return term;
            }
        }
        return null;
    }

    /** Whether the name keeps its standard meaning here, even if a TD redefines it. */
    boolean reserves(String name) {
        Term term = inExtension ? null : term(name);
        return term != null && term.standard();
    }

    private String setting(Function<ScopedContext.Layer, @Nullable String> read) {
        for (ActiveContext at = this; at != null; at = at.inherited()) {
            String value = read.apply(at.layer);
            if (value != null) {
                return value;
            }
        }
        return "";
    }

    String vocabulary() {
        return setting(each -> each.vocabulary);
    }

    String language() {
        return setting(each -> each.language);
    }

    /** What relative references resolve against, or empty. */
    String base() {
        return inExtension ? setting(each -> each.base) : "";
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
        return Iris.isRelative(expanded) ? vocabulary() + name : expanded;
    }

    /** Expands a reference to a node, to which only prefixes apply. */
    String expandReference(String reference) {
        int colon = reference.indexOf(':');
        if (colon < 1 || Iris.isBlank(reference) || reference.startsWith("//", colon + 1)) {
            return reference;
        }
        String prefix = reference.substring(0, colon);
        String namespace = setting(each -> each.prefixes.get(prefix));
        return namespace.isEmpty() ? reference : namespace + reference.substring(colon + 1);
    }

    /** An expanded reference, resolved against the base if it is relative and there is one. */
    String resolve(String reference) {
        String base = base();
        return base.isEmpty() || !Iris.isRelative(reference) ? reference : References.resolve(base, reference);
    }
}
