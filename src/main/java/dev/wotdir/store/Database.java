package dev.wotdir.store;

import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.runtime.ConcurrencyLimit;
import dev.wotdir.runtime.Shutdown;
import dev.wotdir.runtime.Unis;
import dev.wotdir.store.connection.ConnectionPool;
import dev.wotdir.store.connection.DatabaseFault;
import dev.wotdir.store.connection.DatabaseStatus;
import dev.wotdir.store.embedded.DiskSpace;
import dev.wotdir.store.postgres.SqlError;
import io.quarkus.vertx.core.runtime.context.VertxContextSafetyToggle;
import io.smallrye.common.vertx.VertxContext;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.hibernate.reactive.mutiny.Mutiny;
import org.jboss.logging.Logger;

/** Runs statements for any thread, each within a time limit, and turns the database's faults into a {@link Refusal}. */
@Singleton
public class Database {
    private static final Logger LOG = Logger.getLogger(Database.class);
    private static final String OUTCOME_UNKNOWN = "A write that was under way may or may not have been stored.";
    private static final long TIMEOUT_LOG_PAUSE = TimeUnit.MINUTES.toNanos(1);

    /** Writes may block on a lock or a standby, so the other connections are kept for reads. */
    private static final int WRITE_CONNECTIONS = 4;

    private final Mutiny.SessionFactory sessions;
    private final ConnectionPool pool;
    private final DatabaseStatus status;
    private final Optional<DiskSpace> disk;
    private final Vertx vertx;
    private final Shutdown shutdown;
    private final Duration timeout;
    private final ConcurrencyLimit connections = new ConcurrencyLimit(ConnectionPool.SIZE);
    private final ConcurrencyLimit writes = new ConcurrencyLimit(WRITE_CONNECTIONS);

    /** Limits concurrent reads by heap size, since rows are in memory before the budget can count them. */
    private final ConcurrencyLimit documents = new ConcurrencyLimit((int)
            Math.max(2, Math.min(6, Runtime.getRuntime().maxMemory() >> 28)));

    private final LongAdder statements = new LongAdder();
    private final LongAdder timeouts = new LongAdder();
    private final AtomicLong timeoutLogged = new AtomicLong(System.nanoTime() - TIMEOUT_LOG_PAUSE);

    Database(
            Mutiny.SessionFactory sessions,
            ConnectionPool pool,
            DatabaseStatus status,
            Vertx vertx,
            Shutdown shutdown,
            Settings settings,
            @ConfigProperty(name = DiskSpace.FOLDER_SETTING) Optional<Path> embedded) {
        this.sessions = sessions;
        this.pool = pool;
        this.status = status;
        this.disk = embedded.map(DiskSpace::new);
        this.vertx = vertx;
        this.shutdown = shutdown;
        this.timeout = settings.databaseTimeout();
    }

    /** The number of statements that this replica has sent. */
    public long statements() {
        return statements.sum();
    }

    public long timeouts() {
        return timeouts.sum();
    }

    public int busyConnections() {
        return connections.running();
    }

    /** The number of statements that are waiting for a connection. */
    public int waiting() {
        return connections.waiting() + writes.waiting() + documents.waiting();
    }

    /** Reads through Hibernate Reactive, in a session of its own. */
    public <T> Uni<T> query(Function<Mutiny.Session, Uni<T>> work) {
        return inSession(Optional.of(documents), work);
    }

    /** Like {@link #query}, for small rows. These do not wait behind reads of documents. */
    public <T> Uni<T> querySmall(Function<Mutiny.Session, Uni<T>> work) {
        return inSession(Optional.empty(), work);
    }

    /** Not a stateless session: in Hibernate Reactive 3.2 that cannot map a native query to an entity. */
    private <T> Uni<T> inSession(Optional<ConcurrencyLimit> limit, Function<Mutiny.Session, Uni<T>> work) {
        return run(limit, connection -> {
            connection.lendToHibernate(vertx.getOrCreateContext());
            return sessions.withSession(session -> work.apply(session.setDefaultReadOnly(true)));
        });
    }

    /** Like {@link #query}, for a list of rows that are then converted. */
    public <R, T> Uni<List<T>> select(
            Function<Mutiny.Session, Mutiny.SelectionQuery<R>> query, Function<R, T> convert) {
        Uni<List<R>> rows = query(session -> query.apply(session).getResultList());
        return rows.map(all -> all.stream().map(convert).toList());
    }

    /** Reads with the Vert.x client, bypassing Hibernate. It takes one round trip. */
    public Uni<RowSet<Row>> read(String sql, Tuple values) {
        return onConnection(connection -> connection.execute(sql, values));
    }

    /** Like {@link #read}, for rows with documents. */
    public Uni<RowSet<Row>> readDocuments(String sql, Tuple values) {
        return run(Optional.of(documents), connection -> Unis.of(connection.execute(sql, values)));
    }

    <T> Uni<T> onConnection(Function<ConnectionPool.Borrowed, Future<T>> work) {
        return run(Optional.empty(), connection -> Unis.of(work.apply(connection)));
    }

    /** Like {@link #read}, for a statement that writes. */
    public Uni<RowSet<Row>> write(String sql, Tuple values) {
        return writing(connection -> Unis.of(connection.execute(sql, values)));
    }

    /** Writes through Hibernate Reactive in autocommit mode, so no lock is held between statements. */
    public <T> Uni<T> update(Function<Mutiny.StatelessSession, Uni<T>> statement) {
        return writing(connection -> {
            connection.lendToHibernate(vertx.getOrCreateContext());
            return sessions.withStatelessSession(statement);
        });
    }

    /** Fails at once if a commit is known to be impossible. */
    private <T> Uni<T> writing(Function<ConnectionPool.Borrowed, Uni<T>> work) {
        return Uni.createFrom().deferred(() -> {
            requireNo(DatabaseFault.NO_STANDBY);
            return run(Optional.of(writes), connection -> {
                requireNo(DatabaseFault.NO_STANDBY);
                if (connection.server().wasReadOnly()) {
                    throw DatabaseFault.READ_ONLY.refusal();
                }
                return work.apply(connection);
            });
        });
    }

    private void requireNo(DatabaseFault fault) {
        if (status.has(fault)) {
            throw fault.refusal();
        }
    }

    /** Throws a {@link Refusal} if the embedded database's disk is nearly full. Deletions and renewals skip this. */
    public void requireDiskSpace() {
        if (isDiskLow()) {
            throw DatabaseFault.DISK_FULL.refusal();
        }
    }

    /** Clears the disk fault. An external database shows it only by failed writes, so it ends when those stop. */
    void checkDisk() {
        if (!isDiskLow()) {
            status.clearIfNotSeenFor(DatabaseFault.DISK_FULL, Duration.ofSeconds(disk.isPresent() ? 2 : 20));
        }
    }

    private boolean isDiskLow() {
        Optional<DiskSpace> low = disk.filter(DiskSpace::isLow);
        low.ifPresent(space -> status.report(
                DatabaseFault.DISK_FULL,
                "little is left in " + space.folder() + ", so only deletions and renewals are taken"));
        return low.isPresent();
    }

    public static boolean isDuplicate(Throwable failure) {
        return SqlError.of(failure) == SqlError.DUPLICATE;
    }

    /**
     * Hibernate ties a session to a Vert.x context and cannot be cancelled during a statement. So each piece of work
     * gets its own context and continues if the caller cancels. Only the timeout aborts it.
     */
    private <T> Uni<T> run(Optional<ConcurrencyLimit> limit, Function<ConnectionPool.Borrowed, Uni<T>> work) {
        return Uni.createFrom().emitter(emitter -> {
            statements.increment();
            Context context = VertxContext.createNewDuplicatedContext(vertx.getOrCreateContext());
            VertxContextSafetyToggle.setContextSafe(context, true);
            Attempt<T> attempt = new Attempt<>(pool, timeout, context, work);
            Supplier<Uni<T>> queued =
                    () -> connections.run(task -> context.runOnContext(now -> task.run()), attempt::start);
            CompletableFuture<T> answer = limit.map(own -> own.run(Runnable::run, queued))
                    .orElseGet(queued)
                    .subscribeAsCompletionStage();
            long timer = vertx.setTimer(timeout.toMillis(), late -> {
                attempt.abort();
                answer.cancel(false); // removes it from the queue
                emitter.fail(timedOut());
            });
            var unused = answer.whenComplete((result, failure) -> {
                if (failure instanceof CancellationException || !vertx.cancelTimer(timer)) {
                    return;
                }
                if (failure == null) {
                    status.clear(DatabaseFault.UNREACHABLE);
                    emitter.complete(result);
                } else {
                    emitter.fail(explain(failure));
                }
            });
        });
    }

    private Refusal timedOut() {
        timeouts.increment();
        long logged = timeoutLogged.get();
        if (System.nanoTime() - logged >= TIMEOUT_LOG_PAUSE && timeoutLogged.compareAndSet(logged, System.nanoTime())) {
            LOG.warnf(
                    "A statement had no answer in %d ms and was cancelled. No other is logged for a minute.",
                    timeout.toMillis());
        }
        return Refusal.unavailable("The database did not answer in time. " + OUTCOME_UNKNOWN);
    }

    private Throwable explain(Throwable failure) {
        if (failure instanceof Refusal) {
            return failure;
        }
        SqlError error = SqlError.of(failure);
        if (shutdown.hasBegun() && error != SqlError.DUPLICATE) {
            return Refusal.unavailable("This server is shutting down. " + OUTCOME_UNKNOWN);
        }
        return switch (error) {
            case READ_ONLY -> DatabaseFault.READ_ONLY.refusal();
            case DISK_FULL -> {
                status.report(DatabaseFault.DISK_FULL, SqlError.message(failure));
                yield DatabaseFault.DISK_FULL.refusal();
            }
            case OUTAGE -> {
                status.report(DatabaseFault.UNREACHABLE, SqlError.message(failure));
                yield Refusal.unavailable("The database is not available. " + OUTCOME_UNKNOWN);
            }
            case LOCKED -> Refusal.unavailable("The database is locked. Try again shortly.");
            case DUPLICATE, MISSING_REFERENCE, BAD_DATA, STALE_PLAN, OTHER -> failure;
        };
    }
}
