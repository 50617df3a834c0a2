package dev.wotdir.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.td.Json;
import dev.wotdir.td.Timestamps;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;

/**
 * A source or a webhook subscription.
 *
 * @param progress what one run leaves for the next
 * @param position the revision that a webhook has delivered up to
 * @param failures in a row
 */
public record Task(
        UUID id,
        String url,
        Optional<String> owner,
        JsonNode settings,
        JsonNode progress,
        long position,
        int failures,
        Optional<Instant> lastSuccess,
        Optional<String> lastError) {
    public enum Kind {
        SOURCE,
        WEBHOOK
    }

    /** Its state as the APIs show it, after the given members. */
    public ObjectNode shown(ObjectNode members) {
        return Json.object()
                .put("id", id.toString())
                .<ObjectNode>setAll(members)
                .put("lastSuccess", lastSuccess.map(Timestamps::format).orElse(null))
                .put("lastError", lastError.orElse(null));
    }
}
