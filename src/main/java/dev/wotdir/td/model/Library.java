package dev.wotdir.td.model;

import dev.wotdir.Refusal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The models that one request has found. The source is asked once for each reference. */
final class Library {
    private record Lookup(String reference, String from) {}

    private final ModelSource source;
    private final Budget budget;
    private final Map<Lookup, Model> found = new HashMap<>();
    private final Map<String, List<Model>> parents = new HashMap<>();

    Library(ModelSource source, Budget budget) {
        this.source = source;
        this.budget = budget;
    }

    /** The model that an {@code href} is in; one that is only a fragment stays in the model that holds it. */
    Model find(String href, Model from, Chain chain) {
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
    List<Model> parentsOf(Model model, Chain chain) {
        return parents.computeIfAbsent(
                model.address(),
                address -> Links.withRelation(model.json(), Links.EXTENDS).stream()
                        .map(link -> find(Links.href(link, chain), model, chain))
                        .toList());
    }
}
