package dev.wotdir.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParseException;
import dev.wotdir.Refusal;
import dev.wotdir.bytes.Encodings;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.function.LongConsumer;

/**
 * Splits a stream into the texts of its documents: a single one, several in a row, JSON Lines, or the items of an
 * array. It does not parse them, so one malformed document does not affect the others.
 */
public final class DocumentStream {

    /** A document's text, and the line that it starts on. */
    public record Text(String text, int line) {}

    /** How a stream was saved. */
    public record Encoding(Charset charset, boolean byteOrderMark) {}

    private final Reader in;
    private Charset charset = UTF_8;
    private boolean byteOrderMark;
    private final int maxLength;
    private final char[] buffer = new char[8192];
    private int at;
    private int filled;
    private LongConsumer charge = characters -> {};
    private int line = 1;
    private boolean inArray;

    /** Set once an object has filled exactly one line. From then on, each line is a document. */
    private boolean byLines;

    /** {@code declared} applies if the bytes do not show their encoding. {@code maxLength} limits a document. */
    public DocumentStream(InputStream bytes, Optional<Charset> declared, boolean byLines, int maxLength)
            throws IOException {
        this(Encodings.reader(bytes, declared), byLines, maxLength);
        this.charset = Charset.forName(((InputStreamReader) in).getEncoding());
    }

    public DocumentStream(Reader text, boolean byLines, int maxLength) {
        this.in = text;
        this.byLines = byLines;
        this.maxLength = maxLength;
    }

    /** What {@link #next} has seen of it. A stream that was given as text counts as UTF-8. */
    public Encoding encoding() {
        return new Encoding(charset, byteOrderMark);
    }

    /** From now on, tells a listener how many characters it is about to look at. The listener may throw. */
    public DocumentStream charging(LongConsumer listener) {
        charge = listener;
        return this;
    }

    /** Whether an array comes next. */
    public boolean isAtArray() throws IOException {
        skipSpace();
        return peek() == '[';
    }

    /**
     * The next item, if the stream {@link #isAtArray} and is to hold nothing but that array. Unlike {@link #next}, it
     * throws for a fault between the items.
     */
    public Optional<Text> nextItem() throws IOException {
        skipSpace();
        int separator = take();
        skipSpace();
        if (inArray ? separator == ']' : peek() == ']' && take() == ']') {
            skipSpace();
            if (peek() >= 0) {
                throw new JsonParseException("more text follows the end of the array");
            }
            return Optional.empty();
        }
        if ((inArray && separator != ',') || peek() < 0 || peek() == ',' || peek() == ']') {
            throw new JsonParseException(peek() < 0 ? "the array has no end" : "a comma is missing or one too many");
        }
        inArray = true;
        int first = line;
        StringBuilder text = new StringBuilder();
        readValue(text);
        return Optional.of(new Text(text.toString(), first));
    }

    /** The next line that is not blank, whatever it holds. */
    public Optional<Text> nextLine() throws IOException {
        skipSpace();
        return peek() < 0 ? Optional.empty() : Optional.of(new Text(readLine(), line));
    }

    private void skipSpace() throws IOException {
        while (peek() == '\uFEFF' || Character.isWhitespace(peek())) {
            byteOrderMark |= take() == '\uFEFF';
        }
    }

    private String readLine() throws IOException {
        StringBuilder text = new StringBuilder();
        while (peek() >= 0 && peek() != '\n') {
            int end = at;
            while (end < filled && buffer[end] != '\n') {
                end++;
            }
            requireRoom(text, end - at);
            text.append(buffer, at, end - at);
            at = end;
        }
        return text.toString();
    }

    /** Throws {@link CharacterCodingException} at bytes that are not of the encoding. */
    public Optional<Text> next() throws IOException {
        while (peek() == '\uFEFF'
                || Character.isWhitespace(peek())
                || (inArray ? peek() == ',' || peek() == ']' : peek() == '[')) {
            int skipped = take();
            byteOrderMark |= skipped == '\uFEFF';
            inArray = skipped == '[' || (inArray && skipped != ']');
        }
        if (peek() < 0) {
            boolean unfinished = inArray;
            inArray = false;
            return unfinished ? Optional.of(new Text("[", line)) : Optional.empty();
        }
        if (byLines && !inArray) {
            return Optional.of(new Text(readLine(), line));
        }
        int first = line;
        StringBuilder text = new StringBuilder();
        readValue(text);
        byLines = !inArray && text.charAt(0) == '{' && line == first && (peek() == '\n' || peek() == '\r');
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
        requireRoom(text, 1);
        int c = take();
        text.append((char) c);
        return c;
    }

    private void requireRoom(StringBuilder text, int more) {
        if (text.length() + more > maxLength) {
            throw Refusal.tooLarge("A document has more than " + maxLength + " characters.");
        }
    }

    private int peek() throws IOException {
        if (at == filled && filled >= 0) {
            at = 0;
            filled = 0; // in case the read fails
            filled = in.read(buffer);
            charge.accept(Math.max(0, filled));
        }
        return filled < 0 ? -1 : buffer[at];
    }

    private int take() throws IOException {
        int c = peek();
        at += c < 0 ? 0 : 1;
        line += c == '\n' ? 1 : 0;
        return c;
    }
}
