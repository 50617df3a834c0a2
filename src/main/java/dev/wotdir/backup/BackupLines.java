package dev.wotdir.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.Refusal;
import dev.wotdir.bytes.Encodings;
import dev.wotdir.bytes.Gzip;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipException;

/**
 * Reads the lines of a backup in any Unicode encoding, gzipped or not, and verifies their checksums. Any defect is
 * thrown as a {@link Refusal} that names the line.
 */
public final class BackupLines {
    /** Raise this whenever a backup gains content, so that an earlier release refuses it instead of dropping data. */
    private static final int VERSION = 4;

    static final String FIRST = "{\"format\":\"wotdir-backup\",\"version\":" + VERSION + "}";
    static final String START_OF_LAST = "{\"type\":\"end\",";

    private static final Pattern START_OF_FIRST =
            Pattern.compile("\\{\"format\": ?\"wotdir-backup\", ?\"version\": ?([1-9]\\d{0,8})\\b");
    private static final int MAX_FIRST_LENGTH = 4096;

    /** A line that matches its checksum. The first line of a file has the number 1. */
    public record Line(long number, String text) {}

    private final Reader in;
    private final long maxLength;
    private final ChecksumChain chain = new ChecksumChain();
    private final char[] buffer = new char[16 << 10];
    private int at;
    private int filled;
    private long number;
    private boolean inputEnded;

    private BackupLines(Reader in, long maxLength) {
        this.in = in;
        this.maxLength = maxLength;
    }

    /** Reads and checks the first line. {@code maxLength} limits a line's characters. The caller closes the stream. */
    public static BackupLines open(InputStream bytes, long maxLength) throws IOException {
        BackupLines lines;
        try {
            lines = new BackupLines(decoded(Gzip.unzipIfNeeded(bytes)), Math.min(maxLength, 1 << 29));
        } catch (ZipException | EOFException e) {
            throw badGzip(1);
        }
        lines.readFirst();
        return lines;
    }

    /** Invalid bytes are replaced instead of failing here, so that the checksum error can name their line. */
    private static Reader decoded(InputStream bytes) throws IOException {
        PushbackInputStream in = new PushbackInputStream(bytes, 4);
        return new InputStreamReader(in, Encodings.detect(in).orElse(UTF_8));
    }

    /** Whether a text is the first line of a backup. */
    public static boolean isFirstLine(String text) {
        return START_OF_FIRST.matcher(text).lookingAt();
    }

    private void readFirst() throws IOException {
        String line = nextText(MAX_FIRST_LENGTH)
                .orElseThrow(() -> Refusal.invalid("The backup is empty: it lacks even line 1."));
        Matcher start = START_OF_FIRST.matcher(line);
        if (!start.lookingAt()) {
            throw inputEnded && FIRST.startsWith(line)
                    ? cutOff()
                    : Refusal.invalid("Line " + number + " is not the first line of a wotdir backup;"
                            + " for an export or other TDs, use wotdir import.");
        }
        if (Integer.parseInt(start.group(1)) > VERSION) {
            throw Refusal.invalid("Line " + number + " says that the backup has format version " + start.group(1)
                    + ", which needs a later release of wotdir than this one.");
        }
        check(line);
    }

    /** The next entry line. Empty at the final line, once the whole backup has been verified. */
    public Optional<Line> next() throws IOException {
        long previous = number;
        String line = nextText(maxLength)
                .orElseThrow(() -> Refusal.invalid("The backup is cut off after line " + previous + "."));
        if (line.length() > maxLength) {
            throw Refusal.invalid("Line " + number + " has more than " + maxLength
                    + " characters, which needs a larger heap (-Xmx) to be read.");
        }
        check(line);
        if (!line.startsWith(START_OF_LAST)) {
            return Optional.of(new Line(number, line));
        }
        if (nextText(0).isPresent()) {
            throw Refusal.invalid("Line " + number + " comes after the backup's last line.");
        }
        return Optional.empty();
    }

    private void check(String line) {
        if (!chain.accepts(line)) {
            throw inputEnded
                    ? cutOff()
                    : Refusal.invalid("The backup is broken at line " + number
                            + ": that line was altered or moved, or one before it is missing.");
        }
    }

    private Refusal cutOff() {
        return Refusal.invalid("The backup is cut off in line " + number + ".");
    }

    private static Refusal badGzip(long line) {
        return Refusal.invalid("The backup's gzip data is cut off or damaged at line " + line + ".");
    }

    /** The next line that is not blank, trimmed. Reading stops soon after {@code max} characters. */
    private Optional<String> nextText(long max) throws IOException {
        StringBuilder text = new StringBuilder();
        for (number++; text.length() <= max && fill(); ) {
            if (text.isEmpty() && (Character.isWhitespace(buffer[at]) || buffer[at] == '\uFEFF')) {
                number += buffer[at++] == '\n' ? 1 : 0;
                continue;
            }
            int start = at;
            while (at < filled && buffer[at] != '\n') {
                at++;
            }
            text.append(buffer, start, at - start);
            if (at < filled) {
                at++;
                break;
            }
        }
        return text.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        text.length() > max ? text.toString() : text.toString().stripTrailing());
    }

    /** Refills the buffer if needed. Returns false at the end of the input. */
    private boolean fill() throws IOException {
        if (at == filled && !inputEnded) {
            try {
                filled = Math.max(0, in.read(buffer));
            } catch (ZipException | EOFException e) {
                throw badGzip(number);
            }
            at = 0;
            inputEnded = filled == 0;
        }
        return at < filled;
    }
}
