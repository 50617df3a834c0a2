package dev.wotdir.td.model;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.json.Pointers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Resolves {@code tm:extends} and {@code tm:ref} for one model. A {@code tm:ref} expands only the definition that it
 * points to, so two models may refer to each other. Every result is a new tree; the models are not changed. A reference
 * that a lenient {@link ModelCache} passes over stays in the result.
 */
final class Expansion {
    static final String REF = "tm:ref";

    private record Place(Model model, JsonPointer pointer) {
        String name() {
            return pointer.matches() ? model.address() : model.address() + "#" + pointer;
        }
    }

    private final ModelCache models;
    private final ExpansionBudget budget;
    private final Set<String> lineage;
    private final Dependencies dependencies;
    private final Deque<Object> path = new ArrayDeque<>();

    private Expansion(ModelCache models, Map<String, Model> lineage) {
        this.models = models;
        this.budget = models.budget();
        this.lineage = lineage.keySet();
        this.dependencies = new Dependencies(budget);
    }

    /** A whole model, which was reached by way of {@code before}. */
    static ObjectNode of(Model model, ReferenceChain before, ModelCache models) {
        ReferenceChain chain = models.budget().following(before.then(model.address()));
        ReferenceChain byLink = chain.at(List.of("links"));
        ObjectNode inherited = Json.object();
        for (Model parent : models.parentsOf(model, byLink)) {
            ObjectNode ofParent = of(parent, byLink, models);
            Links.rebaseSubmodels(ofParent, parent, model, models);
            inherited = Inheritance.ofModel(inherited, ofParent);
        }
        Expansion expansion = new Expansion(models, models.lineageOf(model, byLink));
        expansion.dependencies.reserveNamesOf(inherited);
        expansion.dependencies.reserveNamesOf(model.json());
        ObjectNode own =
                expansion.expandObject(model.json(), model, models.budget().following(chain), 0);
        Links.remove(
                own,
                link -> Links.has(link, Links.EXTENDS)
                        && models.find(Links.href(link, byLink), model, byLink).isPresent());
        ObjectNode resolved = Inheritance.ofModel(inherited, own);
        expansion.dependencies.addTo(resolved);
        expansion.checkOptional(resolved, model, chain);
        return resolved;
    }

    private void checkOptional(ObjectNode resolved, Model model, ReferenceChain chain) {
        for (String pointer : Json.strings(resolved.path(Inheritance.OPTIONAL))) {
            if (!pointer.startsWith("/") || !resolved.at(pointer).isObject()) {
                String problem = "The tm:optional entry " + Refusal.quote(pointer) + " points to no affordance";
                models.refuse(
                        chain.at(List.of(Inheritance.OPTIONAL)).broken(problem),
                        !chain.isAtStart()
                                || !Links.withRelation(model.json(), Links.EXTENDS)
                                        .isEmpty());
            }
        }
    }

    private JsonNode expand(JsonNode value, Model model, ReferenceChain chain, int depth) {
        if (value instanceof ObjectNode object) {
            return expandObject(object, model, chain, depth);
        }
        budget.spendValue(value, depth);
        if (!value.isArray()) {
            return value;
        }
        ArrayNode items = Json.array();
        for (JsonNode item : value) {
            path.addLast(items.size());
            items.add(expand(item, model, chain, depth + 1));
            path.removeLast();
        }
        return items;
    }

    private ObjectNode expandObject(ObjectNode object, Model model, ReferenceChain chain, int depth) {
        budget.spendValue(object, depth);
        ObjectNode members = Json.object();
        for (var member : object.properties()) {
            path.addLast(member.getKey());
            members.set(member.getKey(), expand(member.getValue(), model, chain, depth + 1));
            path.removeLast();
        }
        if (!object.path(REF).isTextual()) {
            return members;
        }
        path.addLast(REF);
        ReferenceChain byRef = chain.at(path);
        path.removeLast();
        Optional<ObjectNode> definition = imported(object.path(REF).asText(), model, byRef, depth);
        budget.following(chain);
        return definition
                .map(found -> Overrides.apply(found, members.without(REF)))
                .orElse(members);
    }

    private Optional<ObjectNode> imported(String reference, Model from, ReferenceChain chain, int depth) {
        long crossings = models.crossings();
        return target(reference, from, chain).flatMap(target -> {
            if (definitionAt(target, chain, depth + 1) instanceof ObjectNode definition) {
                return Optional.of(definition);
            }
            models.refuse(
                    chain.then(target.name()).broken("A tm:ref points to no definition"),
                    !chain.isAtStart() || models.crossings() > crossings);
            return Optional.empty();
        });
    }

    /** The value that the resolved model would have at a pointer, or the missing node. */
    private JsonNode definitionAt(Place place, ReferenceChain before, int depth) {
        budget.spendValue(TextNode.valueOf(place.name()), depth);
        ReferenceChain chain = budget.following(before.then(place.name()));
        JsonNode inherited = MissingNode.getInstance();
        for (Model parent : models.parentsOf(place.model(), chain)) {
            inherited = Inheritance.of(inherited, definitionAt(new Place(parent, place.pointer()), chain, depth));
        }
        return Inheritance.of(inherited, ownDefinitionAt(place, chain, depth));
    }

    /** A pointer may pass through a {@code tm:ref}. It then also continues in the imported definition. */
    private JsonNode ownDefinitionAt(Place place, ReferenceChain chain, int depth) {
        JsonNode imported = MissingNode.getInstance();
        JsonNode node = place.model().json();
        for (JsonPointer rest = place.pointer(); !rest.matches(); rest = rest.tail()) {
            Optional<Place> target = node.path(REF).isTextual()
                    ? target(node.path(REF).asText(), place.model(), chain)
                    : Optional.empty();
            if (target.isPresent()) {
                Place inside =
                        new Place(target.get().model(), target.get().pointer().append(rest));
                imported = overridden(imported, definitionAt(inside, chain, depth));
            }
            node = node.isArray() ? node.path(rest.getMatchingIndex()) : member(node, rest.getMatchingProperty());
        }
        return overridden(imported, expand(withDependencies(node, place.model(), chain), place.model(), chain, depth));
    }

    /** What a model of this one's lineage defines is inherited anyway. */
    private JsonNode withDependencies(JsonNode definition, Model origin, ReferenceChain chain) {
        if (lineage.contains(origin.address())) {
            return definition;
        }
        return dependencies.bring(
                definition,
                new Dependencies.Origin(
                        origin.address(),
                        models.lineageOf(origin, chain).values(),
                        pointer -> definitionAt(new Place(origin, pointer), chain, 0)));
    }

    /** Models converted from SDF have a literal {@code ~1} in a name where a slash is meant, so both are tried. */
    private static JsonNode member(JsonNode object, String name) {
        return object.path(object.has(name) ? name : name.replace("/", "~1"));
    }

    private static JsonNode overridden(JsonNode imported, JsonNode override) {
        if (imported instanceof ObjectNode target && override instanceof ObjectNode patch) {
            return Overrides.apply(target, patch);
        }
        return override.isMissingNode() ? imported : override;
    }

    private Optional<Place> target(String reference, Model from, ReferenceChain chain) {
        Optional<JsonPointer> pointer = Pointers.inFragment(reference);
        if (pointer.isEmpty()) {
            String problem = " does not end in a pointer such as #/properties/on";
            models.refuse(chain.broken("The tm:ref " + Refusal.quote(reference) + problem), !chain.isAtStart());
        }
        return pointer.flatMap(inside -> models.find(reference, from, chain).map(model -> new Place(model, inside)));
    }
}
