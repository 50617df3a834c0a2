package dev.wotdir.webhook;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import dev.wotdir.json.Json;
import java.util.List;
import java.util.Optional;

/**
 * A request to add a webhook, not yet validated.
 *
 * @param types the names of the events that it wants; none means all
 * @param namespace the only one that it wants the events of
 */
public record NewWebhook(
        String callbackURL, List<String> types, JsonNode diff, Optional<String> secret, Optional<String> namespace) {
    public static NewWebhook of(JsonNode json) {
        List<JsonNode> types = Json.member(json, "types").map(Json::oneOrMany).orElse(List.of());
        return new NewWebhook(
                json.path("callbackURL").asText(),
                types.stream().map(JsonNode::asText).toList(),
                Json.member(json, "diff").orElse(BooleanNode.FALSE),
                Json.member(json, "secret").map(JsonNode::asText),
                Json.member(json, "namespace").map(JsonNode::asText));
    }
}
