package dev.wotdir.store.backup;

import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.store.postgres.SqlError;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * A long transaction with a timeout on every wait. It is rolled back unless committed. Failures that the database or
 * the data cause are thrown as {@link Refusal}. Not thread-safe.
 */
final class Transaction implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Transaction.class);

    /** These statements move a megabyte or more, so their timeout is this many times a request's. */
    private static final int TIMEOUT_FACTOR = 3;

    interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    private final Connection connection;
    private final Duration timeout;
    private long lastUsed = System.nanoTime();

    private Transaction(Connection connection, Duration timeout) {
        this.connection = connection;
        this.timeout = timeout;
    }

    /** {@code mode} is what follows {@code SET TRANSACTION}. */
    static Transaction begin(Settings settings, String mode) {
        Transaction transaction;
        try {
            transaction = new Transaction(DatabaseUrl.of(settings).connect(), settings.databaseTimeout());
        } catch (SQLException e) {
            throw unavailable(e, "The database is not available.");
        }
        try {
            transaction.configure(mode, settings.requestTimeout());
            return transaction;
        } catch (RuntimeException e) {
            transaction.close();
            throw e;
        }
    }

    /** The settings are local to the transaction, since a pooler may hand the session to someone else afterwards. */
    private void configure(String mode, Duration clientTimeout) {
        try {
            connection.setNetworkTimeout(Runnable::run, millis(timeout.multipliedBy(TIMEOUT_FACTOR + 1)));
            connection.setAutoCommit(false);
        } catch (SQLException e) {
            throw explain(e);
        }
        execute("SET TRANSACTION " + mode);
        execute(
                """
                SELECT set_config('lock_timeout', ?::text, true), set_config('statement_timeout', ?::text, true),
                    set_config('idle_in_transaction_session_timeout', ?::text, true), set_config('jit', 'off', true)
                """,
                millis(timeout.dividedBy(2)),
                millis(timeout.multipliedBy(TIMEOUT_FACTOR)),
                millis(clientTimeout.plus(timeout)));
    }

    private static int millis(Duration duration) {
        return (int) Math.min(Integer.MAX_VALUE, Math.max(1, duration.toMillis()));
    }

    void execute(String sql, @Nullable Object... values) {
        try (PreparedStatement statement = prepare(sql, values)) {
            statement.execute();
        } catch (SQLException e) {
            throw explain(e);
        }
    }

    <T> List<T> query(String sql, RowReader<T> reader, @Nullable Object... values) {
        try (PreparedStatement statement = prepare(sql, values);
                ResultSet rows = statement.executeQuery()) {
            List<T> all = new ArrayList<>();
            while (rows.next()) {
                all.add(reader.read(rows));
            }
            return all;
        } catch (SQLException e) {
            throw explain(e);
        }
    }

    private PreparedStatement prepare(String sql, @Nullable Object[] values) throws SQLException {
        lastUsed = System.nanoTime();
        PreparedStatement statement = connection.prepareStatement(sql);
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
        return statement;
    }

    /** Keeps the database from ending the transaction as idle, for another request timeout. */
    void keepAlive() {
        if (System.nanoTime() - lastUsed > timeout.toNanos() / 2) {
            execute("SELECT");
        }
    }

    void commit() {
        try {
            connection.commit();
        } catch (SQLException e) {
            throw unavailable(e, "The database did not confirm the commit, so it holds either all of it or nothing.");
        }
    }

    @Override
    public void close() {
        try {
            connection.close(); // which rolls back
        } catch (SQLException broken) {
            LOG.debug("The connection is broken, so the database rolls back by itself.", broken);
        }
    }

    private static RuntimeException explain(SQLException failure) {
        return switch (SqlError.of(failure)) {
            case DUPLICATE -> Refusal.invalid("an id, a key, a name or a URL is repeated");
            case MISSING_REFERENCE ->
                Refusal.invalid("a line refers to a namespace or a model that no earlier line defines");
            case BAD_DATA -> Refusal.invalid("a value cannot be stored");
            case READ_ONLY -> unavailable(failure, "The database is read-only.");
            case DISK_FULL -> unavailable(failure, "The database's disk is full.");
            case LOCKED -> unavailable(failure, "The database is locked, perhaps by a restore on another replica.");
            case STALE_PLAN, OUTAGE -> unavailable(failure, "The database is not available.");
            case OTHER -> new IllegalStateException(failure);
        };
    }

    private static Refusal unavailable(SQLException failure, String detail) {
        // Log only the first line, without PostgreSQL's severity: the rest may quote a row that holds a secret.
        LOG.warnf(
                "A backup or a restore failed in the database: %s",
                String.valueOf(failure.getMessage()).replaceFirst("(?s)^(?:[A-Z]+: )?([^\\n]*).*", "$1"));
        return Refusal.unavailable(detail);
    }
}
