package dev.wotdir.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.CannotStart;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code wotdir restore}. */
@RegisterForReflection
@Command(
        name = "restore",
        description = "Restores a backup into a running, empty directory: all of it or nothing. For admins.",
        footer = "%nExample:%n  wotdir restore backup.jsonl --url http://localhost:8080")
final class RestoreBackup implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "What backup wrote, which may be gzipped; - for standard input.")
    String file;

    @Mixin
    DirectoryOptions options;

    @Override
    public Integer call() {
        if (!file.equals("-") && Files.isDirectory(Path.of(file))) {
            throw new CannotStart(file + " is a folder, and a backup is one file.");
        }
        try (InputStream backup = file.equals("-") ? System.in : Files.newInputStream(Path.of(file))) {
            JsonNode counts = options.directory().restore(backup);
            String namespaces =
                    counts.path("namespaces").asLong() == 0 ? "" : counted(counts, "namespaces", "namespace") + ", ";
            System.out.println("Restored " + namespaces + counted(counts, "things", "Thing") + ", "
                    + counted(counts, "models", "model") + ", " + counted(counts, "sources", "source") + " and "
                    + counted(counts, "webhooks", "webhook") + ".");
            return 0;
        } catch (NoSuchFileException e) {
            throw new CannotStart("There is no file " + file + ".", e);
        } catch (IOException e) {
            throw new CannotStart("The file " + file + " cannot be read.", e);
        }
    }

    private static String counted(JsonNode counts, String member, String noun) {
        long count = counts.path(member).asLong();
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
