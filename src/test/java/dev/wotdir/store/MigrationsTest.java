package dev.wotdir.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.TestPostgres;
import java.util.List;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;

/** Data that an earlier schema holds opens whole under the newest. */
class MigrationsTest {
    private static void migrate(DatabaseUrl url, String version) {
        Flyway.configure()
                .dataSource("jdbc:postgresql://" + url, url.user(), url.password())
                .locations("filesystem:migrations")
                .target(version)
                .repeatableSqlMigrationPrefix(version.equals("latest") ? "R" : "NONE") // they need the newest schema
                .load()
                .migrate();
    }

    @Test
    void thingsAndTheirEventsOutliveEveryMigration() {
        DatabaseUrl url = TestPostgres.freshDatabase();
        String everything = """
                SELECT concat_ws(' ', key, t.revision, owner, body, created, modified, expires, terms, data)
                FROM live_thing t JOIN digest USING (key) JOIN (SELECT revision, data FROM change) c ON c.revision = key
                """;
        migrate(url, "1");
        TestPostgres.query(url, """
                SELECT commit_writes('{CREATE}', '{urn:a}', '{NULL}', '{owner}', '{600000}', '{NULL}',
                    ARRAY['{"id":"urn:a","title":"A","registration":{}}'::bytea], '{42}', ARRAY['{}'], '{NULL}', '{NULL}')
                """);
        List<String> before = TestPostgres.query(url, everything);
        migrate(url, "latest");

        assertThat(TestPostgres.query(url, everything)).hasSize(1).isEqualTo(before);
    }
}
