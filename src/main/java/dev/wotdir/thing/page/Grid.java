package dev.wotdir.thing.page;

import dev.wotdir.Refusal;

/** Squares of 64 pixels on a Web Mercator map, on which the world is 256 pixels wide at zoom 0. */
public record Grid(int zoom) {
    public static final int MAX_ZOOM = 24;

    /** About the cells of a screen of 3,840 by 2,160 pixels, twice. */
    public static final int MAX_CLUSTERS = 4096;

    /** The projection has no poles. What is nearer to one counts as being here. */
    public static final double MAX_LATITUDE = 85.05;

    public Grid {
        if (zoom < 0 || zoom > MAX_ZOOM) {
            throw Refusal.invalid("zoom must be from 0 to " + MAX_ZOOM + ", not " + zoom + ".");
        }
    }

    public int cellsAcross() {
        return 4 << zoom;
    }

    /** From -0.5 at the southern edge of the map to 0.5 at the northern one. */
    public static double height(double latitude) {
        double radians = Math.toRadians(Math.max(-MAX_LATITUDE, Math.min(MAX_LATITUDE, latitude)));
        double sine = Math.sin(radians);
        return Math.log((1 + sine) / (1 - sine)) / (4 * Math.PI);
    }

    /** A number for the cell at a longitude and a {@link #height}. Cells sort by row, and then by column. */
    public long cell(double longitude, double height) {
        long column = (long) Math.floor(longitude / 360 * cellsAcross());
        long row = (long) Math.floor(height * cellsAcross());
        return (row << 32) + column;
    }

    public static Refusal tooManyClusters() {
        return Refusal.tooExpensive(
                "There are more than " + MAX_CLUSTERS + " clusters. Ask for a smaller bbox or a lower zoom.");
    }
}
