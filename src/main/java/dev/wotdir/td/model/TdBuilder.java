package dev.wotdir.td.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.json.Json;
import dev.wotdir.json.MergePatch;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.Part;
import java.net.URLEncoder;
import java.util.List;

/** Turns a resolved and filled model into a TD, in place, by the steps of TD 1.1, section 9.4. */
record TdBuilder(ObjectNode td) {
    private static final String TD_TYPE = "application/td+json";
    private static final String MODEL_PREFIX = "tm:";

    /** Applies the caller's merge patch, and removes everything that only a model may have. */
    void complete(ObjectNode overlay, String modelHref) {
        List<String> optional = Json.strings(td.path("tm:optional"));
        MergePatch.apply(td, overlay);
        optional.stream().map(JsonPointer::compile).forEach(this::removeIfFormless);
        Part.all(td).forEach(part -> removeModelTerms(part.json()));
        if (td.get("version") instanceof ObjectNode version && !version.has("instance")) {
            version.put("instance", version.path("model").asText("1.0.0"));
        }
        Links.remove(td, relation -> relation.equals("type") || relation.startsWith(MODEL_PREFIX));
        Links.add(td, "type", modelHref, "application/tm+json");
    }

    /** An optional affordance without a form is left out, since the Thing offers no way to use it. */
    private void removeIfFormless(JsonPointer pointer) {
        if (td.at(pointer).path("forms").isEmpty() && td.at(pointer.head()) instanceof ObjectNode affordances) {
            affordances.remove(pointer.last().getMatchingProperty());
        }
    }

    void identify(String unlessItHasAnId) {
        td.putIfAbsent("id", TextNode.valueOf(unlessItHasAnId));
    }

    String id() {
        return td.path("id").asText();
    }

    /** Links this TD and a submodel's TD to each other, and gives that TD an id, base and security if it has none. */
    void addSubmodel(TdBuilder part, String instanceName, ExpansionBudget budget) {
        part.identify(id() + "/" + URLEncoder.encode(instanceName, UTF_8).replace("+", "%20"));
        budget.spendText(part.id());
        budget.spendText(id());
        Links.add(td, "item", part.id(), TD_TYPE);
        Links.add(part.td, "collection", id(), TD_TYPE);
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
