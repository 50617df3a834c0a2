package dev.wotdir.uri;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.Refusal;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Percent-encoding. Decoding refuses malformed escapes instead of altering the caller's text. */
public final class Percent {
    private static final Pattern ALLOWED_IN_PATH = Pattern.compile("%(?:2[146789BCF]|3[BD]|40|7E)");

    private Percent() {}

    /** Decodes exactly once. Unescaped bytes arrive as one character each, and are also decoded as UTF-8. */
    public static String decode(String raw) {
        if (raw.chars().noneMatch(c -> c == '%' || c > 0x7F)) {
            return raw;
        }
        ByteBuffer bytes = ByteBuffer.allocate(raw.length());
        for (int i = 0; i < raw.length(); i++) {
            if (raw.charAt(i) != '%') {
                bytes.put((byte) raw.charAt(i));
            } else if (i + 2 < raw.length()
                    && HexFormat.isHexDigit(raw.charAt(i + 1))
                    && HexFormat.isHexDigit(raw.charAt(i + 2))) {
                bytes.put((byte) HexFormat.fromHexDigits(raw, i + 1, i + 3));
                i += 2;
            } else {
                throw Refusal.invalid("The % in " + Refusal.quote(raw) + " starts no escape; write it as %25.");
            }
        }
        try {
            return UTF_8.newDecoder().decode(bytes.flip()).toString();
        } catch (CharacterCodingException e) {
            throw Refusal.invalid("The escapes in " + Refusal.quote(raw) + " are not UTF-8.");
        }
    }

    /** Escapes a path segment or a query value. Colons stay, which keeps URNs readable. */
    public static String encode(String text) {
        return encodeWithColons(text).replace("%3A", ":");
    }

    /** The same, and colons are escaped too. */
    public static String encodeWithColons(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    /** Decodes a part of an IRI in a document, where any character may be unescaped. A malformed one is unchanged. */
    public static String decodeInIri(String text) {
        try {
            return decode(new String(text.getBytes(UTF_8), ISO_8859_1));
        } catch (Refusal malformed) {
            return text;
        }
    }

    /** Escapes only what a path may not contain. */
    public static String encodePath(String path) {
        return ALLOWED_IN_PATH
                .matcher(encode(path))
                .replaceAll(escape -> Matcher.quoteReplacement(decode(escape.group())));
    }
}
