package dev.wotdir.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.backup.BackupLines;
import dev.wotdir.cli.remote.DirectoryOptions;
import dev.wotdir.cli.remote.RemoteBackups;
import dev.wotdir.cli.terminal.ClosedPipe;
import dev.wotdir.cli.terminal.Terminal;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code wotdir backup}. */
@RegisterForReflection
@Command(
        name = "backup",
        description = {
            "Writes a backup of a running directory.",
            "It holds everything that the directory stores, in all namespaces. For admins."
        },
        footer = "%nExample:%n  wotdir backup > backup.jsonl")
final class TakeBackup implements Callable<Integer> {
    @Mixin
    DirectoryOptions options;

    @Override
    public Integer call() {
        try (InputStream backup = new RemoteBackups(options.directory().patient()).take()) {
            BackupLines lines =
                    BackupLines.open(new Printed(backup), Runtime.getRuntime().maxMemory() / 16);
            while (lines.next().isPresent()) {
                // Reading checks each line, and prints it.
            }
        } catch (IOException e) {
            throw new CannotStart("The connection to the directory broke off, so the backup is not complete.", e);
        } catch (ClosedPipe incomplete) {
            return 1;
        } catch (Refusal e) {
            throw new CannotStart("What the directory sent cannot be restored: " + e.getMessage(), e);
        }
        return 0;
    }

    /** Copies what is read to the standard output: unchanged, or to a terminal with its control characters escaped. */
    private static final class Printed extends FilterInputStream {
        private final Terminal terminal = Terminal.forOutput();
        private final ByteArrayOutputStream line = new ByteArrayOutputStream();

        Printed(InputStream in) {
            super(in);
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int count = in.read(into, offset, length);
            if (terminal.columns().isEmpty()) {
                terminal.copy(into, offset, Math.max(0, count));
                return count;
            }
            for (int i = offset; i < offset + count; i++) {
                if (into[i] == '\n') {
                    terminal.jsonLine(line.toString(UTF_8));
                    line.reset();
                } else {
                    line.write(into[i]);
                }
            }
            return count;
        }
    }
}
