package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Where the models that others refer to come from. Each method may block, and may throw a {@link Refusal}. */
public interface ModelSource {
    /** The stored model that has this name, or stands for this URL. */
    Optional<Model> stored(String address);

    /** The names of the stored models with this last segment. Two are enough. */
    List<String> namesEndingIn(String segment);

    /** The model that is published at an absolute URL, which may have any scheme. */
    default Optional<Model> fetch(String url) {
        return Optional.empty();
    }

    /** Is told how much memory resolving is about to use, and may throw to stop it. */
    default void charge(long bytes) {}

    /**
     * Returns a new Thing Model that refers to no other, except by {@code tm:submodel}.
     *
     * @throws Refusal for a cycle, a missing model, a dangling pointer or too large an expansion
     */
    default ObjectNode resolve(Model model) {
        return Expansion.of(model, ReferenceChain.EMPTY, ModelCache.strict(this));
    }

    /**
     * The resolved model that a TD's {@code type} link points to.
     *
     * @param from the TD's own URL, or empty if a relative link means a name
     */
    default Optional<JsonNode> linkedFrom(String from, String href) {
        Model td = Model.stored(from, Optional.empty(), Json.object());
        return new ModelLookup(this, td, href.split("#", 2)[0])
                .find(UnaryOperator.identity())
                .map(this::resolve);
    }
}
