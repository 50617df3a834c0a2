package dev.wotdir.cli.terminal;

/** The reader of the standard output, such as {@code head}, has ended. The command ends without a message. */
public final class ClosedPipe extends RuntimeException {
    ClosedPipe(Throwable cause) {
        super(cause);
    }
}
