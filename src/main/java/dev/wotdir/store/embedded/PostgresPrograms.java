package dev.wotdir.store.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.CannotStart;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.UserPrincipal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Runs PostgreSQL's programs, which refuse to run as root. */
public final class PostgresPrograms {
    public record Result(int exitCode, String output) {}

    private static final String OTHER_USER = "nobody";

    /** Tried first: a user namespace hides that we are root without changing the files' owner. Containers forbid it. */
    private static final List<String> IN_NAMESPACE = List.of("unshare", "--user");

    private static final List<List<String>> AS_OTHER_USER =
            List.of(List.of("runuser", "-u", OTHER_USER, "--"), List.of("sudo", "-n", "-u", OTHER_USER));

    private final Path bin;
    private final Path folder;
    private final List<String> prefix;

    public PostgresPrograms(Path bin, Path folder) {
        this.bin = bin;
        this.folder = folder;
        this.prefix = isRoot()
                ? Stream.concat(Stream.of(IN_NAMESPACE), AS_OTHER_USER.stream())
                        .filter(this::works)
                        .findFirst()
                        .orElseThrow(() -> new CannotStart("PostgreSQL does not run as root, and no other user can"
                                + " reach " + folder + "; start wotdir as another user or use --database-url."))
                : List.of();
    }

    private static boolean isRoot() {
        return File.separatorChar == '/' && System.getProperty("user.name").equals("root");
    }

    private boolean works(List<String> candidate) {
        try {
            Result result = execute(candidate, bin.resolve("postgres").toString(), "--version");
            return result.exitCode() == 0;
        } catch (IOException notInstalled) {
            return false;
        }
    }

    /** Under root, makes a file or a whole folder belong to the user that the programs run as. */
    void changeOwner(Path path) throws IOException {
        if (prefix.isEmpty()) {
            return;
        }
        UserPrincipal user = path.getFileSystem()
                .getUserPrincipalLookupService()
                .lookupPrincipalByName(prefix.equals(IN_NAMESPACE) ? "root" : OTHER_USER);
        if (!Files.getOwner(path).equals(user)) {
            try (Stream<Path> files = Files.walk(path)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.getFileAttributeView(file, PosixFileAttributeView.class, LinkOption.NOFOLLOW_LINKS)
                            .setOwner(user);
                }
            }
        }
    }

    public Result run(String program, String... arguments) throws IOException {
        return execute(prefix, bin.resolve(program).toString(), arguments);
    }

    /** Output goes to a file, because a pipe would stay open as long as the server that {@code pg_ctl} starts. */
    private Result execute(List<String> before, String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(before);
        command.add(program);
        Collections.addAll(command, arguments);
        Path output = Files.createTempFile(folder, "output", ".txt");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(bin.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("PG") || name.startsWith("WOTDIR_"));
        builder.environment().put("LC_ALL", "C");
        try {
            int exitCode = builder.start().waitFor();
            return new Result(exitCode, new String(Files.readAllBytes(output), UTF_8));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("Interrupted while " + program + " ran.", e);
        } finally {
            output.toFile().delete(); // may fail on Windows, while the server has the file open
        }
    }
}
