package dev.wotdir.store.postgres;

import io.vertx.core.VertxException;
import io.vertx.core.impl.NoStackTraceThrowable;
import io.vertx.pgclient.PgException;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/** The kinds of failure that a statement can have, as far as the directory treats them differently. */
public enum SqlError {
    DUPLICATE,
    /** A row refers to one that does not exist. */
    MISSING_REFERENCE,

    /** A bad value, another broken constraint, or a value past one of PostgreSQL's limits. */
    BAD_DATA,

    READ_ONLY,
    DISK_FULL,

    /** A {@code lock_timeout} has passed. */
    LOCKED,

    /** A migration has changed what a prepared statement returns. */
    STALE_PLAN,

    OUTAGE,
    OTHER;

    public static SqlError of(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            String state = cause instanceof PgException postgres
                    ? postgres.getSqlState()
                    : cause instanceof SQLException translated ? translated.getSQLState() : null;
            if (state != null) {
                return ofState(state);
            }
            if (cause instanceof IOException
                    || cause instanceof VertxException
                    || cause instanceof NoStackTraceThrowable
                    || cause instanceof TimeoutException) {
                return OUTAGE;
            }
        }
        return OTHER;
    }

    private static SqlError ofState(String state) {
        return switch (state) {
            case "23505" -> DUPLICATE;
            case "23503" -> MISSING_REFERENCE;
            case "25006" -> READ_ONLY;
            case "53100" -> DISK_FULL;
            case "0A000" -> STALE_PLAN;
            case "55P03" -> LOCKED;
            default ->
                switch (state.substring(0, 2)) {
                    case "22", "23", "54" -> BAD_DATA;
                    // Connection, rollback, resources, locks, operator, system error, and transaction or login trouble.
                    case "08", "40", "53", "55", "57", "58", "25", "28", "3D" -> OUTAGE;
                    default -> OTHER;
                };
        };
    }

    /** The innermost message, which is the server's or the socket's own. */
    public static String message(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause == null || failure instanceof IOException ? String.valueOf(failure.getMessage()) : message(cause);
    }

    /** The {@code DETAIL} of an error that one of our SQL functions has raised. */
    public static Optional<String> detail(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .flatMap(cause -> cause instanceof PgException postgres
                        ? Stream.ofNullable(postgres.getDetail())
                        : Stream.empty())
                .findFirst();
    }

    /** Whether the statement did nothing, and may succeed on a new connection. */
    public boolean needsNewConnection() {
        return this == READ_ONLY || this == STALE_PLAN;
    }
}
