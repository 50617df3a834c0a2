package dev.wotdir.td;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import java.util.List;
import java.util.stream.Stream;

/** Recognises documents that are easily mistaken for a TD. */
public final class DocumentKind {
    public static final String TD_TYPE = "application/td+json";
    public static final String MODEL_TYPE = "application/tm+json";
    public static final String SDF_TYPE = "application/sdf+json";

    /** The members of an SDF file that hold definitions. */
    public static final List<String> SDF_GROUPS =
            List.of("sdfThing", "sdfProduct", "sdfObject", "sdfProperty", "sdfAction", "sdfEvent", "sdfData");

    private DocumentKind() {}

    public static boolean isSdf(JsonNode document) {
        return !document.has("@context") && SDF_GROUPS.stream().anyMatch(document::has);
    }

    public static boolean isThingModel(JsonNode document) {
        return Json.strings(document.path("@type")).contains("tm:ThingModel");
    }

    /** False for an object that has none of the members that a TD needs, such as a {@code package.json}. */
    public static boolean mayBeThing(JsonNode document) {
        return Stream.of("@context", "title", "security", "securityDefinitions").anyMatch(document::has);
    }

    /** Mozilla's format: a context of its own, or {@code href} or {@code links} in place of {@code forms}. */
    public static boolean isWebThing(JsonNode document) {
        if (isThingModel(document)
                || Contexts.names(document, Contexts.TD_1_1)
                || Contexts.names(document, Contexts.TD_1_0)) {
            return false;
        }
        List<JsonNode> affordances = Stream.of(AffordanceKind.values())
                .flatMap(kind -> kind.in(document).values().stream())
                .toList();
        return Json.strings(document.path("@context")).stream()
                        .anyMatch(context -> context.contains("iot.mozilla.org") || context.contains("webthings.io"))
                || affordances.stream().anyMatch(affordance -> affordance.has("href") || affordance.has("links"))
                || (document.has("name")
                        && !affordances.isEmpty()
                        && affordances.stream().noneMatch(affordance -> affordance.has("forms")));
    }
}
