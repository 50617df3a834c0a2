package dev.wotdir.backup;

import dev.wotdir.bytes.Sha256;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Backups for tests. */
public final class BackupFiles {
    /** Written by the first release that had backups. Never regenerate it: a new format version gets a new file. */
    static final Path VERSION_ONE = Path.of("src/test/resources/backup/version-1.jsonl");

    private BackupFiles() {}

    static String versionOne() {
        try {
            return Files.readString(VERSION_ONE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String withoutChecksum(String line) {
        return line.substring(0, line.lastIndexOf(",\"checksum\":"));
    }

    /** Gives an edited backup the right checksums, worked out as the manual describes them. */
    public static String withNewChecksums(String backup) {
        StringBuilder all = new StringBuilder();
        String checksum = "";
        for (String line : backup.lines().map(BackupFiles::withoutChecksum).toList()) {
            checksum = Sha256.hex(checksum + line);
            all.append(line).append(",\"checksum\":\"").append(checksum).append("\"}\n");
        }
        return all.toString();
    }
}
