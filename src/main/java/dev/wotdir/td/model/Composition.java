package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import java.util.LinkedHashMap;
import java.util.Map;

/** A model that is resolved and filled, with the same for each of its parts, by {@code instanceName}. */
record Composition(Model model, Map<String, Composition> parts) {
    /** Follows {@code tm:submodel} links. */
    record Reader(Library library, Placeholders placeholders, Budget budget) {
        Composition read(Model model, Chain before) {
            ObjectNode resolved = new Expansion(library, budget).of(model, before);
            ObjectNode filled = placeholders.fill(new Model(model.address(), resolved));
            Chain chain = before.then(model.address());
            Map<String, Composition> parts = new LinkedHashMap<>();
            for (ObjectNode link : Links.withRelation(filled, Links.SUBMODEL)) {
                String href = Links.href(link, chain);
                // The request will be refused for the placeholder, once all that are missing are known.
                if (placeholders.lacksValueIn(href)) {
                    continue;
                }
                budget.spendPart();
                String name = link.path("instanceName").asText("part" + (parts.size() + 1));
                if (parts.put(name, read(library.find(href, model, chain), chain)) != null) {
                    throw chain.broken("Two parts have the instanceName " + Refusal.quote(name));
                }
            }
            return new Composition(new Model(model.address(), filled), parts);
        }
    }
}
