package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.uri.References;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The models that one request has found, so that each reference is looked up only once, and the request's budget. */
final class ModelCache {
    private record Key(String reference, String from) {}

    private final ModelSource source;
    private final ExpansionBudget budget;
    private final boolean lenient;
    private final Map<Key, Optional<Model>> found = new HashMap<>();
    private final Map<String, List<Model>> parents = new HashMap<>();
    private final Set<String> extending = new HashSet<>();
    private long crossings;

    private ModelCache(ModelSource source, boolean lenient) {
        this.source = source;
        this.budget = new ExpansionBudget(source::charge);
        this.lenient = lenient;
    }

    static ModelCache strict(ModelSource source) {
        return new ModelCache(source, false);
    }

    /** Passes over faults that a change of another model could mend. */
    static ModelCache lenient(ModelSource source) {
        return new ModelCache(source, true);
    }

    ExpansionBudget budget() {
        return budget;
    }

    /** Counts how often something has depended on another model, whether or not that was found. */
    long crossings() {
        return crossings;
    }

    /** Throws the refusal, unless this is lenient and the fault may lie in another model. */
    void refuse(Refusal refusal, boolean mayLieElsewhere) {
        if (!lenient || !mayLieElsewhere) {
            throw refusal;
        }
    }

    /** The model that an {@code href} points into. A bare fragment refers to the model that contains it. */
    Optional<Model> find(String href, Model from, ReferenceChain chain) {
        String reference = href.split("#", 2)[0];
        if (reference.isEmpty()) {
            return Optional.of(from);
        }
        crossings++;
        return found.computeIfAbsent(new Key(reference, from.address()), key -> {
            budget.spendLookup();
            ModelLookup lookup = new ModelLookup(source, from, reference);
            Optional<Model> model = lookup.find(cause -> chain.notFetched(reference, cause));
            if (model.isEmpty() && !lenient) {
                throw chain.broken(lookup.whyMissing());
            }
            return model;
        });
    }

    /** The stored model that a relative reference leads to by its name, although the referring model has a URL. */
    Optional<Model> storedBeside(String href, Model from) {
        if (from.url().isEmpty()
                || from.name().isEmpty()
                || References.scheme(href).isPresent()) {
            return Optional.empty();
        }
        budget.spendLookup();
        return new ModelLookup(source, from, href)
                .stored()
                .filter(model -> !model.address().equals(References.resolve(from.address(), href)));
    }

    /** The models that one extends, in the order of its links. */
    List<Model> parentsOf(Model model, ReferenceChain chain) {
        List<Model> known = parents.computeIfAbsent(model.address(), address -> {
            List<ObjectNode> links = Links.withRelation(model.json(), Links.EXTENDS);
            if (!links.isEmpty()) {
                extending.add(address);
            }
            return links.stream()
                    .flatMap(link -> find(Links.href(link, chain), model, chain).stream())
                    .toList();
        });
        crossings += extending.contains(model.address()) ? 1 : 0;
        return known;
    }

    /** A model and all that it extends, by address, ancestors first. */
    Map<String, Model> lineageOf(Model model, ReferenceChain chain) {
        Map<String, Model> lineage = new LinkedHashMap<>();
        collectLineage(model, chain, new HashSet<>(), lineage);
        return lineage;
    }

    private void collectLineage(Model model, ReferenceChain chain, Set<String> seen, Map<String, Model> lineage) {
        if (seen.add(model.address())) {
            parentsOf(model, chain).forEach(parent -> collectLineage(parent, chain, seen, lineage));
            lineage.put(model.address(), model);
        }
    }
}
