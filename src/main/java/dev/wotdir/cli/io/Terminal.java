package dev.wotdir.cli.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Console;
import java.io.PrintStream;

/** Standard output and error in UTF-8, with a progress line if the output is a terminal. */
public final class Terminal {
    private static final int BAR = 30;
    private static final String CLEAR_LINE = "\r\u001B[K";

    private final PrintStream out = new PrintStream(System.out, true, UTF_8);
    private final PrintStream err = new PrintStream(System.err, true, UTF_8);
    private String progress = "";
    private long drawn;

    /** In Java 22 to 24, {@code System.console()} exists even without a terminal; {@code isTerminal} tells. */
    private final boolean watched = isTerminal();

    @SuppressWarnings("SystemConsoleNull")
    private static boolean isTerminal() {
        try {
            return System.console() != null
                    && (Boolean) Console.class.getMethod("isTerminal").invoke(System.console());
        } catch (ReflectiveOperationException olderJava) {
            return true;
        }
    }

    public synchronized void result(String line) {
        print(out, line);
    }

    public synchronized void remark(String line) {
        print(err, line);
    }

    /** A document's text must not be able to move the cursor or start a line of its own. */
    private void print(PrintStream to, String line) {
        err.print(progress.isEmpty() ? "" : CLEAR_LINE);
        to.println(line.replaceAll("[\\p{Cntrl}\\x80-\\x9F]", "\uFFFD"));
        err.print(progress);
    }

    /** {@code share} is from 0 to 1. */
    public synchronized void progress(double share, String text) {
        if (watched && System.nanoTime() - drawn > 100_000_000) {
            drawn = System.nanoTime();
            int done = (int) (share * BAR);
            progress = "[" + "#".repeat(done) + "-".repeat(BAR - done) + "] " + text;
            err.print(CLEAR_LINE + progress);
        }
    }

    public synchronized void endProgress() {
        err.print(progress.isEmpty() ? "" : CLEAR_LINE);
        progress = "";
    }
}
