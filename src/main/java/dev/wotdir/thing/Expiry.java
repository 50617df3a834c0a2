package dev.wotdir.thing;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.td.Timestamps;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;

/** When a registration expires. */
public sealed interface Expiry {
    record Never() implements Expiry {}

    /** This long after each write, renewals included. */
    record After(Duration ttl) implements Expiry {}

    record At(Instant time) implements Expiry {}

    /** Reads a valid {@code registration} member, in which {@code ttl} wins over {@code expires}. */
    static Expiry of(JsonNode registration) {
        if (registration.has("ttl")) {
            BigDecimal millis = registration.path("ttl").decimalValue().scaleByPowerOfTen(3);
            BigDecimal bounded = millis.min(BigDecimal.valueOf(Timestamps.LATEST.toEpochMilli()));
            return new After(
                    Duration.ofMillis(bounded.setScale(0, RoundingMode.CEILING).longValueExact()));
        }
        return registration.has("expires")
                ? new At(Timestamps.parse(registration.path("expires").asText()).orElseThrow())
                : new Never();
    }
}
