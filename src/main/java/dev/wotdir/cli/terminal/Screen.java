package dev.wotdir.cli.terminal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.lang.ProcessBuilder.Redirect;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The terminal that an output stream is connected to. {@code stty} is asked, since Java tells neither the width nor
 * which of the standard streams is a terminal.
 *
 * @param plain whether the terminal understands no escape codes
 */
record Screen(int columns, boolean plain) {
    private static final int DEFAULT_COLUMNS = 80;

    /** Looks at one stream when it is first asked, since that starts a process. */
    static final class Probe {
        private final ProcessBuilder stty;
        private Optional<Screen> screen = Optional.empty();
        private boolean asked;

        private Probe(ProcessBuilder stty) {
            this.stty = stty;
        }

        static Probe ofOutput() {
            return new Probe(shell("test -t 1 && stty size <&1 >&2").redirectOutput(Redirect.INHERIT));
        }

        static Probe ofErrors() {
            return new Probe(shell("test -t 2 && stty size <&2 2>&1").redirectError(Redirect.INHERIT));
        }

        private static ProcessBuilder shell(String command) {
            return new ProcessBuilder("sh", "-c", command);
        }

        synchronized Optional<Screen> screen() {
            if (!asked) {
                screen = ask(stty);
                asked = true;
            }
            return screen;
        }
    }

    private static Optional<Screen> ask(ProcessBuilder stty) {
        try {
            Process process = stty.start();
            boolean answersOnErrors = stty.redirectOutput().equals(Redirect.INHERIT);
            try (InputStream answer = answersOnErrors ? process.getErrorStream() : process.getInputStream()) {
                return new String(answer.readAllBytes(), US_ASCII)
                        .lines()
                        .filter(line -> line.matches("\\d+ \\d+"))
                        .findFirst()
                        .map(Screen::sized);
            }
        } catch (IOException noShell) {
            return Optional.empty();
        }
    }

    private static Screen sized(String rowsAndColumns) {
        int columns = Stream.of(System.getenv("COLUMNS"), rowsAndColumns.replaceFirst("\\d+ ", ""))
                .filter(Objects::nonNull)
                .filter(number -> number.matches("[1-9]\\d{0,3}"))
                .mapToInt(Integer::parseInt)
                .findFirst()
                .orElse(DEFAULT_COLUMNS);
        return new Screen(columns, "dumb".equals(System.getenv("TERM")));
    }

    /** See https://no-color.org. */
    boolean hasColour() {
        return !plain && System.getenv().getOrDefault("NO_COLOR", "").isEmpty();
    }
}
