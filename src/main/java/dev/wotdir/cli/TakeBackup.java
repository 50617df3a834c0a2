package dev.wotdir.cli;

import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.backup.BackupLines;
import dev.wotdir.runtime.Daemons;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code wotdir backup}. */
@RegisterForReflection
@Command(
        name = "backup",
        description = "Writes everything that a running directory stores, which restore reads back. For admins.",
        footer = "%nExample:%n  wotdir backup --url http://localhost:8080 > backup.jsonl")
final class TakeBackup implements Callable<Integer> {
    @Mixin
    DirectoryOptions options;

    @Override
    public Integer call() {
        try (InputStream backup = options.directory().backup()) {
            BackupLines lines =
                    BackupLines.open(new Printed(backup), Runtime.getRuntime().maxMemory() / 16);
            while (lines.next().isPresent()) {
                // Reading checks each line, and prints it.
            }
        } catch (IOException e) {
            throw new CannotStart("The connection to the directory broke off, so the backup is not complete.", e);
        } catch (Refusal e) {
            throw new CannotStart("What the directory sent cannot be restored: " + e.getMessage(), e);
        }
        return 0;
    }

    /** Copies what is read to standard output, and gives up on a connection that has gone silent. */
    private static final class Printed extends InputStream {
        private static final Duration IDLE_TIMEOUT = Duration.ofMinutes(2);

        private final InputStream in;
        private final ScheduledThreadPoolExecutor timer =
                new ScheduledThreadPoolExecutor(1, Daemons.named("wotdir-timer"));

        Printed(InputStream in) {
            this.in = in;
            timer.setRemoveOnCancelPolicy(true);
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            // The JDK's client has no timeout for a body, but closing the stream ends a read that is waiting.
            Callable<Boolean> close = () -> {
                in.close();
                return true;
            };
            Future<?> giveUp = timer.schedule(close, IDLE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
            int count = in.read(into, offset, length);
            giveUp.cancel(false);
            System.out.write(into, offset, Math.max(0, count));
            if (System.out.checkError()) {
                throw new CannotStart("The output could not be written, so the backup is not complete.");
            }
            return count;
        }
    }
}
