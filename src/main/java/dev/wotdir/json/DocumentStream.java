package dev.wotdir.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.Refusal;
import dev.wotdir.bytes.Encodings;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.Optional;

/**
 * Splits a stream into the texts of its documents: a single one, several in a row, JSON Lines, or the items of an
 * array. It does not parse them, so one malformed document does not affect the others.
 */
public final class DocumentStream {
    private static final int NOTHING = -2;

    /** A document's text, and the line that it starts on. */
    public record Text(String text, int line) {}

    private final Reader in;
    private final int maxLength;
    private int ahead = NOTHING;
    private int line = 1;
    private boolean inArray;

    /** Set once a document has filled exactly one line. From then on, each line is a document. */
    private boolean byLines;

    /** {@code declared} applies if the bytes do not show their encoding. {@code maxLength} limits a document. */
    public DocumentStream(InputStream bytes, Optional<Charset> declared, boolean byLines, int maxLength)
            throws IOException {
        this(decoded(bytes, declared), byLines, maxLength);
    }

    private static Reader decoded(InputStream bytes, Optional<Charset> declared) throws IOException {
        PushbackInputStream start = new PushbackInputStream(bytes, 4);
        return new InputStreamReader(
                start, Encodings.detect(start).or(() -> declared).orElse(UTF_8).newDecoder());
    }

    public DocumentStream(Reader text, boolean byLines, int maxLength) {
        this.in = new BufferedReader(text);
        this.byLines = byLines;
        this.maxLength = maxLength;
    }

    /** Throws {@link CharacterCodingException} at bytes that are not of the encoding. */
    public Optional<Text> next() throws IOException {
        while (peek() == '\uFEFF'
                || Character.isWhitespace(peek())
                || (inArray ? peek() == ',' || peek() == ']' : peek() == '[')) {
            int skipped = take();
            inArray = skipped == '[' || (inArray && skipped != ']');
        }
        if (peek() < 0) {
            boolean unfinished = inArray;
            inArray = false;
            return unfinished ? Optional.of(new Text("[", line)) : Optional.empty();
        }
        int first = line;
        StringBuilder text = new StringBuilder();
        if (byLines && !inArray) {
            while (peek() >= 0 && peek() != '\n') {
                append(text);
            }
        } else {
            readValue(text);
            byLines = !inArray && line == first && (peek() == '\n' || peek() == '\r');
        }
        return Optional.of(new Text(text.toString(), first));
    }

    /** Reads up to the matching closing bracket. A value without brackets ends with its array item or line. */
    private void readValue(StringBuilder text) throws IOException {
        int depth = 0;
        boolean inString = false;
        do {
            int c = append(text);
            if (inString && c == '\\' && peek() >= 0) {
                append(text);
            } else if (c == '"' || (inString && c == '\n')) {
                inString = !inString;
            } else if (!inString && (c == '{' || c == '[')) {
                depth++;
            } else if (!inString && (c == '}' || c == ']') && --depth == 0) {
                return;
            }
        } while (peek() >= 0
                && (depth > 0 || inString || (peek() != '\n' && !(inArray && (peek() == ',' || peek() == ']')))));
    }

    private int append(StringBuilder text) throws IOException {
        if (text.length() >= maxLength) {
            throw Refusal.tooLarge("A document has more than " + maxLength + " characters.");
        }
        int c = take();
        text.append((char) c);
        return c;
    }

    private int peek() throws IOException {
        if (ahead == NOTHING) {
            ahead = in.read();
        }
        return ahead;
    }

    private int take() throws IOException {
        int c = peek();
        ahead = NOTHING;
        line += c == '\n' ? 1 : 0;
        return c;
    }
}
