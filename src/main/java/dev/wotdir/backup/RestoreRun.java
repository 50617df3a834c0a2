package dev.wotdir.backup;

import dev.wotdir.Refusal;
import dev.wotdir.access.Audit;
import dev.wotdir.access.Caller;
import dev.wotdir.json.TreeSize;
import dev.wotdir.memory.Account;
import dev.wotdir.store.backup.Entry;
import dev.wotdir.store.backup.RestoreLoader;
import dev.wotdir.thing.NamespaceName;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** One restore: it inserts a backup in batches, and commits once the whole backup is verified. It blocks. */
final class RestoreRun {
    private static final int BATCH_CHARACTERS = 1 << 20;
    private static final int BATCH_ENTRIES = 500;

    /** Copies of a batch's text: as read, as stored, and those made on the way to the database. */
    private static final int COPIES = 5;

    private final RestoreLoader loader;
    private final Account account;
    private final EntryCounts counts = new EntryCounts();
    private final List<Entry> batch = new ArrayList<>();
    private final Set<NamespaceName> namespaces = new HashSet<>(Set.of(NamespaceName.DEFAULT));
    private long batchCharacters;
    private long firstInBatch;
    private long lastInBatch;

    RestoreRun(RestoreLoader loader, Account account) {
        this.account = account;
        this.loader = loader;
    }

    Backups.Restored run(Caller caller, InputStream backup, long maxLineLength) throws IOException {
        BackupLines lines = BackupLines.open(keepingAlive(backup), maxLineLength);
        if (!(lines.next().map(EntryFormat::read).orElse(null) instanceof Entry.Directory directory)) {
            throw Refusal.invalid("Line 2 must be of the type 'directory'.");
        }
        for (var line = lines.next(); line.isPresent(); line = lines.next()) {
            take(line.get());
        }
        insertBatch();
        long revision = loader.commit(directory);
        Audit.record(caller, "restore", "urn:uuid:" + directory.id(), " revision=" + revision);
        return counts.restoredAt(revision);
    }

    private void take(BackupLines.Line line) {
        account.resize(COPIES * (batchCharacters + line.text().length()) + TreeSize.of(line.text()));
        Entry entry = EntryFormat.read(line);
        if (entry instanceof Entry.Directory) {
            throw Refusal.invalid("Line " + line.number() + " is a second one of the type 'directory'.");
        }
        if (entry instanceof Entry.Namespace namespace) {
            namespaces.add(namespace.name());
        } else if (entry instanceof Entry.Thing thing && !namespaces.contains(thing.namespace())) {
            throw Refusal.invalid("Line " + line.number() + " has the namespace '" + thing.namespace()
                    + "', which no earlier line defines.");
        }
        counts.add(entry);
        firstInBatch = batch.isEmpty() ? line.number() : firstInBatch;
        lastInBatch = line.number();
        batch.add(entry);
        batchCharacters += line.text().length();
        if (batchCharacters >= BATCH_CHARACTERS || batch.size() == BATCH_ENTRIES) {
            insertBatch();
        }
    }

    private void insertBatch() {
        try {
            loader.insert(batch);
        } catch (Refusal refusal) {
            String detail = "In lines " + firstInBatch + " to " + lastInBatch + ", " + refusal.getMessage() + ".";
            throw refusal.reason() == Refusal.Reason.INVALID ? Refusal.invalid(detail) : refusal;
        }
        batch.clear();
        batchCharacters = 0;
    }

    /** On a slow connection, a batch may take longer to arrive than the database allows a transaction to idle. */
    private InputStream keepingAlive(InputStream backup) {
        return new FilterInputStream(backup) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                loader.keepAlive();
                return super.read(into, offset, length);
            }
        };
    }
}
