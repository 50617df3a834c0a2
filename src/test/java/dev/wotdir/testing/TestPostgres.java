package dev.wotdir.testing;

import static org.awaitility.Awaitility.await;

import dev.wotdir.store.embedded.EmbeddedPostgres;
import dev.wotdir.store.postgres.DatabaseUrl;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** One real PostgreSQL for a whole test run, with a fresh database for whoever asks. */
public final class TestPostgres {
    private static EmbeddedPostgres server;

    private TestPostgres() {}

    public static synchronized DatabaseUrl freshDatabase() {
        try {
            if (server == null) {
                server = EmbeddedPostgres.start(Files.createTempDirectory(Path.of("target"), "postgres"));
                Runtime.getRuntime().addShutdownHook(new Thread(server::close));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        DatabaseUrl url = server.url();
        String name = "test" + UUID.randomUUID().toString().replace("-", "");
        query(url, "CREATE DATABASE " + name);
        return new DatabaseUrl(url.hosts(), name, url.user(), url.password(), url.options());
    }

    /** The first column of each row, if the statement has any. */
    public static List<String> query(DatabaseUrl url, String sql) {
        try (Connection connection = url.connect();
                var statement = connection.createStatement()) {
            List<String> values = new ArrayList<>();
            if (statement.execute(sql)) {
                for (ResultSet rows = statement.getResultSet(); rows.next(); ) {
                    values.add(rows.getString(1));
                }
            }
            return values;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Waits until every Thing that has expired is swept. */
    public static void awaitSweeps(DatabaseUrl url) {
        await().pollDelay(Duration.ZERO)
                .until(() ->
                        query(url, "SELECT 1 FROM lease WHERE expires <= now()").isEmpty());
    }
}
