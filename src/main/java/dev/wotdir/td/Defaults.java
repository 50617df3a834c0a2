package dev.wotdir.td;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import java.util.List;

/** The default values of TD 1.1, section 5.4. */
public final class Defaults {
    private Defaults() {}

    public static String contentTypeOf(JsonNode form) {
        return form.path("contentType").asText("application/json");
    }

    /** Adds each default that a TD leaves implicit. */
    public static ObjectNode fill(ObjectNode td) {
        for (Part part : Part.all(td)) {
            of(part).forEachEntry(part.json()::putIfAbsent);
            for (ObjectNode response : additionalResponses(part)) {
                ofResponse(part).forEachEntry(response::putIfAbsent);
            }
        }
        return td;
    }

    /** Removes each member that only states its default. Like {@link #fill}, it changes the TD that it is given. */
    public static ObjectNode strip(ObjectNode td) {
        for (Part part : Part.all(td)) {
            for (ObjectNode response : additionalResponses(part)) {
                remove(ofResponse(part), response);
            }
            remove(of(part), part.json());
        }
        return td;
    }

    private static void remove(ObjectNode defaults, ObjectNode from) {
        defaults.forEachEntry((member, value) -> {
            if (value.equals(from.get(member))) {
                from.remove(member);
            }
        });
    }

    /** The members of a part that have a default, with those values. */
    public static ObjectNode of(Part part) {
        ObjectNode defaults = Json.object();
        return switch (part.kind()) {
            case PROPERTY ->
                defaults.put("readOnly", false).put("writeOnly", false).put("observable", false);
            case ACTION -> defaults.put("safe", false).put("idempotent", false);
            case FORM -> ofForm(part.parent().orElseThrow(), defaults.put("contentType", "application/json"));
            case SECURITY_SCHEME ->
                switch (part.json().path("scheme").asText()) {
                    case "basic" -> defaults.put("in", "header");
                    case "digest" -> defaults.put("in", "header").put("qop", "auth");
                    case "apikey" -> defaults.put("in", "query");
                    case "bearer" ->
                        defaults.put("in", "header").put("alg", "ES256").put("format", "jwt");
                    default -> defaults;
                };
            case THING, EVENT, DATA_SCHEMA, LINK -> defaults;
        };
    }

    /** A form's operations, whether they are written or left to the default. */
    public static List<String> operations(Part form) {
        return Json.strings(form.json().has("op") ? form.json().get("op") : of(form).path("op"));
    }

    private static ObjectNode ofForm(Part owner, ObjectNode defaults) {
        if (owner.kind() == Part.Kind.ACTION) {
            defaults.put("op", "invokeaction");
        } else if (owner.kind() == Part.Kind.EVENT) {
            defaults.putArray("op").add("subscribeevent").add("unsubscribeevent");
        } else if (owner.kind() == Part.Kind.PROPERTY) {
            boolean readOnly = owner.json().path("readOnly").booleanValue();
            boolean writeOnly = owner.json().path("writeOnly").booleanValue();
            ArrayNode operations = defaults.putArray("op");
            if (readOnly || !writeOnly) {
                operations.add("readproperty");
            }
            if (!readOnly) {
                operations.add("writeproperty");
            }
        }
        return defaults;
    }

    /** The defaults of each of a form's {@code additionalResponses}. */
    public static ObjectNode ofResponse(Part form) {
        return Json.object().put("success", false).put("contentType", contentTypeOf(form.json()));
    }

    private static List<ObjectNode> additionalResponses(Part part) {
        return part.json()
                .path("additionalResponses")
                .valueStream()
                .filter(response -> part.kind() == Part.Kind.FORM && response.isObject())
                .map(ObjectNode.class::cast)
                .toList();
    }
}
