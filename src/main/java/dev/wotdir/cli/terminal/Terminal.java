package dev.wotdir.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.CannotStart;
import dev.wotdir.bytes.ControlCharacters;
import dev.wotdir.cli.terminal.Style.Span;
import dev.wotdir.json.Json;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/**
 * Standard output and error in UTF-8. No text that passes here can send a control code. Colour and the progress line go
 * only to a terminal. Thread-safe.
 */
public final class Terminal {
    private static final int BAR = 30;
    private static final String CLEAR_LINE = "\r\u001B[K";
    private static final Duration FULL_PIPE_PAUSE = Duration.ofMillis(5);
    private static final int FILE_TYPE = 0xF000;
    private static final int PIPE = 0x1000;
    private static final int SOCKET = 0xC000;

    private final Screen.Probe outputScreen = Screen.Probe.ofOutput();
    private final Screen.Probe errorScreen = Screen.Probe.ofErrors();

    /** Unlike {@code System.out}, it throws at a failure, and does not take a full non-blocking pipe for one. */
    private final FileChannel out = new FileOutputStream(FileDescriptor.out).getChannel();

    private final PrintStream err = new PrintStream(System.err, true, UTF_8);
    private final boolean outlivesReader;
    private String progress = "";
    private long drawn;

    private Terminal(boolean outlivesReader) {
        this.outlivesReader = outlivesReader;
    }

    /** For a command whose only work is its output. Printing throws {@link ClosedPipe} once nobody reads it. */
    public static Terminal forOutput() {
        return new Terminal(false);
    }

    /** For a command that finishes its work even if nobody reads its report. */
    public static Terminal forReport() {
        return new Terminal(true);
    }

    /** Empty if the standard output is no terminal. */
    public OptionalInt columns() {
        return outputScreen.screen().stream().mapToInt(Screen::columns).findFirst();
    }

    public void result(String line) {
        write(ControlCharacters.replaced(line));
    }

    public void result(List<Span> line) {
        boolean coloured = outputScreen.screen().filter(Screen::hasColour).isPresent();
        write(line.stream()
                .map(span -> (coloured ? span.style() : Style.PLAIN).paint(ControlCharacters.replaced(span.text())))
                .collect(Collectors.joining()));
    }

    /** Prints a value on one line, for programs. */
    public void json(JsonNode value) {
        jsonLine(Json.text(value));
    }

    /** Prints one line of a JSON text. */
    public void jsonLine(String line) {
        write(ControlCharacters.escapedInJson(line));
    }

    /** Prints a value for people. It is still JSON. */
    public void indented(JsonNode value) {
        IndentedJson.forEachLine(value, this::result);
    }

    private void write(String line) {
        byte[] bytes = (line + "\n").getBytes(UTF_8);
        copy(bytes, 0, bytes.length);
    }

    /** Prints bytes as they are. The caller makes sure that they hold no control codes, or go to no terminal. */
    public synchronized void copy(byte[] bytes, int offset, int length) {
        err.print(progress.isEmpty() ? "" : CLEAR_LINE);
        try {
            for (ByteBuffer rest = ByteBuffer.wrap(bytes, offset, length); rest.hasRemaining(); ) {
                if (out.write(rest) == 0) {
                    LockSupport.parkNanos(FULL_PIPE_PAUSE.toNanos());
                }
            }
        } catch (IOException e) {
            if (!isOutputAPipe()) {
                throw new CannotStart("The output could not be written, so it is not complete.", e);
            }
            if (!outlivesReader) {
                throw new ClosedPipe(e);
            }
        }
        err.print(progress);
    }

    /** The exception's message would tell too, but it is in the language of the locale. */
    private static boolean isOutputAPipe() {
        try {
            int type = FILE_TYPE & (Integer) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode");
            return type == PIPE || type == SOCKET;
        } catch (IOException | UnsupportedOperationException unknown) {
            return false;
        }
    }

    /** Prints a line on the standard error. */
    public synchronized void remark(String line) {
        err.print(progress.isEmpty() ? "" : CLEAR_LINE);
        err.println(ControlCharacters.replaced(line));
        err.print(progress);
    }

    /** {@code share} is from 0 to 1. */
    public synchronized void progress(double share, String text) {
        Optional<Screen> screen = errorScreen.screen().filter(found -> !found.plain());
        if (screen.isPresent() && System.nanoTime() - drawn > 100_000_000) {
            drawn = System.nanoTime();
            int done = (int) (share * BAR);
            progress = TextWidth.cut(
                    "[" + "#".repeat(done) + "-".repeat(BAR - done) + "] " + text,
                    screen.get().columns() - 1);
            err.print(CLEAR_LINE + progress);
        }
    }

    public synchronized void endProgress() {
        err.print(progress.isEmpty() ? "" : CLEAR_LINE);
        progress = "";
    }

    /** A count with its noun, such as {@code 2 Things}. */
    public static String counted(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
