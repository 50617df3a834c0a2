package dev.wotdir.store;

import java.util.Optional;
import java.util.OptionalLong;

/**
 * Which Things a page holds and in what order, all from one snapshot.
 *
 * @param more whether Things follow the page, even an empty one
 * @param head the snapshot, whose revision is the event id to watch from
 * @param orderTag changes only when the order of the whole listing could have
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
