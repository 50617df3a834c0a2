package dev.wotdir.json;

import com.fasterxml.jackson.databind.JsonNode;

/** Estimates from a JSON text how much memory its parsed tree takes, which may be from one to thirty times the text. */
public final class TreeSize {
    private long bytes;
    private boolean inString;
    private boolean escaped;

    private TreeSize() {}

    public static long of(String text) {
        TreeSize size = new TreeSize();
        for (int i = 0; i < text.length(); i++) {
            size.add(text.charAt(i));
        }
        return size.bytes + text.length() * 3L / 2;
    }

    public static long of(JsonNode value) {
        return value instanceof Json.WithText kept ? kept.treeSize() : of(Json.bytes(value));
    }

    public static long of(byte[] utf8) {
        return of(utf8, 0, utf8.length);
    }

    public static long of(byte[] utf8, int start, int end) {
        TreeSize size = new TreeSize();
        for (int i = start; i < end; i++) {
            size.add(utf8[i]);
        }
        return size.bytes + (end - start) * 3L / 2;
    }

    /** The heap bytes of an object, a member, and an array or item. They assume compressed pointers. */
    private void add(int character) {
        if (escaped) {
            escaped = false;
        } else if (character == '"') {
            inString = !inString;
        } else if (inString) {
            escaped = character == '\\';
        } else {
            bytes += switch (character) {
                case '{' -> 100;
                case ':' -> 70;
                case '[', ',' -> 60;
                default -> 0;
            };
        }
    }
}
