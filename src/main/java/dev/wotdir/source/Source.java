package dev.wotdir.source;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Optional;

/**
 * A source as the APIs show it.
 *
 * @param credentials the kind of its credentials, never the secret
 * @param service the name of its service, if DNS-SD has found it
 * @param interval the seconds between harvests
 */
public record Source(
        String id,
        String url,
        String namespace,
        Optional<String> credentials,
        Optional<String> service,
        BigDecimal interval,
        Optional<Instant> lastSuccess,
        Optional<String> lastError) {}
