package dev.wotdir.store.embedded;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/**
 * Free space on the embedded database's disk. PostgreSQL stops if it cannot write its log, which even a deletion needs,
 * so the disk must never become completely full.
 */
public record DiskSpace(Path folder) {
    /** The property by which {@code serve} tells the application of the data folder. */
    public static final String FOLDER_SETTING = "embedded.folder";

    private static final long MEGABYTE = 1 << 20;
    private static final long MAX_RESERVE = 128 * MEGABYTE;
    private static final long SPARE_FILE_BYTES = 48 * MEGABYTE;

    /** Whether so little is free that nothing more should be stored. */
    public boolean isLow() {
        return free() < reserve();
    }

    /** The write-ahead log's limit: up to a quarter of the free space, as a power of two so that it seldom changes. */
    long walMegabytes() {
        return Math.max(32, Math.min(2048, Long.highestOneBit(free() / 4 / MEGABYTE)));
    }

    /** Maintains a spare file, which is deleted to free space if another program fills the disk. */
    void maintainSpareFile() throws IOException {
        Path spare = folder.resolve("spare");
        if (free() < reserve() / 2) {
            Files.deleteIfExists(spare);
        } else if (!Files.exists(spare) && free() > reserve() + 2 * SPARE_FILE_BYTES) {
            byte[] block = new byte[(int) MEGABYTE];
            new Random().nextBytes(block); // zeros would take no room where the file system compresses
            try (OutputStream out = Files.newOutputStream(spare)) {
                for (long written = 0; written < SPARE_FILE_BYTES; written += block.length) {
                    out.write(block);
                }
            }
        }
    }

    private long free() {
        return folder.toFile().getUsableSpace();
    }

    private long reserve() {
        return Math.min(MAX_RESERVE, folder.toFile().getTotalSpace() / 4);
    }
}
