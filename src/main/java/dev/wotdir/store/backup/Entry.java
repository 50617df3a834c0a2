package dev.wotdir.store.backup;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.td.Registration;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.StoredText;
import dev.wotdir.thing.history.HistoryEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;

/** One item of a backup. Whatever can be derived, such as search terms, is left out. */
public sealed interface Entry {
    /** The directory's identity, and its counters at the time of the snapshot. */
    record Directory(UUID id, long revision, long stamp, Instant taken, HistoryStart historyStart) implements Entry {}

    /** The history has every change after this point. */
    record HistoryStart(long revision, Instant time) {}

    record Namespace(NamespaceName name, Optional<Long> maxThings) implements Entry {}

    /** {@code changed} is what {@code modified} was after its last change, if it has been renewed since. */
    record Thing(
            long key,
            long revision,
            long stamp,
            NamespaceName namespace,
            Optional<String> owner,
            Registration registration,
            Optional<Instant> changed,
            Optional<Duration> ttl,
            StoredText text)
            implements Entry {}

    /**
     * One change in the history.
     *
     * @param expired for an expiry, when the registration ran out
     * @param before the version that it has ended, unless it is a creation or that was erased
     */
    record Change(
            HistoryEntry entry, Optional<NamespaceName> movedFrom, Optional<Instant> expired, Optional<Version> before)
            implements Entry {}

    /** An earlier version of a Thing, with the times that it was served with after its own change. */
    record Version(long key, long revision, Optional<String> owner, Registration registration, StoredText text) {}

    /** {@code partOf} is the model whose SDF file it comes from. */
    record Model(Optional<String> url, Optional<String> owner, Optional<String> partOf, ModelText current)
            implements Entry {}

    /**
     * One version of a model. As an entry of its own, it is an earlier one.
     *
     * @param time unknown in a backup from before there were versions
     * @param breaking a JSON array, unless 0.1.0 has written the version
     */
    record ModelText(
            String name,
            long number,
            Optional<Instant> time,
            Optional<String> author,
            Optional<String> breaking,
            Optional<String> sdf,
            String text)
            implements Entry {}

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
