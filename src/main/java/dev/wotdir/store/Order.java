package dev.wotdir.store;

/** How a listing is sorted. Text sorts by code point, and ties by id. Descending is the exact reverse. */
public record Order(Key key, boolean descending) {
    public static final Order BY_ID = new Order(Key.ID, false);

    public enum Key {
        ID,
        TITLE,
        CREATED,
        MODIFIED
    }
}
