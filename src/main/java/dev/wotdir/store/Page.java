package dev.wotdir.store;

import java.util.Optional;
import java.util.OptionalLong;

/**
 * Which part of a listing is wanted.
 *
 * @param after takes precedence over {@code offset}
 * @param counted asks for the total as well
 */
public record Page(Order order, Optional<Cursor> after, long offset, OptionalLong limit, boolean counted) {
    public static final Page ALL = new Page(Order.BY_ID, Optional.empty(), 0, OptionalLong.empty(), false);
}
