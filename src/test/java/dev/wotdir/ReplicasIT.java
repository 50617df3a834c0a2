package dev.wotdir;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.Concurrently;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.SseClient;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Two servers on one database. */
class ReplicasIT {
    @Test
    void replicasThatStartTogetherLoseNoPatchAndTellOneStory() {
        DatabaseUrl database = TestPostgres.freshDatabase();
        try (Wotdir one = Wotdir.on(database, Map.of());
                Wotdir two = Wotdir.on(database, Map.of());
                SseClient events = two.rest().events("/events")) {
            List<RestClient> replicas = List.of(one.rest(), two.rest());
            String id = one.rest().register(aLamp("'marks': {}"));
            Concurrently.run(48, n -> replicas.get(n % 2).patch(id, json("{'marks': {'" + n + "': true}}")));

            assertThat(replicas)
                    .allSatisfy(
                            replica -> assertThat(replica.get(id).path("marks")).hasSize(48));
            assertThat(Stream.generate(() -> events.next().revision()).limit(49))
                    .containsExactlyElementsOf(
                            LongStream.rangeClosed(1, 49).boxed().toList());
        }
    }

    @Test
    void aReplicaThatIsRegisteringNewThingsStillFindsThoseOfTheOther() {
        DatabaseUrl database = TestPostgres.freshDatabase();
        try (Wotdir one = Wotdir.on(database, Map.of());
                Wotdir two = Wotdir.on(database, Map.of())) {
            ObjectNode replaced = aLamp();
            ObjectNode taken = aLamp();
            String deleted = two.rest().register(aLamp());
            String id = two.rest().register(replaced);
            two.rest().put(taken);

            one.rest().put(aLamp());
            one.rest()
                    .sending(replaced.put("title", "New"))
                    .put(RestClient.path(id))
                    .then()
                    .statusCode(204);
            one.rest().put(aLamp());
            one.rest().sending(taken).post("/things").then().statusCode(409);
            one.rest().put(aLamp());
            one.rest().delete(deleted);

            assertThat(two.rest().get(id).path("title").asText()).isEqualTo("New");
            assertThat(two.rest().find(deleted)).isEmpty();
            assertThat(two.rest().revision()).isEqualTo(8);
        }
    }
}
