package dev.wotdir.store.postgres;

import dev.wotdir.CannotStart;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.postgresql.PGConnection;

/** Checks a database before Quarkus starts, so that a problem can be reported in one sentence. */
public final class DatabaseCheck {
    private static final int OLDEST_VERSION = 15;

    private DatabaseCheck() {}

    /** Returns the URL to use: the given one, with {@code pgbouncer=true} added if a pooler was detected. */
    public static DatabaseUrl require(DatabaseUrl url) {
        String sql = """
                SELECT current_setting('server_version_num')::int / 10000, current_setting('server_encoding'),
                    to_regclass('head') IS NOT NULL OR coalesce(
                        has_schema_privilege(current_schema(), 'CREATE'),
                        ? AND has_database_privilege(current_database(), 'CREATE')),
                    pg_backend_pid()
                """;
        try (Connection connection = url.connect();
                var statement = connection.prepareStatement(sql)) {
            statement.setBoolean(1, url.schema().isPresent());
            ResultSet row = statement.executeQuery();
            row.next();
            if (row.getInt(1) < OLDEST_VERSION) {
                throw unsuitable(
                        url, "is PostgreSQL " + row.getInt(1) + ", and wotdir needs " + OLDEST_VERSION + " or later");
            }
            if (!row.getString(2).equals("UTF8")) {
                throw unsuitable(url, "has the encoding " + row.getString(2) + ", and wotdir needs UTF8");
            }
            if (!row.getBoolean(3)) {
                throw unsuitable(url, "does not let the user " + url.user() + " create tables");
            }
            // A pooler reports its own process id to the client, and not that of the backend.
            boolean pooler = connection.unwrap(PGConnection.class).getBackendPID() != row.getInt(4);
            return pooler && !url.options().containsKey("pgbouncer") ? url.with("pgbouncer", "true") : url;
        } catch (SQLException e) {
            if (cause(e).contains("unsupported startup parameter: search_path")) {
                throw unsuitable(
                        url,
                        "is behind a pooler that cannot pass a schema on; leave schema out of the URL, and run"
                                + " ALTER ROLE " + url.user() + " SET search_path = "
                                + url.schema().orElseThrow());
            }
            if (cause(e).contains("targetServerType")) {
                throw unsuitable(url, "has no host that is " + url.target().label() + ", as target_session_attrs asks");
            }
            throw unsuitable(url, "cannot be reached: " + cause(e));
        }
    }

    private static String cause(SQLException failure) {
        if (failure.getCause() instanceof UnknownHostException) {
            return "its host name is unknown";
        }
        Throwable informative = failure.getCause() instanceof SocketException socket ? socket : failure;
        return String.valueOf(informative.getMessage())
                .replaceFirst("^FATAL: ", "")
                .replaceFirst("(?s)(\\.$|\\.\\s|\\n).*", "");
    }

    private static CannotStart unsuitable(DatabaseUrl url, String why) {
        return new CannotStart("The database at " + url + " " + why + ".");
    }
}
