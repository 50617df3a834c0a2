package dev.wotdir.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.CannotStart;
import dev.wotdir.cli.io.NoVariable;
import dev.wotdir.cli.remote.DirectoryOptions;
import dev.wotdir.cli.remote.RemoteBackups;
import dev.wotdir.cli.terminal.Terminal;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code wotdir restore}. */
@RegisterForReflection
@Command(
        name = "restore",
        description = {
            "Restores a backup into a running, empty directory.",
            "It restores all of the backup or nothing. For admins."
        },
        footer = "%nExample:%n  wotdir restore backup.jsonl --url http://localhost:8081")
final class RestoreBackup implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "What backup wrote, which may be gzipped; - for standard input.")
    String file;

    @NoVariable
    @Option(names = "--json", description = "Prints the counts as JSON.")
    boolean json;

    @Mixin
    DirectoryOptions options;

    @Override
    public Integer call() {
        if (!file.equals("-") && Files.isDirectory(Path.of(file))) {
            throw new CannotStart(file + " is a folder, and a backup is one file.");
        }
        try (InputStream backup = file.equals("-") ? System.in : Files.newInputStream(Path.of(file))) {
            JsonNode counts = new RemoteBackups(options.directory().patient()).restore(backup);
            if (json) {
                Terminal.forReport().json(counts);
            } else {
                Terminal.forReport().result(sentence(counts));
            }
            return 0;
        } catch (NoSuchFileException e) {
            throw new CannotStart("There is no file " + file + ".", e);
        } catch (IOException e) {
            throw new CannotStart("The file " + file + " cannot be read.", e);
        }
    }

    private static String sentence(JsonNode counts) {
        String namespaces = counts.path("namespaces").asLong() == 0 ? "" : counted(counts, "namespace") + ", ";
        return "Restored " + namespaces + counted(counts, "Thing") + ", " + counted(counts, "model") + ", "
                + counted(counts, "source") + " and " + counted(counts, "webhook") + ".";
    }

    private static String counted(JsonNode counts, String noun) {
        return Terminal.counted(counts.path(noun.toLowerCase(Locale.ROOT) + "s").asLong(), noun);
    }
}
