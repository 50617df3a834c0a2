package dev.wotdir.search.rdf;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.td.Json;
import org.jspecify.annotations.Nullable;

/**
 * Applies contexts during one conversion. A TD can have a large context applied in many places, so its own contexts
 * are ignored once they have cost too much. A cached one costs the same, so that every replica gives the same triples.
 */
final class ContextBudget {
    private static final long ALLOWANCE = 8_000_000;

    /** Looking a name up takes a step for each layer. */
    private static final int MOST_LAYERS = 32;

    private final ContextCache cache;
    private long spent;

    ContextBudget(ContextCache cache) {
        this.cache = cache;
    }

    /** The context with the object's {@code @context}, if it has one. */
    Context withEmbedded(Context context, JsonNode object) {
        JsonNode embedded = object.get("@context");
        return embedded == null || refuses(context) ? context : withOwn(context, Json.text(embedded));
    }

    /** The context with the term's scope, if it has one. */
    Context within(Context context, @Nullable Term term) {
        Scope scope = term == null ? null : term.scope();
        if (scope instanceof Scope.Layer layer) {
            return context.with(layer);
        }
        return scope instanceof Scope.Unread own && !refuses(context) ? withOwn(context, own.text()) : context;
    }

    private boolean refuses(Context context) {
        return spent > ALLOWANCE || context.depth() >= MOST_LAYERS;
    }

    private Context withOwn(Context context, String text) {
        ContextReader.Reading reading = cache.read(context, text);
        spent += ContextCache.cost(reading);
        return reading.context();
    }
}
