package dev.wotdir.store;

import dev.wotdir.runtime.Unis;
import dev.wotdir.store.connection.ConnectionPool;
import dev.wotdir.store.connection.ServerConnection;
import dev.wotdir.store.postgres.SqlError;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One piece of database work: it borrows a connection, runs, and returns the connection. */
final class Attempt<T> {
    private final ConnectionPool pool;
    private final Duration timeout;
    private final Function<ConnectionPool.Borrowed, Uni<T>> work;
    private final Context context;
    private @Nullable ServerConnection current;
    private long started;
    private boolean aborted;

    Attempt(ConnectionPool pool, Duration timeout, Context context, Function<ConnectionPool.Borrowed, Uni<T>> work) {
        this.pool = pool;
        this.timeout = timeout;
        this.context = context;
        this.work = work;
    }

    /** Retries once on a new connection if the old one was read-only or had an outdated plan. */
    Uni<T> start() {
        return once().onFailure(failure -> SqlError.of(failure).needsNewConnection())
                .recoverWithUni(() -> {
                    pool.retireAll();
                    return once();
                });
    }

    private Uni<T> once() {
        use(null);
        return Unis.of(pool.borrow(context)).chain(this::runOn);
    }

    private Uni<T> runOn(ConnectionPool.Borrowed connection) {
        return Uni.createFrom()
                .deferred(() -> {
                    use(connection.server());
                    return work.apply(connection);
                })
                .onFailure(failure -> SqlError.of(failure) == SqlError.OUTAGE)
                .invoke(pool::retireAll)
                .onTermination()
                .invoke(() -> giveBack(connection));
    }

    private synchronized void use(@Nullable ServerConnection connection) {
        if (aborted) {
            throw new CancellationException();
        }
        current = connection;
        started = System.nanoTime();
    }

    private synchronized void giveBack(ConnectionPool.Borrowed connection) {
        current = null;
        connection.handle().close();
    }

    /** Called on a timeout. If the statement itself took most of the time, all connections are suspect and replaced. */
    synchronized void abort() {
        aborted = true;
        if (current != null) {
            current.abort(context.owner());
            if (System.nanoTime() - started > timeout.toNanos() / 2) {
                pool.retireAll();
            }
        }
    }
}
