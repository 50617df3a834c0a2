package dev.wotdir.store.postgres;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.SseClient;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A server on a schema that a later release has migrated, or that another program uses too. */
class LaterSchemaIT {
    private static final JsonNode MODEL =
            json("{'@context': 'https://www.w3.org/2022/wot/td/v1.1', '@type': 'tm:ThingModel'}");

    /** The new columns have names that the queries use for values of their own. */
    private static final String EXTEND_TABLE = """
            ALTER TABLE %s ADD IF NOT EXISTS namespace integer DEFAULT 7, ADD IF NOT EXISTS types integer DEFAULT 7,
                ADD IF NOT EXISTS bytes_before integer DEFAULT 7, ADD IF NOT EXISTS events integer DEFAULT 7
            """;

    @TempDir
    Path later;

    private final DatabaseUrl database = TestPostgres.freshDatabase();

    private void migrate(String file, String sql) throws IOException {
        Files.writeString(later.resolve(file), sql);
        Flyway.configure()
                .dataSource("jdbc:postgresql://" + database, database.user(), database.password())
                .locations("filesystem:migrations", "filesystem:" + later)
                .load()
                .migrate();
    }

    /** One table a migration: locking several in one transaction can deadlock with the running server. */
    private void extendEveryTable() throws IOException {
        int version = 800;
        for (String table : TestPostgres.query(
                database,
                "SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename NOT LIKE 'flyway%'")) {
            migrate("V" + version++ + "__extend_a_table.sql", EXTEND_TABLE.formatted(table));
        }
        assertThat(version).isGreaterThan(805);
        migrate("V900__add_a_table__needs_V3.sql", "CREATE TABLE later (id bigint)");
    }

    private static void useEveryTable(RestClient rest) {
        String id = rest.register(aLamp());
        String webhook = accepted(rest.sending(json("{'callbackURL': 'http://127.0.0.1:9'}"))
                        .post("/subscriptions"))
                .header("Location");
        rest.patch(id, json("{'title': 'Changed'}"));
        accepted(rest.sending(MODEL).put("/models/lamp"));
        for (String path : List.of(
                webhook,
                "/subscriptions",
                "/sources",
                "/models",
                "/models/lamp",
                "/models?q=lamp",
                "/models/lamp/versions",
                "/.well-known/wot",
                "/backup")) {
            assertThat(rest.request().get(path).statusCode()).as(path).isEqualTo(200);
        }
        assertThat(rest.ids("q=changed&sort_by=title")).containsExactly(id);
        assertThat(rest.select("SELECT ?thing { ?thing dct:title ?title }")).containsExactly(id);
        try (SseClient events = rest.events("/events/thing_updated?diff=true&last_event_id=0")) {
            assertThat(events.nextFor(id).data().path("title").asText()).isEqualTo("Changed");
        }
        assertThat(rest.history("id=" + id)).hasSize(2);
        accepted(rest.request().get(RestClient.path(id) + "?revision=" + (rest.revision() - 1)));
        accepted(rest.batch("?atomic=true", "{'op': 'renew', 'id': '" + id + "'}"));
        assertThat(rest.ids("find=chan&modifiedSince=2020-01-01")).containsExactly(id);
        accepted(rest.request().delete("/history?id=" + id));
        accepted(rest.request().delete(webhook));
        rest.delete(id);
    }

    private static String failedStart(DatabaseUrl url) {
        try (Wotdir server = Wotdir.on(url, Map.of())) {
            assertThat(server.command().exitCode()).isOne();
            assertThat(server.command().err().lines()).hasSize(1);
            return server.command().err();
        }
    }

    @Test
    void itGoesOnThroughALaterMigrationAndStartsAfterOneUnlessThatForbidsIt() throws IOException {
        Map<String, String> settings = Map.of("WOTDIR_OUTBOUND_ALLOW", "127.0.0.1:9");
        try (Wotdir running = Wotdir.on(database, settings)) {
            useEveryTable(running.rest());
            migrate("R__function.sql", "CREATE OR REPLACE FUNCTION later() RETURNS integer RETURN 1");
            extendEveryTable();
            useEveryTable(running.rest());
            assertThat(running.command().warningsAndErrors()).doesNotContain("ERROR", "WARN");
        }
        try (Wotdir rolledBack = Wotdir.on(database, settings)) {
            useEveryTable(rolledBack.rest());
            assertThat(rolledBack.command().warningsAndErrors()).doesNotContain("ERROR", "WARN");
        }

        migrate("V901__drop_a_table__needs_V900.sql", "DROP TABLE model CASCADE");
        assertThat(failedStart(database)).contains("V901 of a later wotdir");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void besideAnotherProgramsTablesItNeedsASchemaOfItsOwn(boolean alsoUsesFlyway) throws IOException {
        String table = "CREATE TABLE head (name text); INSERT INTO head VALUES ('theirs')";
        if (alsoUsesFlyway) {
            Files.writeString(later.resolve("V1__theirs.sql"), table);
            Files.writeString(later.resolve("V77__more.sql"), "CREATE TABLE more ()");
            Flyway.configure()
                    .dataSource("jdbc:postgresql://" + database, database.user(), database.password())
                    .locations("filesystem:" + later)
                    .load()
                    .migrate();
        } else {
            TestPostgres.query(database, table);
        }
        assertThat(failedStart(database)).contains("tables that are not wotdir's", "schema=");

        try (Wotdir server =
                Wotdir.on(database.with("schema", "things"), Map.of("WOTDIR_OUTBOUND_ALLOW", "127.0.0.1:9"))) {
            useEveryTable(server.rest());
        }
        assertThat(TestPostgres.query(database, "TABLE public.head")).containsExactly("theirs");
        assertThat(TestPostgres.query(database, "SELECT revision FROM things.head"))
                .containsExactly("3");
    }
}
