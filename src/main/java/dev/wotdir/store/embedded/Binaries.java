package dev.wotdir.store.embedded;

import dev.wotdir.CannotStart;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.tukaani.xz.XZInputStream;

/** The PostgreSQL build that ships in the application, unpacked for this machine. */
public final class Binaries {
    /** Part of the data folder's format: another major version cannot open it. */
    static final String MAJOR_VERSION = "18";

    private static final String VERSION = MAJOR_VERSION + ".4";

    private Binaries() {}

    /** The build for an {@code os.name} and {@code os.arch}. Windows on ARM emulates x86-64. */
    public static Optional<String> platform(String os, String architecture) {
        Optional<String> processor = switch (architecture) {
            case "amd64", "x86_64" -> Optional.of("x86_64");
            case "aarch64", "arm64" -> Optional.of("arm_64");
            default -> Optional.empty();
        };
        if (os.startsWith("Windows")) {
            return processor.map(any -> "windows-x86_64");
        }
        return os.startsWith("Mac")
                ? processor.map(name -> "darwin-" + name)
                : processor.filter(any -> os.equals("Linux")).map(name -> "linux-" + name);
    }

    /** Unpacks the build into the data folder unless it is there, and returns the folder of its programs. */
    static Path install(DataFolder folder) throws IOException {
        String os = System.getProperty("os.name");
        String architecture = System.getProperty("os.arch");
        String missing = "There is no embedded PostgreSQL for " + os + " on " + architecture + "; use --database-url.";
        String platform = platform(os, architecture).orElseThrow(() -> new CannotStart(missing));
        Path home = folder.root().resolve("programs").resolve(VERSION + "-" + platform);
        if (!Files.exists(home)) {
            try (InputStream archive = Binaries.class.getResourceAsStream("/postgres-" + platform + ".txz")) {
                if (archive == null) {
                    throw new CannotStart(missing);
                }
                DataFolder.createWhole(home, partial -> unpack(archive, partial));
            }
        }
        return home.resolve("bin");
    }

    public static void unpack(InputStream archive, Path home) throws IOException {
        var tar = new TarArchiveInputStream(new XZInputStream(new BufferedInputStream(archive)));
        for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
            Path file = entry.resolveIn(home);
            Files.createDirectories(entry.isDirectory() ? file : Objects.requireNonNull(file.getParent()));
            if (entry.isSymbolicLink()) {
                Files.createSymbolicLink(file, Path.of(entry.getLinkName()));
            } else if (entry.isLink()) {
                Files.createLink(file, home.resolve(entry.getLinkName()));
            } else if (!entry.isDirectory()) {
                Files.copy(tar, file);
                file.toFile().setExecutable(true, false);
            }
        }
    }
}
