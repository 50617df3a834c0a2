package dev.wotdir.bytes;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.util.Optional;

/** Decodes JSON in any Unicode encoding or a declared charset. It never guesses a code page. */
public final class Encodings {
    private static final Charset UTF_32BE = Charset.forName("UTF-32BE");
    private static final Charset UTF_32LE = Charset.forName("UTF-32LE");

    private Encodings() {}

    /** A detected encoding wins over the declared charset. The default is UTF-8. */
    public static String decode(byte[] bytes, Optional<Charset> declared) {
        Charset charset = detect(bytes).or(() -> declared).orElse(UTF_8);
        ByteBuffer input = ByteBuffer.wrap(bytes);
        var decoder = charset.newDecoder();
        CharBuffer output = CharBuffer.allocate((int) (bytes.length * (double) decoder.maxCharsPerByte()) + 1);
        CoderResult result = decoder.decode(input, output, true);
        if (result.isError()) {
            throw Refusal.invalid("The text is not valid " + charset.name() + " at byte " + input.position()
                    + ". Save it as UTF-8, or declare its charset.");
        }
        decoder.flush(output);
        output.flip();
        if (output.hasRemaining() && output.get(0) == '\uFEFF') {
            output.position(1);
        }
        return output.toString();
    }

    /** Like {@link #decode}, for a stream. The reader keeps a byte-order mark, and throws at invalid bytes. */
    public static InputStreamReader reader(InputStream bytes, Optional<Charset> declared) throws IOException {
        PushbackInputStream start = new PushbackInputStream(bytes, 4);
        return new InputStreamReader(
                start, detect(start).or(() -> declared).orElse(UTF_8).newDecoder());
    }

    /** Like {@link #detect(byte[])}, for a stream that can take back four bytes. */
    public static Optional<Charset> detect(PushbackInputStream in) throws IOException {
        byte[] start = in.readNBytes(4);
        in.unread(start);
        return detect(start);
    }

    /** Detects the encoding from a byte-order mark, or the zero bytes of an ASCII character in UTF-16 or UTF-32. */
    private static Optional<Charset> detect(byte[] bytes) {
        int first = at(bytes, 0);
        int second = at(bytes, 1);
        if (first == 0xEF && second == 0xBB && at(bytes, 2) == 0xBF) {
            return Optional.of(UTF_8);
        }
        if (first == 0 && second == 0) {
            return Optional.of(UTF_32BE);
        }
        if (first == 0 || (first == 0xFE && second == 0xFF)) {
            return Optional.of(UTF_16BE);
        }
        if (second == 0 || (first == 0xFF && second == 0xFE)) {
            return Optional.of(at(bytes, 2) == 0 && at(bytes, 3) == 0 ? UTF_32LE : UTF_16LE);
        }
        return Optional.empty();
    }

    /** The number of bytes that a text has in UTF-8. */
    public static long utf8Length(String text) {
        long length = text.length();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c > 0x7F) {
                length += c <= 0x7FF || Character.isSurrogate(c) ? 1 : 2;
            }
        }
        return length;
    }

    /** Describes the first character that PostgreSQL cannot store, if there is one. */
    public static Optional<String> unstorable(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == 0) {
                return Optional.of("a NUL character");
            }
            if (Character.isHighSurrogate(c) && i + 1 < text.length() && Character.isLowSurrogate(text.charAt(i + 1))) {
                i++;
            } else if (Character.isSurrogate(c)) {
                return Optional.of("a lone surrogate");
            }
        }
        return Optional.empty();
    }

    private static int at(byte[] bytes, int index) {
        return index < bytes.length ? bytes[index] & 0xFF : -1;
    }
}
