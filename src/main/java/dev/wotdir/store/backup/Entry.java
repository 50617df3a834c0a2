package dev.wotdir.store.backup;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.td.Registration;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.StoredText;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;

/** One item of a backup. Whatever can be derived, such as search terms, is left out. */
public sealed interface Entry {
    /** The directory's identity, and its counters at the time of the snapshot. */
    record Directory(UUID id, long revision, long stamp, Instant taken) implements Entry {}

    record Namespace(NamespaceName name, Optional<Long> maxThings) implements Entry {}

    record Thing(
            long key,
            long revision,
            long stamp,
            NamespaceName namespace,
            Optional<String> owner,
            Registration registration,
            Optional<Duration> ttl,
            StoredText text)
            implements Entry {}

    record Model(String name, Optional<String> url, Optional<String> owner, String text) implements Entry {}

    /** A source or a webhook. */
    record Task(
            boolean webhook,
            UUID id,
            String url,
            Optional<String> owner,
            JsonNode settings,
            JsonNode progress,
            long position,
            int failures,
            Optional<Instant> lastSuccess,
            Optional<String> lastError,
            Instant created,
            Instant nextRun)
            implements Entry {}
}
