package dev.wotdir.store.cache;

import dev.wotdir.store.log.Delta;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Thing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Remembers the cached Things that are newer than the cache's head. The next catch-up must find each of them in the
 * database. If one is missing, the database was restored to an earlier time. Not thread-safe.
 */
final class RestoreDetector {
    private final int max;
    private final Map<ThingId, Long> stamps = new HashMap<>();

    /** Only the first {@code max} Things are remembered. */
    RestoreDetector(int max) {
        this.max = max;
    }

    void add(Thing thing) {
        if (stamps.size() < max) {
            stamps.merge(thing.id(), thing.stamp(), Math::max);
        }
    }

    boolean isEmpty() {
        return stamps.isEmpty();
    }

    /** A copy of the stamps so far, for {@link #allFound}. A query that starts afterwards must show them. */
    Map<ThingId, Long> expected() {
        return new HashMap<>(stamps);
    }

    /** Forgets the states that a catch-up has confirmed. */
    void confirm(long stamp) {
        stamps.values().removeIf(noted -> noted <= stamp);
    }

    /** Whether a catch-up has found every expected state, or a later one. It removes them from {@code expected}. */
    static boolean allFound(Map<ThingId, Long> expected, List<Delta.Update> updates, List<Delta.Removal> removals) {
        removals.forEach(removal -> expected.remove(removal.id()));
        updates.forEach(update ->
                expected.computeIfPresent(update.id(), (id, stamp) -> stamp <= update.stamp() ? null : stamp));
        return expected.isEmpty();
    }
}
