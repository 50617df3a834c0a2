package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** Applies {@code tm:extends}, {@code tm:ref} and {@code tm:optional}. It keeps nothing between calls. */
public record Resolver(ModelSource source) {
    /**
     * Returns a new Thing Model that refers to no other, except by {@code tm:submodel}. Blocks if the source does.
     *
     * @throws dev.wotdir.Refusal for a cycle, a missing model, a dangling pointer or too large an expansion
     */
    public ObjectNode resolve(Model model) {
        ExpansionBudget budget = new ExpansionBudget(source);
        return new Expansion(new ModelCache(source, budget), budget).of(model, ReferenceChain.EMPTY);
    }
}
