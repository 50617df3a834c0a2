package dev.wotdir.search.mirror;

/** A part of a query's pattern. It extends an {@link IdRow} in place, with one solution after another. */
public interface Step {
    /** Starts on the row as it is now. */
    void open();

    /** Puts the next solution in the row. If there is none, it is closed and returns false. */
    boolean next();

    /** Leaves the row as it was at {@link #open}. */
    void close();
}
