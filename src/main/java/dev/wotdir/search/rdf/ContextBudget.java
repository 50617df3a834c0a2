package dev.wotdir.search.rdf;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.td.Json;

/**
 * Applies contexts during one conversion. A TD can have a large context applied in many places, so its own contexts
 * are ignored once they have cost too much. A cached one costs the same, so that every replica gives the same triples.
 */
final class ContextBudget {
    static final long ALLOWANCE = 8_000_000;

    /** Looking a name up takes a step for each layer. */
    private static final int MOST_LAYERS = 32;

    private final ContextCache cache;
    private final Warnings warnings;
    private long spent;

    ContextBudget(ContextCache cache, Warnings warnings) {
        this.cache = cache;
        this.warnings = warnings;
    }

    /** The context with the object's {@code @context}, if it has one. */
    Context withEmbedded(Context context, JsonNode object) {
        JsonNode embedded = object.get("@context");
        if (embedded == null || refuses(context, object, "@context")) {
            return context;
        }
        ContextReader.Reading reading = read(context, new Scope.Unread(Json.text(embedded), ""));
        reading.warnings().forEach(found -> warnings.add(object, "@context" + found.field(), found.description()));
        return reading.context(true);
    }

    /** The context for a member's value, which has the scope of its term. */
    Context within(Context context, Member member) {
        return withScopeOf(member.term().standard() ? context : context.insideExtension(), member);
    }

    /** The same for a member that only groups others, and so starts no extension. */
    Context withScopeOf(Context context, Member member) {
        return withScope(context, member.term(), member, true);
    }

    /** The context with the scope of a type, which the member names. */
    Context onNodeOf(Context context, Term type, Member member) {
        return withScope(context, type, member, false);
    }

    private Context withScope(Context context, Term term, Member member, boolean propagatesByDefault) {
        if (term.scope() instanceof Scope.Layer layer) {
            return context.with(layer);
        }
        if (!(term.scope() instanceof Scope.Unread own) || refuses(context, member.holder(), member.name())) {
            return context;
        }
        ContextReader.Reading reading = read(context, own);
        reading.warnings().forEach(found -> warnings.add(member, "has a scoped context, in which @context" + found));
        return reading.context(propagatesByDefault);
    }

    private boolean refuses(Context context, JsonNode holder, String name) {
        boolean refused = spent > ALLOWANCE || context.depth() >= MOST_LAYERS;
        if (refused) {
            warnings.add(
                    holder,
                    name,
                    "brings a context that is ignored: the document's contexts are too many or too large");
        }
        return refused;
    }

    private ContextReader.Reading read(Context context, Scope.Unread own) {
        ContextReader.Reading reading = cache.read(context, own);
        spent += ContextCache.cost(reading);
        return reading;
    }
}
