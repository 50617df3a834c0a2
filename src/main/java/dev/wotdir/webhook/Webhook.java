package dev.wotdir.webhook;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A webhook as the APIs show it.
 *
 * @param namespaces those whose events it gets, or {@code *}
 * @param position the last revision that was delivered or skipped
 * @param missed a message, if events were trimmed from the log before they could be delivered
 * @param secret only in the answer to its creation, and only if the directory generated it
 */
public record Webhook(
        String id,
        String callbackURL,
        List<String> types,
        List<String> namespaces,
        boolean diff,
        String position,
        Optional<String> missed,
        Optional<Instant> lastSuccess,
        Optional<String> lastError,
        @JsonInclude(JsonInclude.Include.NON_ABSENT) Optional<String> secret) {}
