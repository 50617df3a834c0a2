package dev.wotdir.store;

import java.util.Optional;

/**
 * Which Things a page holds and in what order, all from one snapshot.
 *
 * @param revision the event id to watch from
 * @param orderTag changes only when the order of the whole listing could have
 * @param stateTag changes whenever any Thing is written, renewed or expires
 * @param total the size of the whole listing
 */
public record Roster(Keys keys, Optional<Cursor> next, long revision, String orderTag, String stateTag, long total) {}
