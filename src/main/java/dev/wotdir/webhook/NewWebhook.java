package dev.wotdir.webhook;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import dev.wotdir.json.Json;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A request to add a webhook, not yet validated.
 *
 * @param types the names of the events that it wants; none means all
 * @param namespaces those that it wants the events of; none, or {@code *}, means all that its creator may read
 */
public record NewWebhook(
        String callbackURL, List<String> types, JsonNode diff, Optional<String> secret, List<String> namespaces) {
    /** It takes {@code namespace} as other requests do, and {@code namespaces} as a webhook is shown. */
    public static NewWebhook of(JsonNode json) {
        List<JsonNode> types = Json.member(json, "types").map(Json::oneOrMany).orElse(List.of());
        Stream<JsonNode> namespaces = Stream.of("namespace", "namespaces")
                .flatMap(name -> Json.member(json, name).stream())
                .flatMap(names -> Json.oneOrMany(names).stream());
        return new NewWebhook(
                json.path("callbackURL").asText(),
                types.stream().map(JsonNode::asText).toList(),
                Json.member(json, "diff").orElse(BooleanNode.FALSE),
                Json.member(json, "secret").map(JsonNode::asText),
                namespaces.map(JsonNode::asText).distinct().toList());
    }
}
