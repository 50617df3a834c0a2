package dev.wotdir.source;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import java.math.BigDecimal;
import java.util.Optional;

/**
 * A request to add a source, not yet validated.
 *
 * @param auth as {@link Credentials#of} reads it, which is also the form that is stored
 * @param namespace where its Things go; without it, to the namespace that the request names, or {@code default}
 */
public record NewSource(
        String url, Optional<BigDecimal> interval, Optional<JsonNode> auth, Optional<String> namespace) {
    /** An interval that is not a number is read as 0, and so is refused like any other that is out of range. */
    public static NewSource of(JsonNode json) {
        Optional<BigDecimal> interval = Json.member(json, "interval").map(JsonNode::decimalValue);
        Optional<String> namespace = Json.member(json, "namespace").map(JsonNode::asText);
        return new NewSource(json.path("url").asText(), interval, Json.member(json, "auth"), namespace);
    }
}
