package dev.wotdir.store.embedded;

import dev.wotdir.CannotStart;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Objects;
import java.util.stream.Stream;

/** The embedded database's folder, locked by one server at a time. The lock is released when the process ends. */
record DataFolder(Path root, FileChannel lock) implements AutoCloseable {
    static DataFolder open(Path folder) {
        try {
            Path root = Files.createDirectories(Files.isDirectory(folder) ? folder.toRealPath() : folder)
                    .toRealPath();
            FileChannel lock =
                    FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (!acquire(lock)) {
                lock.close();
                throw new CannotStart("Another wotdir is already using the data folder " + root + ".");
            }
            return new DataFolder(root, lock);
        } catch (IOException e) {
            throw unwritable(folder, e);
        }
    }

    private static boolean acquire(FileChannel lock) throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException heldByThisProcess) {
            return false;
        }
    }

    static CannotStart unwritable(Path folder, IOException failure) {
        String cause = String.valueOf(failure.getMessage());
        if (failure instanceof AccessDeniedException) {
            cause = "permission denied";
        } else if (failure instanceof FileAlreadyExistsException) {
            cause = "a file is in its place";
        } else if (failure instanceof FileSystemException system) {
            cause = Objects.requireNonNullElse(system.getReason(), "no such file or folder");
        }
        return new CannotStart("The data folder " + folder + " cannot be written: " + cause + ".", failure);
    }

    /** PostgreSQL's own data directory. */
    Path cluster() {
        return root.resolve("postgres");
    }

    Path log() {
        return root.resolve("postgres.log");
    }

    Path passwordFile() {
        return root.resolve("password");
    }

    /** The database's password, which is made when the database is. */
    String password() throws IOException {
        if (!Files.exists(cluster())) {
            byte[] random = new byte[24];
            new SecureRandom().nextBytes(random);
            Files.deleteIfExists(passwordFile());
            if (root.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                var ownerOnly = PosixFilePermissions.fromString("rw-------");
                Files.createFile(passwordFile(), PosixFilePermissions.asFileAttribute(ownerOnly));
            }
            String password = HexFormat.of().formatHex(random);
            Files.writeString(passwordFile(), password, StandardOpenOption.CREATE, StandardOpenOption.SYNC);
        } else if (!Files.exists(passwordFile())) {
            throw new CannotStart("The database's password file " + passwordFile() + " is missing.");
        }
        return Files.readString(passwordFile()).strip();
    }

    /** Fills a temporary folder and renames it, so that a crash never leaves a partial one. */
    static void createWhole(Path folder, Filler filler) throws IOException {
        Path partial = folder.resolveSibling(folder.getFileName() + ".partial");
        if (Files.exists(partial)) {
            try (Stream<Path> files = Files.walk(partial)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
        filler.fill(Files.createDirectories(partial));
        Files.move(partial, folder, StandardCopyOption.ATOMIC_MOVE);
    }

    interface Filler {
        void fill(Path folder) throws IOException;
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
