package dev.wotdir.thing.page;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Which part of a listing to read.
 *
 * @param after takes precedence over {@code offset}
 * @param counted whether to count the whole listing as well
 */
public record Page(
        Condition filter, Order order, Optional<Cursor> after, long offset, OptionalLong limit, boolean counted) {
    /** Every Thing that meets a condition, in id order. */
    public static Page all(Condition filter) {
        return new Page(filter, Order.BY_ID, Optional.empty(), 0, OptionalLong.empty(), false);
    }

    /** The same page of those Things that also meet another condition. */
    public Page and(Condition other) {
        return new Page(Condition.All.of(List.of(filter, other)), order, after, offset, limit, counted);
    }

    /** The page that goes the other way from the same cursor. */
    public Page reversed() {
        Order reverse = order.reversed();
        Optional<Cursor> start = after.map(cursor -> new Cursor(reverse, cursor.value(), cursor.hashed(), cursor.id()));
        return new Page(filter, reverse, start, offset, limit, counted);
    }

    public boolean isFiltered() {
        return !filter.equals(Condition.ALWAYS);
    }
}
