package dev.wotdir.td.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.json.MergePatch;
import dev.wotdir.uri.References;
import java.net.URLDecoder;
import java.util.Optional;

/**
 * Resolves {@code tm:extends} and {@code tm:ref}. A {@code tm:ref} expands only the definition that it points to, so
 * two models may refer to each other. Every result is a new tree; the models are not changed.
 */
record Expansion(ModelCache models, ExpansionBudget budget) {
    private static final String REF = "tm:ref";

    private record Place(Model model, JsonPointer pointer) {
        String name() {
            return pointer.matches() ? model.address() : model.address() + "#" + pointer;
        }
    }

    /** A whole model, which was reached by way of {@code before}. */
    ObjectNode of(Model model, ReferenceChain before) {
        ReferenceChain chain = before.then(model.address());
        ObjectNode inherited = Json.object();
        for (Model parent : models.parentsOf(model, chain)) {
            inherited = Inheritance.ofModel(inherited, rebased(of(parent, chain), parent.address()));
        }
        ObjectNode own = expandObject(model.json(), model, chain, 0);
        Links.remove(own, Links.EXTENDS::equals);
        ObjectNode resolved = Inheritance.ofModel(inherited, own);
        for (String pointer : Json.strings(resolved.path("tm:optional"))) {
            if (!pointer.startsWith("/") || !resolved.at(pointer).isObject()) {
                throw chain.broken("The tm:optional entry " + Refusal.quote(pointer) + " points to no affordance");
            }
        }
        return resolved;
    }

    /** Resolves a model's {@code tm:submodel} links against its address, so that they stay right when inherited. */
    private ObjectNode rebased(ObjectNode model, String address) {
        for (ObjectNode link : Links.withRelation(model, Links.SUBMODEL)) {
            // A leading placeholder may stand for an absolute URL.
            if (link.get("href") instanceof TextNode href && !href.asText().startsWith("{{")) {
                budget.spendText(address);
                link.put("href", References.resolve(address, href.asText()));
            }
        }
        return model;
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
            items.add(expand(item, model, chain, depth + 1));
        }
        return items;
    }

    private ObjectNode expandObject(ObjectNode object, Model model, ReferenceChain chain, int depth) {
        budget.spendValue(object, depth);
        ObjectNode members = Json.object();
        for (var member : object.properties()) {
            members.set(member.getKey(), expand(member.getValue(), model, chain, depth + 1));
        }
        if (!object.path(REF).isTextual()) {
            return members;
        }
        Place target = target(members.remove(REF).asText(), model, chain);
        if (definitionAt(target, chain, depth + 1) instanceof ObjectNode definition) {
            return MergePatch.apply(definition, members);
        }
        throw chain.then(target.name()).broken("A tm:ref points to no definition");
    }

    /** The value that the resolved model would have at a pointer, or the missing node. */
    private JsonNode definitionAt(Place place, ReferenceChain before, int depth) {
        budget.spendValue(TextNode.valueOf(place.name()), depth);
        ReferenceChain chain = before.then(place.name());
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
            if (node.path(REF).isTextual()) {
                Place target = target(node.path(REF).asText(), place.model(), chain);
                Place inside = new Place(target.model(), target.pointer().append(rest));
                imported = overridden(imported, definitionAt(inside, chain, depth));
            }
            node = node.isArray() ? node.path(rest.getMatchingIndex()) : member(node, rest.getMatchingProperty());
        }
        return overridden(imported, expand(node, place.model(), chain, depth));
    }

    /** Models converted from SDF have a literal {@code ~1} in a name where a slash is meant, so both are tried. */
    private static JsonNode member(JsonNode object, String name) {
        return object.path(object.has(name) ? name : name.replace("/", "~1"));
    }

    private static JsonNode overridden(JsonNode imported, JsonNode override) {
        if (imported instanceof ObjectNode target && override instanceof ObjectNode patch) {
            return MergePatch.apply(target, patch);
        }
        return override.isMissingNode() ? imported : override;
    }

    private Place target(String reference, Model from, ReferenceChain chain) {
        JsonPointer pointer = pointerIn(reference)
                .orElseThrow(() -> chain.broken("The tm:ref " + Refusal.quote(reference)
                        + " does not end in a pointer such as #/properties/on"));
        return new Place(models.find(reference, from, chain), pointer);
    }

    private static Optional<JsonPointer> pointerIn(String reference) {
        String[] halves = reference.split("#", 2);
        if (halves.length < 2 || halves[1].isEmpty()) {
            return Optional.empty();
        }
        try {
            return Optional.of(JsonPointer.compile(URLDecoder.decode(halves[1].replace("+", "%2B"), UTF_8)));
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }
}
