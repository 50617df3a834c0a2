package dev.wotdir.td.model;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.AffordanceKind;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.Part;
import dev.wotdir.uri.Percent;
import dev.wotdir.uri.References;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Turns a resolved and filled model into a TD, in place, by the steps of TD 1.1, section 9.4. */
record TdBuilder(ObjectNode td) {
    private static final String MODEL_PREFIX = "tm:";

    /** Applies the caller's merge patch and forms, and removes everything that only a model may have. */
    void complete(ObjectNode overlay, Consumer<ObjectNode> addForms) {
        Set<String> optional = new LinkedHashSet<>(Json.strings(td.path(Inheritance.OPTIONAL)));
        requireMandatory(overlay, optional);
        td.remove("@id");
        Links.remove(td, TdBuilder::isSourceOfModel);
        Overrides.apply(td, overlay);
        addForms.accept(td);
        optional.stream().map(JsonPointer::compile).forEach(this::removeIfFormless);
        Part.all(td).forEach(part -> removeModelTerms(part.json()));
        if (td.get("version") instanceof ObjectNode version && !version.has("instance")) {
            version.put("instance", version.path("model").asText("1.0.0"));
        }
    }

    /** A model need not have a title, but a TD must. It then gets the last segment of the model's address. */
    void linkTo(Model model, String href) {
        td.putIfAbsent(
                "title", TextNode.valueOf(ModelNames.lastSegment(model.name().orElse(model.address()))));
        Links.remove(td, link -> Links.has(link, "type") || Links.relation(link).startsWith(MODEL_PREFIX));
        Links.add(td, "type", href, DocumentKind.MODEL_TYPE);
    }

    private void requireMandatory(ObjectNode overlay, Set<String> optional) {
        List<Mistake> removed = Stream.of(AffordanceKind.values())
                .flatMap(kind -> kind.in(td).keySet().stream()
                        .filter(name -> overlay.path(kind.member()).isNull()
                                || overlay.path(kind.member()).path(name).isNull())
                        .filter(name -> !optional.contains(kind.pointer(name)))
                        .map(name -> Mistake.at(List.of(kind.member(), name), "is removed, but the model requires it")))
                .limit(Mistake.MAX_REPORTED)
                .toList();
        if (!removed.isEmpty()) {
            throw Refusal.invalid(removed);
        }
    }

    /** In a TD, such a relative link would resolve against the device. */
    private static boolean isSourceOfModel(JsonNode link) {
        return link.path("type").asText().equals(DocumentKind.SDF_TYPE)
                && References.scheme(link.path("href").asText()).isEmpty();
    }

    /** An optional affordance without a form is left out, since the Thing offers no way to use it. */
    private void removeIfFormless(JsonPointer pointer) {
        if (td.at(pointer).path("forms").isEmpty() && td.at(pointer.head()) instanceof ObjectNode affordances) {
            affordances.remove(pointer.last().getMatchingProperty());
        }
    }

    boolean lacksForms() {
        return Stream.of(AffordanceKind.values())
                .flatMap(kind -> kind.in(td).values().stream())
                .map(affordance -> affordance.path("forms"))
                .anyMatch(forms -> forms.isEmpty() || forms.valueStream().anyMatch(form -> !form.has("href")));
    }

    void identify(String unlessItHasAnId) {
        td.putIfAbsent("id", TextNode.valueOf(unlessItHasAnId));
    }

    String id() {
        return td.path("id").asText();
    }

    /** Links this TD and a submodel's TD to each other, and gives that TD an id, base and security if it has none. */
    void addSubmodel(TdBuilder part, String instanceName, ExpansionBudget budget) {
        part.identify(id() + "/" + Percent.encodeWithColons(instanceName));
        budget.spendText(part.id());
        budget.spendText(id());
        Links.add(td, "item", part.id(), DocumentKind.TD_TYPE);
        Links.add(part.td, "collection", id(), DocumentKind.TD_TYPE);
        // Inherited `security` names schemes that the part's own definitions may lack.
        if (!part.td.has("security") && part.td.get("securityDefinitions") instanceof ObjectNode schemes) {
            budget.copy(td.path("securityDefinitions"), 1).forEachEntry(schemes::putIfAbsent);
        }
        for (String member : List.of("securityDefinitions", "security", "base")) {
            if (td.has(member) && !part.td.has(member)) {
                part.td.set(member, budget.copy(td.path(member), 1));
            }
        }
    }

    private static void removeModelTerms(ObjectNode object) {
        object.properties().removeIf(member -> member.getKey().startsWith(MODEL_PREFIX));
        if (DocumentKind.isThingModel(object)) {
            ArrayNode types = Json.array().addAll(Json.oneOrMany(object.path("@type")));
            if (types.removeIf(type -> type.asText().equals("tm:ThingModel")).isEmpty()) {
                object.remove("@type");
            } else {
                object.set("@type", types);
            }
        }
    }
}
