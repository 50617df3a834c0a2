package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import java.util.LinkedHashMap;
import java.util.Map;

/** A resolved model with its placeholders filled in, and the same for each submodel, by {@code instanceName}. */
record Composition(Model model, Map<String, Composition> parts) {
    /** Follows {@code tm:submodel} links. */
    record Reader(ModelCache models, Placeholders placeholders, ExpansionBudget budget) {
        Composition read(Model model, ReferenceChain before) {
            ObjectNode resolved = new Expansion(models, budget).of(model, before);
            ObjectNode filled = placeholders.fill(new Model(model.address(), resolved));
            ReferenceChain chain = before.then(model.address());
            Map<String, Composition> parts = new LinkedHashMap<>();
            for (ObjectNode link : Links.withRelation(filled, Links.SUBMODEL)) {
                String href = Links.href(link, chain);
                // Skip it for now. The request is refused later, with a list of all missing placeholders.
                if (placeholders.lacksValueIn(href)) {
                    continue;
                }
                budget.spendPart();
                String name = link.path("instanceName").asText("part" + (parts.size() + 1));
                if (parts.put(name, read(models.find(href, model, chain), chain)) != null) {
                    throw chain.broken("Two parts have the instanceName " + Refusal.quote(name));
                }
            }
            return new Composition(new Model(model.address(), filled), parts);
        }
    }
}
