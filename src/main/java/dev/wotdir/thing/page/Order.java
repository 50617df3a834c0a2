package dev.wotdir.thing.page;

/** How a listing is sorted. Text sorts by code point, and ties by id. Descending is the exact reverse. */
public record Order(Key key, boolean descending) {
    public static final Order BY_ID = new Order(Key.ID, false);

    /** The names are part of cursors and, in lower case, of the API and the table. */
    public enum Key {
        ID,
        TITLE,
        CREATED,
        MODIFIED
    }

    public Order reversed() {
        return new Order(key, !descending);
    }

    public boolean isByTime() {
        return key == Key.CREATED || key == Key.MODIFIED;
    }
}
