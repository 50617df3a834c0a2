package dev.wotdir.api.graphql.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.json.Json;
import graphql.language.OperationDefinition;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A GraphQL request, as a transport received it.
 *
 * @param allowed the kinds of operation that the transport can carry
 */
public record GraphQlRequest(
        String query, Optional<String> operationName, JsonNode variables, Set<OperationDefinition.Operation> allowed) {
    /** How deep a variable is nested in a WebSocket message. */
    private static final int ENVELOPE_DEPTH = 3;

    public static GraphQlRequest of(JsonNode json, Set<OperationDefinition.Operation> allowed) {
        JsonNode variables = json.path("variables");
        if (!json.path("query").isTextual() || (json.hasNonNull("variables") && !variables.isObject())) {
            throw Refusal.invalid("A GraphQL request is an object with a query, and with its variables as an object.");
        }
        Optional<String> name =
                Optional.ofNullable(json.path("operationName").textValue()).filter(text -> !text.isEmpty());
        return new GraphQlRequest(json.path("query").textValue(), name, variables, allowed);
    }

    /** Refuses optional members of the wrong type, which {@link #of} treats as absent. */
    public static void checkOptional(JsonNode json) {
        if (json.hasNonNull("operationName") && !json.path("operationName").isTextual()) {
            throw Refusal.invalid("operationName must be a string.");
        }
        if (json.hasNonNull("extensions") && !json.path("extensions").isObject()) {
            throw Refusal.invalid("extensions must be an object.");
        }
    }

    /** Parses a request or a message. A mistake within a variable is reported at its field in that variable. */
    public static JsonNode parse(String text, Settings settings) {
        try {
            return Json.parse(text, settings.maxNesting() + ENVELOPE_DEPTH);
        } catch (Refusal refusal) {
            String envelope = "^(payload\\.)?variables\\.\\w+\\.";
            List<Mistake> mistakes = refusal.mistakes().stream()
                    .map(mistake -> new Mistake(mistake.field().replaceFirst(envelope, ""), mistake.description()))
                    .toList();
            throw Refusal.invalid(refusal.getMessage(), mistakes);
        }
    }
}
