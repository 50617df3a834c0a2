package dev.wotdir.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.wotdir.store.embedded.EmbeddedPostgres;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.TestPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.stream.Stream;

/** One real PostgreSQL, a primary or a streaming standby. */
final class PostgresNode implements AutoCloseable {
    private final Path folder;
    private final EmbeddedPostgres postgres;

    PostgresNode(Path folder) {
        this.folder = folder;
        this.postgres = EmbeddedPostgres.start(folder);
    }

    DatabaseUrl url() {
        return postgres.url();
    }

    int port() {
        return url().hosts().get(0).port();
    }

    /** The URL of this database under other addresses. */
    String urlAt(String hosts, String options) {
        return "postgresql://%s:%s@%s/postgres?sslmode=disable&%s"
                .formatted(url().user(), url().password(), hosts, options);
    }

    String value(String sql) {
        return TestPostgres.query(url(), sql).get(0);
    }

    void set(String setting, String value) {
        TestPostgres.query(url(), "ALTER SYSTEM SET " + setting + " = '" + value + "'");
        value("SELECT pg_reload_conf()");
        await().until(() -> value("SHOW " + setting).equals(value));
    }

    /** Takes a base backup while this runs, and starts that as a standby that follows through a port. */
    PostgresNode standby(Path copy, int through) throws IOException, SQLException {
        set("wal_keep_size", "256MB");
        Files.createDirectories(copy);
        Command.run("cp", "-al", "" + folder.resolve("programs"), "" + folder.resolve("password"), "" + copy);
        Path cluster = copy.resolve("postgres");
        try (Connection session = url().connect();
                var statement = session.createStatement()) {
            statement.execute("SELECT pg_backup_start('standby', true)");
            // A file may go while it is being copied, which the replay of the log makes up for.
            Command.run("sh", "-c", "cp -R \"$0\" \"$1\" || true", "" + folder.resolve("postgres"), "" + cluster);
            var stopped = statement.executeQuery("SELECT labelfile FROM pg_backup_stop(false)");
            stopped.next();
            Files.writeString(cluster.resolve("backup_label"), stopped.getString(1));
        }
        Files.writeString(cluster.resolve("standby.signal"), "");
        Files.writeString(
                cluster.resolve("postgresql.auto.conf"), """
                primary_conninfo = 'host=127.0.0.1 port=%d user=%s password=%s'
                wal_retrieve_retry_interval = 200ms
                """.formatted(through, url().user(), url().password()));
        PostgresNode standby = new PostgresNode(copy);
        standby.awaitReplayOf(this);
        return standby;
    }

    void awaitReplayOf(PostgresNode primary) {
        String written = primary.value("SELECT pg_current_wal_flush_lsn()");
        await().atMost(Duration.ofMinutes(1))
                .until(() -> value("SELECT pg_last_wal_replay_lsn() >= '" + written + "'")
                        .equals("t"));
    }

    void promote() {
        assertThat(value("SELECT pg_promote()")).isEqualTo("t");
    }

    /** {@code kill -9} of all its processes. */
    void kill() throws IOException {
        String pid =
                Files.readAllLines(folder.resolve("postgres/postmaster.pid")).get(0);
        ProcessHandle postmaster = ProcessHandle.of(Long.parseLong(pid)).orElseThrow();
        Stream.concat(Stream.of(postmaster), postmaster.descendants()).toList().forEach(ProcessHandle::destroyForcibly);
        await().until(() -> postmaster.info().command().isEmpty());
    }

    void revive() {
        await().ignoreExceptions()
                .atMost(Duration.ofMinutes(1))
                .until(() -> postgres.restartIfStopped() && value("SELECT 1").equals("1"));
    }

    @Override
    public void close() {
        postgres.close();
    }
}
