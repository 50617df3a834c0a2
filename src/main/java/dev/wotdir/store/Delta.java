package dev.wotdir.store;

import dev.wotdir.td.Registration;
import dev.wotdir.td.StoredText;
import dev.wotdir.td.ThingId;
import java.util.List;
import java.util.Optional;

/**
 * Things that were written or renewed after some stamp, in the order of their stamps.
 *
 * @param head as of the same snapshot
 * @param complete whether these are the last of them up to that head
 */
public record Delta(Head head, List<Touch> touched, boolean complete) {
    /** A Thing as it is now, expired or not, with its text only if that is newer than the reader's. */
    public record Touch(
            ThingId id, long key, long revision, long stamp, Registration registration, Optional<StoredText> text) {}

    /** The revision at which a Thing was deleted or swept. */
    public record Removal(ThingId id, long revision) {}
}
