package dev.wotdir.thing.history;

import dev.wotdir.td.ThingId;
import java.time.Instant;
import java.util.Optional;

/** Which changes to list. {@code since} and {@code until} are both inclusive. */
public record HistoryFilter(
        Optional<ThingId> id,
        Optional<Instant> since,
        Optional<Instant> until,
        Optional<HistoryEntry.Kind> kind,
        Optional<String> author) {}
