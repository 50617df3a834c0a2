package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import java.util.Optional;

/**
 * What a caller gives to make a Thing of a model.
 *
 * @param overlay a merge patch for the TD. Its member {@code tm:submodel} holds an overlay of the same kind for any
 *     part, by {@code instanceName}.
 */
public record InstanceRequest(ObjectNode placeholders, ObjectNode overlay, Optional<FormTemplate> form) {
    /** Reads the members {@code placeholders}, {@code td} and {@code form}. */
    public static InstanceRequest of(ObjectNode request) {
        return new InstanceRequest(
                member(request, "placeholders").orElseGet(Json::object),
                member(request, "td").orElseGet(Json::object),
                member(request, "form").map(FormTemplate::new));
    }

    private static Optional<ObjectNode> member(ObjectNode request, String name) {
        if (request.hasNonNull(name) && !request.path(name).isObject()) {
            throw Refusal.invalidField(name, "must be an object");
        }
        return Json.member(request, name).map(ObjectNode.class::cast);
    }
}
