package dev.wotdir.td.rdf;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;

/**
 * Applies contexts during one conversion, within a cost limit: a TD can apply a large context in many places. Past the
 * limit its own contexts are ignored. A cache hit is charged like a miss, so all replicas produce the same triples.
 */
final class ContextBudget {
    static final long ALLOWANCE = 8_000_000;

    /** Looking up a name takes one step for each layer. */
    private static final int MAX_LAYERS = 32;

    private final ContextCache cache;
    private final Warnings warnings;
    private long spent;

    ContextBudget(ContextCache cache, Warnings warnings) {
        this.cache = cache;
        this.warnings = warnings;
    }

    /** The context with the object's {@code @context}, if it has one. */
    ActiveContext withEmbedded(ActiveContext context, JsonNode object) {
        JsonNode embedded = object.get("@context");
        if (embedded == null || refuses(context, object, "@context")) {
            return context;
        }
        ContextReader.Reading reading = read(context, new ScopedContext.Unread(Json.text(embedded), ""));
        reading.warnings().forEach(found -> warnings.add(object, "@context" + found.field(), found.description()));
        return reading.context(true);
    }

    /** The context for a member's value, which has the scope of its term. */
    ActiveContext within(ActiveContext context, Member member) {
        return withScopeOf(member.term().standard() ? context : context.insideExtension(), member);
    }

    /** The same for an {@code @nest} member, which only groups others and so is not an extension. */
    ActiveContext withScopeOf(ActiveContext context, Member member) {
        return withScope(context, member.term(), member, true);
    }

    /** The context with the scoped context of a type that the member names. */
    ActiveContext onNodeOf(ActiveContext context, Term type, Member member) {
        return withScope(context, type, member, false);
    }

    private ActiveContext withScope(ActiveContext context, Term term, Member member, boolean propagatesByDefault) {
        if (term.scope() instanceof ScopedContext.Layer layer) {
            return context.with(layer);
        }
        if (!(term.scope() instanceof ScopedContext.Unread own) || refuses(context, member.holder(), member.name())) {
            return context;
        }
        ContextReader.Reading reading = read(context, own);
        reading.warnings().forEach(found -> warnings.add(member, "has a scoped context, in which @context" + found));
        return reading.context(propagatesByDefault);
    }

    private boolean refuses(ActiveContext context, JsonNode holder, String name) {
        boolean refused = spent > ALLOWANCE || context.depth() >= MAX_LAYERS;
        if (refused) {
            String cause = "the document's contexts are too many or too large";
            warnings.add(holder, name, "brings a context that is ignored: " + cause);
        }
        return refused;
    }

    private ContextReader.Reading read(ActiveContext context, ScopedContext.Unread own) {
        ContextReader.Reading reading = cache.read(context, own);
        spent += ContextCache.cost(reading);
        return reading;
    }
}
