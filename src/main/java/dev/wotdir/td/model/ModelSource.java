package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;

/** Where the models that others refer to come from. */
public interface ModelSource {
    /**
     * May block, and may throw a {@link dev.wotdir.Refusal}. A model that is asked for by a URL must have a URL as its
     * address, since its own relative references are resolved against that.
     *
     * @param reference as written, without its fragment
     * @param from the address of the model that holds the reference
     */
    Optional<Model> find(String reference, String from);

    /** Is told how much memory resolving is about to use, and may throw to stop it. */
    default void charge(long bytes) {}

    /**
     * Returns a new Thing Model that refers to no other, except by {@code tm:submodel}. It may block.
     *
     * @throws dev.wotdir.Refusal for a cycle, a missing model, a dangling pointer or too large an expansion
     */
    default ObjectNode resolve(Model model) {
        ExpansionBudget budget = new ExpansionBudget(this);
        return new Expansion(new ModelCache(this, budget), budget).of(model, ReferenceChain.EMPTY);
    }
}
