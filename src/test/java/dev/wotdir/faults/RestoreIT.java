package dev.wotdir.faults;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Backups, and replicas whose memory no longer fits the database. */
class RestoreIT {
    private static final String TITLES = "SELECT ?title { ?thing dct:title ?title } ORDER BY ?title";

    private static final String BACK_TO_THE_FIRST_WRITE = """
            DELETE FROM thing WHERE key > 1; DELETE FROM lease WHERE key > 1; DELETE FROM digest WHERE key > 1;
            DELETE FROM change WHERE revision > 1; DELETE FROM history WHERE revision > 1;
            DELETE FROM head; INSERT INTO head TABLE saved""";

    @TempDir
    Path folder;

    @Test
    void aCopyOfTheStoppedDataFolderIsABackup() {
        Path data = folder.resolve("data");
        JsonNode kept;
        try (Wotdir server = Wotdir.in(data)) {
            kept = server.rest().get(server.rest().register(aLamp()));
        }
        Command.run("cp", "-R", "" + data, "" + folder.resolve("copy"));

        try (Wotdir server = new Wotdir(Map.of(), "--data-dir", "" + folder.resolve("copy"), "--restored")) {
            RestClient rest = server.rest();
            assertThat(rest.list("")).containsExactly(kept);
            rest.put(aLamp());
            assertProblem(rest.request().get("/events?last_event_id=2"), 410);
            assertThat(rest.revision()).isLessThan(1L << 53);
        }
    }

    @Test
    void aReplicaRebuildsItsMemoryWhenHistoryWasRewrittenOrTrimmed() {
        DatabaseUrl database = TestPostgres.freshDatabase();
        try (Wotdir watcher = Wotdir.on(database, Map.of());
                Wotdir writer = Wotdir.on(database, Map.of())) {
            String pid = "" + watcher.command().process().pid();
            writer.rest().put(aLamp("'title': 'A'"));
            TestPostgres.query(database, "CREATE TABLE saved AS TABLE head");
            String undone = writer.rest().register(aLamp("'title': 'Undone'"));
            assertThat(watcher.rest().select(TITLES)).containsExactly("A", "Undone");
            assertThat(watcher.rest().find(undone)).isPresent();

            // Unseen by the watcher, the database goes back and then reaches the same revision by another write.
            Command.run("sh", "-c", "kill -STOP " + pid);
            TestPostgres.query(database, BACK_TO_THE_FIRST_WRITE);
            String other = writer.rest().register(aLamp("'title': 'B'"));
            Command.run("sh", "-c", "kill -CONT " + pid);
            assertThat(watcher.rest().select(TITLES)).containsExactly("A", "B");
            assertThat(watcher.rest().find(undone)).isEmpty();
            assertThat(watcher.rest().find(other)).isPresent();

            Command.run("sh", "-c", "kill -STOP " + pid);
            writer.rest().delete(other);
            TestPostgres.query(database, "DELETE FROM change");
            Command.run("sh", "-c", "kill -CONT " + pid);
            assertThat(watcher.rest().select(TITLES)).containsExactly("A");
            assertThat(watcher.rest().find(other)).isEmpty();
        }
    }

    @Test
    void aReplicaForgetsWhatItWroteOrReadAfterTheMomentThatWasRestored() {
        DatabaseUrl database = TestPostgres.freshDatabase();
        try (Wotdir reader = Wotdir.on(database, Map.of());
                Wotdir writer = Wotdir.on(database, Map.of())) {
            String kept = writer.rest().register(aLamp());
            TestPostgres.query(database, "CREATE TABLE saved AS TABLE head");
            List.of(reader, writer)
                    .forEach(replica -> assertThat(replica.rest().ids("")).containsExactly(kept));
            String undone = writer.rest().register(aLamp());
            assertThat(reader.rest().find(undone)).isPresent();

            TestPostgres.query(database, BACK_TO_THE_FIRST_WRITE);

            assertThat(reader.rest().find(undone)).isEmpty();
            assertThat(writer.rest().find(undone)).isEmpty();
        }
    }
}
