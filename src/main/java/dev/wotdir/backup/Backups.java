package dev.wotdir.backup;

import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.runtime.Daemons;
import dev.wotdir.store.backup.BackupStore;
import dev.wotdir.store.backup.RestoreLoader;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;

/** Backs the directory up and restores it, for admins. A replica runs one of them at a time, on a thread of its own. */
@Singleton
public class Backups {
    public static final String MEDIA_TYPE = "application/x-ndjson";

    /** A document may take thirty times its text once it is parsed. */
    private static final int HEAP_PER_CHARACTER = 32;

    /** What a restore has stored, and the directory's revision after it. */
    public record Restored(
            long things, long models, long sources, long webhooks, long namespaces, long changes, long revision) {}

    private final BackupStore store;
    private final MemoryBudget memory;
    private final Vertx vertx;
    private final Duration maxPause;
    private final long maxLineLength;
    private final Semaphore slot = new Semaphore(1);
    private final Executor thread = Executors.newSingleThreadExecutor(Daemons.named("wotdir-backup"));

    Backups(BackupStore store, MemoryBudget memory, Vertx vertx, Settings settings) {
        this.memory = memory;
        this.store = store;
        this.vertx = vertx;
        this.maxPause = settings.requestTimeout().plus(settings.databaseTimeout());
        // Even with a small heap, a server must be able to restore every document that it would accept. A model
        // shares its line with its SDF file.
        this.maxLineLength = Math.max(
                Runtime.getRuntime().maxMemory() / HEAP_PER_CHARACTER,
                3 * settings.maxBodySize().asLongValue());
    }

    /** Each chunk is read on demand. The snapshot is released when the subscriber cancels or stops requesting. */
    public Multi<byte[]> backup(Caller caller) {
        requireWholeDirectory(caller);
        return Multi.createFrom().deferred(() -> {
            takeSlot();
            BackupRun run = new BackupRun(caller, store, slot::release);
            var chunks =
                    Multi.createBy().repeating().uni(() -> blocking(run::next)).whilst(chunk -> !chunk.last());
            return chunks.map(chunk -> chunk.lines().toByteArray())
                    .onTermination()
                    .invoke(() -> thread.execute(run::close))
                    .ifNoItem()
                    .after(maxPause)
                    .failWith(() -> Refusal.unavailable("The backup has stopped making progress."));
        });
    }

    /**
     * Restores all of a backup or nothing.
     *
     * @param backup is read on another thread, and only if the directory is empty
     */
    public Uni<Restored> restore(Caller caller, InputStream backup) {
        requireWholeDirectory(caller);
        return blocking(this::takeSlot, () -> {
            try (RestoreLoader loader = store.loader();
                    Account account = memory.open(caller.share())) {
                return new RestoreRun(loader, account).run(caller, backup, maxLineLength);
            } finally {
                slot.release();
            }
        });
    }

    /** Someone who names a namespace might hand the file to that tenant. */
    private static void requireWholeDirectory(Caller caller) {
        caller.require(Scope.ADMIN);
        if (caller.grants().named().isPresent()) {
            throw Refusal.invalid("A backup has all namespaces. For the Things of one, use wotdir export --namespace.");
        }
    }

    private void takeSlot() {
        if (!slot.tryAcquire()) {
            throw Refusal.unavailable("This server is busy with another backup or restore.");
        }
    }

    private <T> Uni<T> blocking(Callable<T> work) {
        return blocking(() -> {}, work);
    }

    /** If {@code first} does not throw, the work runs even if the caller cancels. Completes on its context. */
    private <T> Uni<T> blocking(Runnable first, Callable<T> work) {
        return Uni.createFrom().emitter(emitter -> {
            Context context = vertx.getOrCreateContext();
            first.run();
            thread.execute(() -> {
                try {
                    T result = work.call();
                    context.runOnContext(back -> emitter.complete(result));
                } catch (Exception | Error failure) {
                    context.runOnContext(back -> emitter.fail(failure));
                }
            });
        });
    }
}
