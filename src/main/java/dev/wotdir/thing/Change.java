package dev.wotdir.thing;

import dev.wotdir.td.ThingId;
import java.time.Instant;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;

/**
 * One entry of the change log.
 *
 * @param follows the token of the revision before this one; see {@link Head#token}
 * @param types every {@code @type} that the Thing had before or after the change
 * @param data the event's JSON: the TD of a creation, the merge patch of an update, or else only the id. It is shared
 *     between subscribers, and must not be changed.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Change(
        long revision,
        Instant at,
        UUID follows,
        Kind kind,
        ThingId thingId,
        Set<String> types,
        byte[] data,
        byte[] idOnly) {
    /** The names are stored in the log. */
    public enum Kind {
        CREATED,
        UPDATED,
        DELETED;

        /** As in the Events API. */
        public String eventName() {
            return "thing_" + name().toLowerCase(Locale.ROOT);
        }
    }

    /** This change, with its data reduced to the Thing's id unless the subscriber asked for the diff. */
    public Change withDataIf(boolean withDiff) {
        return withDiff ? this : new Change(revision, at, follows, kind, thingId, Set.of(), idOnly, idOnly);
    }

    /** The estimated heap size in bytes. */
    public int size() {
        return 400 + 2 * idOnly.length + data.length + 80 * types.size();
    }
}
