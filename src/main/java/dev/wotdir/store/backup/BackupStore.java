package dev.wotdir.store.backup;

import dev.wotdir.Settings;
import dev.wotdir.store.Database;
import jakarta.inject.Singleton;
import java.util.function.Function;

/** Begins the transaction of a backup or a restore. The caller closes what it gets. */
@Singleton
public class BackupStore {
    private final Database database;
    private final Settings settings;

    BackupStore(Database database, Settings settings) {
        this.database = database;
        this.settings = settings;
    }

    public SnapshotReader snapshot() {
        return begin("ISOLATION LEVEL REPEATABLE READ, READ ONLY", SnapshotReader::new);
    }

    /** Blocks all writes of Things until it is closed. Refuses a directory that is not empty. */
    public RestoreLoader loader() {
        return begin("ISOLATION LEVEL READ COMMITTED", transaction -> new RestoreLoader(transaction, database));
    }

    private <T> T begin(String mode, Function<Transaction, T> user) {
        Transaction transaction = Transaction.begin(settings, mode);
        try {
            return user.apply(transaction);
        } catch (RuntimeException e) {
            transaction.close();
            throw e;
        }
    }
}
