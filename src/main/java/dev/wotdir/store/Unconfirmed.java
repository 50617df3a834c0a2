package dev.wotdir.store;

import dev.wotdir.td.ThingId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The states of Things that a cache took from a write or a read before it had followed the database that far. Should
 * following not come upon one, the database has been restored to an earlier time. Not thread-safe.
 */
final class Unconfirmed {
    private final int most;
    private final Map<ThingId, Long> stamps = new HashMap<>();

    /** Only the first {@code most} are noted. */
    Unconfirmed(int most) {
        this.most = most;
    }

    void add(Thing thing) {
        if (stamps.size() < most) {
            stamps.merge(thing.id(), thing.stamp(), Math::max);
        }
    }

    boolean isEmpty() {
        return stamps.isEmpty();
    }

    /** Those so far. A query that begins afterwards has to show them. */
    Map<ThingId, Long> due() {
        return Map.copyOf(stamps);
    }

    /** Forgets those that following has passed. */
    void passed(long stamp) {
        stamps.values().removeIf(noted -> noted <= stamp);
    }

    static boolean allAmong(Map<ThingId, Long> due, List<Delta.Touch> touched, List<Delta.Removal> removed) {
        Map<ThingId, Long> missing = new HashMap<>(due);
        removed.forEach(removal -> missing.remove(removal.id()));
        touched.forEach(
                touch -> missing.computeIfPresent(touch.id(), (id, stamp) -> stamp <= touch.stamp() ? null : stamp));
        return missing.isEmpty();
    }
}
