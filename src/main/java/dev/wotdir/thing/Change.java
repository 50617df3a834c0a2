package dev.wotdir.thing;

import dev.wotdir.td.ThingId;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * One entry of the change log.
 *
 * @param follows the token of the revision before this one; see {@link Head#token}
 * @param namespace the Thing's namespace after the change, or its last one
 * @param types every {@code @type} that the Thing had before or after the change
 * @param data the event's JSON: the TD of a creation, the merge patch of an update, or else only the id. It is shared
 *     between subscribers, and must not be changed.
 * @param move present if this update has moved the Thing; {@link Visibility#view} resolves it
 */
@SuppressWarnings("ArrayRecordComponent")
public record Change(
        long revision,
        Instant at,
        UUID follows,
        Kind kind,
        ThingId thingId,
        NamespaceName namespace,
        Set<String> types,
        byte[] data,
        byte[] idOnly,
        Optional<Move> move) {
    /** What a move is for those who see only the old namespace, and for those who see only the new one. */
    public record Move(Change deletion, Change creation) {}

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
        return withDiff
                ? this
                : new Change(revision, at, follows, kind, thingId, namespace, Set.of(), idOnly, idOnly, move);
    }

    Change withoutMove() {
        return new Change(revision, at, follows, kind, thingId, namespace, types, data, idOnly, Optional.empty());
    }

    /** The estimated heap size in bytes. */
    public int size() {
        int moved = move.isPresent()
                ? move.get().deletion().size() + move.get().creation().size()
                : 0;
        return 400 + 2 * idOnly.length + data.length + 80 * types.size() + moved;
    }
}
