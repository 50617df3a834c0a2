package dev.wotdir.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.access.Audit;
import dev.wotdir.access.Caller;
import dev.wotdir.json.Json;
import dev.wotdir.store.backup.BackupStore;
import dev.wotdir.store.backup.Entry;
import dev.wotdir.store.backup.SnapshotReader;
import java.io.ByteArrayOutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One backup, written a chunk at a time. It blocks, and is not thread-safe. */
final class BackupRun implements AutoCloseable {
    /** Whole lines. */
    record Chunk(ByteArrayOutputStream lines, boolean last) {}

    private final Caller caller;
    private final BackupStore store;
    private final Runnable whenClosed;
    private final ChecksumChain chain = new ChecksumChain();
    private final EntryCounts counts = new EntryCounts();
    private @Nullable SnapshotReader snapshot;
    private boolean closed;

    BackupRun(Caller caller, BackupStore store, Runnable whenClosed) {
        this.caller = caller;
        this.store = store;
        this.whenClosed = whenClosed;
    }

    /** The first call takes the snapshot. A failure or the last chunk closes the run before the call returns. */
    Chunk next() {
        if (closed) {
            throw new IllegalStateException("The backup has ended.");
        }
        boolean more = false;
        try {
            ByteArrayOutputStream lines = new ByteArrayOutputStream();
            more = writePage(snapshot == null ? begin(lines) : snapshot, lines);
            return new Chunk(lines, !more);
        } finally {
            if (!more) {
                close();
            }
        }
    }

    /** Logs the audit line first, since secrets leave the server even if the client disconnects early. */
    private SnapshotReader begin(ByteArrayOutputStream lines) {
        SnapshotReader opened = store.snapshot();
        snapshot = opened;
        Entry.Directory directory = opened.directory();
        Audit.record(caller, "backup", "urn:uuid:" + directory.id(), " revision=" + directory.revision());
        writeLine(BackupLines.FIRST, lines);
        writeLine(EntryFormat.write(directory), lines);
        return opened;
    }

    /** Returns whether more follows. */
    private boolean writePage(SnapshotReader from, ByteArrayOutputStream lines) {
        List<Entry> page = from.nextPage();
        for (Entry entry : page) {
            counts.add(entry);
            writeLine(EntryFormat.write(entry), lines);
        }
        if (page.isEmpty()) {
            writeLine(BackupLines.START_OF_LAST + Json.text(counts.json()).substring(1), lines);
        }
        return !page.isEmpty();
    }

    private void writeLine(String object, ByteArrayOutputStream lines) {
        byte[] line = chain.append(object).getBytes(UTF_8);
        lines.writeBytes(line);
        lines.write('\n');
    }

    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        try {
            if (snapshot != null) {
                snapshot.close();
            }
        } finally {
            whenClosed.run();
        }
    }
}
