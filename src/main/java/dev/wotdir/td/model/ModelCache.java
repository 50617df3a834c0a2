package dev.wotdir.td.model;

import dev.wotdir.Refusal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Caches the models that one request has found, so that each reference is looked up only once. */
final class ModelCache {
    private record Lookup(String reference, String from) {}

    private final ModelSource source;
    private final ExpansionBudget budget;
    private final Map<Lookup, Model> found = new HashMap<>();
    private final Map<String, List<Model>> parents = new HashMap<>();

    ModelCache(ModelSource source, ExpansionBudget budget) {
        this.source = source;
        this.budget = budget;
    }

    /** The model that an {@code href} points into. A bare fragment refers to the model that contains it. */
    Model find(String href, Model from, ReferenceChain chain) {
        String reference = href.split("#", 2)[0];
        if (reference.isEmpty()) {
            return from;
        }
        return found.computeIfAbsent(new Lookup(reference, from.address()), lookup -> {
            budget.spendLookup();
            return source.find(lookup.reference(), lookup.from())
                    .orElseThrow(() -> chain.broken("The model " + Refusal.quote(reference) + " was not found"));
        });
    }

    /** The models that one extends, in the order of its links. */
    List<Model> parentsOf(Model model, ReferenceChain chain) {
        return parents.computeIfAbsent(
                model.address(),
                address -> Links.withRelation(model.json(), Links.EXTENDS).stream()
                        .map(link -> find(Links.href(link, chain), model, chain))
                        .toList());
    }
}
