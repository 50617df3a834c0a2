package dev.wotdir.bytes;

import java.util.function.IntFunction;

/** The characters with which a user's text could move a cursor, start a line or reverse the text after it. */
public final class ControlCharacters {
    private ControlCharacters() {}

    /** Replaces each by U+FFFD. */
    public static String replaced(String text) {
        return replace(text, control -> "\uFFFD");
    }

    /** Escapes each in a JSON text of one line, whose value stays the same. */
    public static String escapedInJson(String json) {
        return replace(json, control -> "\\u%04x".formatted(control));
    }

    private static String replace(String text, IntFunction<String> replacement) {
        StringBuilder out = new StringBuilder();
        int copied = 0;
        for (int i = 0; i < text.length(); i++) {
            if (isControl(text.charAt(i))) {
                out.append(text, copied, i).append(replacement.apply(text.charAt(i)));
                copied = i + 1;
            }
        }
        return copied == 0 ? text : out.append(text, copied, text.length()).toString();
    }

    /** C0 and C1, the line and paragraph separators, and the embeddings, overrides and isolates of a direction. */
    private static boolean isControl(char c) {
        return Character.isISOControl(c) || (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    }
}
