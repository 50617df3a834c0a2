package dev.wotdir;

/** Cuts a text after some code points, so that no surrogate pair is split. */
public final class Shortening {
    private Shortening() {}

    public static String start(String text, int maxLength) {
        boolean fits = text.codePointCount(0, text.length()) <= maxLength;
        return fits ? text : text.substring(0, text.offsetByCodePoints(0, maxLength));
    }

    /** The same, followed by an ellipsis if anything was cut. */
    public static String withEllipsis(String text, int maxLength) {
        String start = start(text, maxLength);
        return start.length() < text.length() ? start + "…" : text;
    }
}
