package dev.wotdir.store.log;

import dev.wotdir.td.Registration;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Head;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.StoredText;
import java.util.List;
import java.util.Optional;

/**
 * Things that were written or renewed after some stamp, in the order of their stamps.
 *
 * @param head read in the same snapshot
 * @param complete whether no more updates remain up to that head
 */
public record Delta(Head head, List<Update> updates, boolean complete) {
    /** A Thing's current state, even if expired. The text is present only if it is newer than the reader's revision. */
    public record Update(
            ThingId id,
            long key,
            long revision,
            long stamp,
            NamespaceName namespace,
            Registration registration,
            Optional<StoredText> text) {}

    /** The revision at which a Thing was deleted or swept. */
    public record Removal(ThingId id, long revision) {}
}
