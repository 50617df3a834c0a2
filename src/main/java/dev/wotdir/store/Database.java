package dev.wotdir.store;

import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.vertx.core.runtime.context.VertxContextSafetyToggle;
import io.smallrye.common.vertx.VertxContext;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.VertxException;
import io.vertx.core.impl.NoStackTraceThrowable;
import io.vertx.pgclient.PgException;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.hibernate.reactive.mutiny.Mutiny;
import org.jboss.logging.Logger;

/** Runs statements for any thread, and turns an absent database into a {@link Refusal}. */
@Singleton
public class Database {
    private static final Logger LOG = Logger.getLogger(Database.class);

    /** SQLSTATE classes: connection, rollback, resources, locks, operator, system error, read-only or login trouble. */
    private static final Pattern OUTAGE = Pattern.compile("(08|40|53|55|57|58|25|28|3D)...");

    private static final String UNSURE = "A write that was under way may or may not have been stored.";

    private final Mutiny.SessionFactory sessions;
    private final Pool pool;
    private final Vertx vertx;
    private final Duration timeout;
    private final AtomicBoolean away = new AtomicBoolean();
    private final LongAdder statements = new LongAdder();
    private volatile boolean closing;

    Database(Mutiny.SessionFactory sessions, Pool pool, Vertx vertx, Settings settings) {
        this.sessions = sessions;
        this.pool = pool;
        this.vertx = vertx;
        this.timeout = settings.databaseTimeout();
    }

    /** Work that outlasts the pool fails, which is then no fault to report. */
    void stop(@Observes ShutdownEvent shutdown) {
        closing = true;
    }

    /** How many statements this replica has sent. */
    public long statements() {
        return statements.sum();
    }

    /** Runs work through Hibernate Reactive, in a session of its own. */
    <T> Uni<T> query(Function<Mutiny.Session, Uni<T>> work) {
        // Not a stateless session: in Hibernate Reactive 3.2 that cannot map a native query to an entity.
        return run(() -> sessions.withSession(session -> work.apply(session.setDefaultReadOnly(true))));
    }

    /** Runs one statement on the Vert.x client beneath Hibernate: one round trip, and its own transaction. */
    Uni<RowSet<Row>> execute(String sql, Tuple values) {
        return run(() -> Uni.createFrom()
                .completionStage(pool.preparedQuery(sql).execute(values).toCompletionStage()));
    }

    /**
     * Hibernate ties a session to a Vert.x context and cannot stop in the middle of a statement. So each piece of work
     * gets a context to itself, and runs to its end even when the caller has left.
     */
    private <T> Uni<T> run(Supplier<Uni<T>> work) {
        return Uni.createFrom().emitter(emitter -> {
            statements.increment();
            Context context = VertxContext.createNewDuplicatedContext(vertx.getOrCreateContext());
            VertxContextSafetyToggle.setContextSafe(context, true);
            long timer = vertx.setTimer(
                    timeout.toMillis(), id -> emitter.fail(outage("no answer in " + timeout.toMillis() + " ms")));
            context.runOnContext(start -> Uni.createFrom()
                    .deferred(work::get)
                    .onTermination()
                    .invoke(() -> vertx.cancelTimer(timer))
                    .subscribe()
                    .with(result -> emitter.complete(answered(result)), failure -> emitter.fail(explain(failure))));
        });
    }

    static boolean isDuplicate(Throwable failure) {
        return failure instanceof PgException postgres && postgres.getSqlState().equals("23505");
    }

    private <T> T answered(T result) {
        if (away.get() && away.compareAndSet(true, false)) {
            LOG.info("The database answers again.");
        }
        return result;
    }

    private Throwable explain(Throwable failure) {
        if (closing && !(failure instanceof PgException)) {
            return new Refusal(Refusal.Reason.UNAVAILABLE, "This server is shutting down. " + UNSURE);
        }
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            String state = cause instanceof PgException postgres
                    ? postgres.getSqlState()
                    : cause instanceof SQLException translated ? translated.getSQLState() : null;
            boolean network = cause instanceof IOException
                    || cause instanceof VertxException
                    || cause instanceof NoStackTraceThrowable;
            // A PgException is a VertxException too.
            if (state == null ? network : OUTAGE.matcher(state).matches()) {
                return outage(String.valueOf(cause.getMessage()));
            }
        }
        return failure;
    }

    private Refusal outage(String cause) {
        if (away.compareAndSet(false, true)) {
            LOG.warnf("The database is not available: %s", cause);
        }
        return new Refusal(Refusal.Reason.UNAVAILABLE, "The database is not available. " + UNSURE);
    }
}
