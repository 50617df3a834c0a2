package dev.wotdir.td.webthings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.AffordanceKind;
import dev.wotdir.td.Contexts;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.Part;
import dev.wotdir.uri.Percent;
import dev.wotdir.uri.References;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Converts Mozilla WebThings descriptions, of the old and the newer form, into TDs. No affordance is lost. */
public final class WebThingsConverter {
    private static final String CONTEXT = "https://webthings.io/schemas";

    /** WebThings describes an event's data on the event itself. */
    private static final List<String> DATA_TERMS =
            List.of("type", "unit", "minimum", "maximum", "multipleOf", "enum", "properties", "items");

    private static final Set<String> NULLABLE = Set.of("const", "default", "value");

    private WebThingsConverter() {}

    /** The TD for a WebThings description; any other document as it is. */
    public static JsonNode converted(JsonNode document) {
        return document instanceof ObjectNode description && DocumentKind.isWebThing(document)
                ? convert(description.deepCopy())
                : document;
    }

    private static ObjectNode convert(ObjectNode td) {
        List<JsonNode> contexts = Json.oneOrMany(td.path("@context"));
        td.putArray("@context")
                .add(Contexts.TD_1_1)
                .addAll(contexts.isEmpty() ? List.of(TextNode.valueOf(CONTEXT)) : contexts);
        renameToTitle(td, "name");
        String thingHref = td.path("href").asText("");
        identify(td, thingHref);
        if (td.path("securityDefinitions").isEmpty()) {
            td.putObject("securityDefinitions").putObject("open").put("scheme", "nosec");
        }
        if (!td.hasNonNull("security")) {
            td.put("security", td.path("securityDefinitions").fieldNames().next());
        }
        for (AffordanceKind kind : AffordanceKind.values()) {
            kind.in(td).forEach((name, affordance) -> {
                if (affordance instanceof ObjectNode object) {
                    String defaultHref = (thingHref.isEmpty() ? "" : thingHref.replaceFirst("/*$", "/")) + kind.member()
                            + "/" + Percent.encode(name);
                    convert(kind, object, defaultHref);
                }
            });
        }
        for (Part part : Part.all(td)) {
            // Gateways write null for what is not set, and the schema takes no null for a standard member.
            var members = part.json().properties();
            members.removeIf(member -> member.getValue().isNull() && !NULLABLE.contains(member.getKey()));
        }
        return td;
    }

    /** Replaces a relative or missing id by the Thing's absolute address. If that is unknown, the id is removed. */
    private static void identify(ObjectNode td, String thingHref) {
        if (References.scheme(td.path("id").asText()).isEmpty()) {
            String address = References.inThing(td, thingHref);
            if (!thingHref.isEmpty() && References.scheme(address).isPresent()) {
                td.put("id", address);
            } else {
                td.remove("id");
            }
        }
    }

    private static void convert(AffordanceKind kind, ObjectNode affordance, String defaultHref) {
        renameToTitle(affordance, "label");
        if (affordance.path("forms").isEmpty()) {
            String relation = kind.name().toLowerCase(Locale.ROOT);
            List<String> hrefs = new ArrayList<>(Json.strings(affordance.path("href")));
            for (JsonNode link : affordance.path("links")) {
                if (link.path("rel").asText(relation).equals(relation)) {
                    hrefs.addAll(Json.strings(link.path("href")));
                }
            }
            ArrayNode forms = affordance.putArray("forms");
            (hrefs.isEmpty() ? List.of(defaultHref) : hrefs)
                    .forEach(href -> forms.addObject().put("href", href));
        }
        if (kind == AffordanceKind.EVENT && !affordance.has("data") && affordance.has("type")) {
            ObjectNode data = Json.object();
            DATA_TERMS.stream().filter(affordance::has).forEach(term -> data.set(term, affordance.remove(term)));
            affordance.set("data", data);
        }
    }

    private static void renameToTitle(ObjectNode holder, String oldName) {
        if (!holder.hasNonNull("title") && holder.path(oldName).isTextual()) {
            holder.set("title", holder.remove(oldName));
        }
    }
}
