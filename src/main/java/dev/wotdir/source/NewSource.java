package dev.wotdir.source;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.function.Function;

/**
 * A request to add a source, not yet validated.
 *
 * @param auth as {@link Credentials#of} reads it, which is also the form that is stored
 */
public record NewSource(String url, Optional<BigDecimal> interval, Optional<JsonNode> auth) {
    /** An interval that is not a number is read as 0, and so is refused like any other that is out of range. */
    public static NewSource of(JsonNode json) {
        Function<String, Optional<JsonNode>> member =
                name -> Optional.ofNullable(json.get(name)).filter(value -> !value.isNull());
        return new NewSource(
                json.path("url").asText(), member.apply("interval").map(JsonNode::decimalValue), member.apply("auth"));
    }
}
