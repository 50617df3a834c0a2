package dev.wotdir.store;

import java.util.Optional;
import java.util.OptionalLong;

/**
 * The keys of the Things on a page, in order, all from one snapshot.
 *
 * @param more whether more Things follow; the page itself may be empty
 * @param head of the snapshot. Its revision is the event id to watch from.
 * @param orderTag changes only when the order of the whole listing could have changed
 * @param stateTag changes whenever any Thing is written, renewed or expires
 * @param total the size of the whole listing, if it was asked for
 */
public record Roster(
        Keys keys,
        boolean more,
        Optional<Cursor> next,
        Head head,
        String orderTag,
        String stateTag,
        OptionalLong total) {}
