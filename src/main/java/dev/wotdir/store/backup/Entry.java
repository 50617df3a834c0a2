package dev.wotdir.store.backup;

import dev.wotdir.store.Task;
import dev.wotdir.td.Registration;
import dev.wotdir.td.StoredText;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;

/** One item of a backup. Whatever can be derived, such as search terms, is left out. */
public sealed interface Entry {
    /** The directory's identity, and its counters at the time of the snapshot. */
    record Directory(UUID id, long revision, long stamp, Instant taken) implements Entry {}

    record Thing(
            long key,
            long revision,
            long stamp,
            Optional<String> owner,
            Registration registration,
            Optional<Duration> ttl,
            StoredText text)
            implements Entry {}

    record Model(String name, Optional<String> url, Optional<String> owner, String text) implements Entry {}

    /** A source or a webhook. */
    record ScheduledTask(Task.Kind kind, Task task, Instant created, Instant nextRun) implements Entry {}
}
