package dev.wotdir.backup;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wotdir.Refusal;
import dev.wotdir.testing.Samples;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class BackupLinesTest {
    private final String text = BackupFiles.versionOne();
    private final byte[] bytes = text.getBytes(UTF_8);

    private static List<String> read(byte[] backup, int longest) throws IOException {
        BackupLines lines = BackupLines.open(new ByteArrayInputStream(backup), longest);
        List<String> all = new ArrayList<>();
        for (var line = lines.next(); line.isPresent(); line = lines.next()) {
            all.add(line.get().text());
        }
        return all;
    }

    private static void assertRefused(byte[] backup, String regex) {
        assertThatThrownBy(() -> read(backup, 100_000))
                .isInstanceOf(Refusal.class)
                .hasMessageFindingMatch(regex);
    }

    private long lineOf(int offset) {
        return 1
                + new String(bytes, 0, offset, UTF_8)
                        .chars()
                        .filter(c -> c == '\n')
                        .count();
    }

    @Test
    void aCutAtAnyByteIsNamedByItsLine() {
        for (int length = 1; length < bytes.length - 1; length++) {
            assertRefused(Arrays.copyOf(bytes, length), "cut off (in|after) line " + lineOf(length - 1) + "\\.");
        }
    }

    @Test
    void aChangeOfAnyByteIsNamedByItsLine() {
        for (int at = 0; at < bytes.length; at++) {
            byte[] altered = bytes.clone();
            altered[at] ^= 0x40;
            assertRefused(altered, "(?i)line " + lineOf(at) + "\\b");
        }
    }

    @Test
    void gzipThatIsCutAtAnyByteIsRefused() {
        byte[] zipped = Samples.gzip(bytes);
        for (int length = 2; length < zipped.length; length++) {
            assertRefused(Arrays.copyOf(zipped, length), "gzip data is cut off or damaged at line");
        }
    }

    @Test
    void aBackupIsReadHoweverItWasSaved() throws IOException {
        ByteArrayOutputStream twoMembers = new ByteArrayOutputStream();
        twoMembers.write(Samples.gzip(Arrays.copyOf(bytes, 1000)));
        twoMembers.write(Samples.gzip(Arrays.copyOfRange(bytes, 1000, bytes.length)));
        List<String> lines = text.lines().toList();

        for (byte[] saved : List.of(
                bytes,
                ("\uFEFF" + text).getBytes(UTF_8),
                ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(UTF_16LE),
                text.getBytes(UTF_16BE),
                text.strip().getBytes(UTF_8),
                (text + "\r\n\n").getBytes(UTF_8),
                Samples.gzip(text.getBytes(UTF_16LE)),
                twoMembers.toByteArray())) {
            assertThat(read(saved, 100_000)).isEqualTo(lines.subList(1, lines.size() - 1));
        }
    }

    @Test
    void aLineThatIsTooLongForTheHeapIsNamed() {
        assertThatThrownBy(() -> read(bytes, 300)).hasMessageStartingWith("Line 3 has more than 300 characters");
    }
}
