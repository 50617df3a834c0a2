package dev.wotdir.directory.history;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.RestClient.path;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.json.MergePatch;
import dev.wotdir.testing.RandomJson;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.SseClient;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.Response;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Seeded writes of random documents. {@code -Dhistory.seed} tries others. */
@QuarkusTest
class HistoryPropertyTest {
    private static final long SEED = Long.getLong("history.seed", 1);

    private final RestClient rest = new RestClient();
    private final Random random = new Random(SEED);
    private final RandomJson documents = new RandomJson(random);

    /** What a client read after a change; empty after a deletion. */
    private record Seen(String id, long revision, Instant time, Optional<String> text) {}

    private Optional<String> read(String id, String query) {
        Response response = rest.request().get(path(id) + query);
        return response.statusCode() == 404
                ? Optional.empty()
                : Optional.of(new String(accepted(response).asByteArray(), UTF_8));
    }

    /** The members come in any order, with the registration among them. */
    private ObjectNode aTd(String id, boolean withNulls) {
        ObjectNode td = aLamp().put("id", id).setAll(documents.object(3));
        td.set(
                "registration",
                json(documents.pick(List.of("{}", "{'ttl': 3600.5}", "{'expires': '2999-01-01T01:00:00+01:00'}"))));
        List<String> names =
                new ArrayList<>(td.propertyStream().map(Map.Entry::getKey).toList());
        Collections.shuffle(names, random);
        ObjectNode shuffled = Json.object();
        names.forEach(name -> shuffled.set(name, td.get(name)));
        return withNulls ? shuffled : (ObjectNode) RandomJson.withoutNulls(shuffled);
    }

    @Test
    void everyVersionThatWasReadComesBackByteForByte() {
        List<String> ids = Stream.generate(Samples::newId).limit(4).toList();
        Map<String, Seen> latest = new HashMap<>();
        List<Seen> seen = new ArrayList<>();
        for (int step = 0; step < 150; step++) {
            String id = documents.pick(ids);
            Seen before = latest.get(id);
            switch (before == null || before.text().isEmpty() ? 0 : random.nextInt(8)) {
                case 0, 1, 2 -> rest.put(aTd(id, true));
                case 3, 4 -> rest.patch(id, documents.object(3));
                case 5, 6 -> rest.patch(id, Json.object());
                default -> rest.delete(id);
            }
            JsonNode entry =
                    body(rest.request().get("/history?limit=1&id=" + id)).get(0);
            Seen now = new Seen(
                    id,
                    entry.path("revision").asLong(),
                    Instant.parse(entry.path("time").asText()),
                    read(id, ""));
            if (before == null || now.revision() != before.revision()) {
                latest.put(id, now);
                seen.add(now);
            }
        }

        assertThat(seen)
                .anyMatch(version -> version.text().orElse("").contains(":null"))
                .anyMatch(version -> version.text().isEmpty());
        Map<String, Optional<String>> previous = new HashMap<>();
        for (Seen version : seen) {
            String id = version.id();
            String place = "seed " + SEED + ", " + version;
            Optional<String> before = previous.getOrDefault(id, Optional.empty());
            assertThat(read(id, "?revision=" + version.revision())).as(place).isEqualTo(version.text());
            assertThat(read(id, "?at=" + version.time())).as(place).isEqualTo(version.text());
            assertThat(read(id, "?revision=" + (version.revision() - 1)))
                    .as(place)
                    .isEqualTo(before);
            assertThat(read(id, "?at=" + version.time().minusNanos(1000)))
                    .as(place)
                    .isEqualTo(before);
            previous.put(id, version.text());
        }
    }

    @Test
    void afterAnErasureAReplayLeadsFromAnyVersionToTheCurrentOneAndShowsNoOther() {
        for (int round = 0; round < 12; round++) {
            String id = Samples.newId();
            Map<Long, ObjectNode> versions = new LinkedHashMap<>(Map.of(rest.revision(), Json.object()));
            for (int step = 0; step < 6; step++) {
                rest.put(aTd(id, false).put("title", step < 5 ? "secret " + step : "current"));
                versions.put(rest.revision(), (ObjectNode) rest.get(id));
            }
            accepted(rest.request().delete("/history?id=" + id));

            JsonNode current = rest.get(id);
            List<Long> starts = List.copyOf(versions.keySet());
            for (int from = 0; from < 6; from++) {
                ObjectNode copy = versions.get(starts.get(from)).deepCopy();
                try (SseClient events = rest.events("/events?diff=true&last_event_id=" + starts.get(from))) {
                    for (int missed = from; missed < 6; missed++) {
                        SseClient.Event event = events.nextFor(id);
                        assertThat(event.name()).isEqualTo(missed == 0 ? "thing_created" : "thing_updated");
                        assertThat(Json.text(event.data())).doesNotContain("secret");
                        MergePatch.apply(copy, (ObjectNode) event.data());
                    }
                }
                assertThat(copy)
                        .as("seed %d, round %d, from version %d", SEED, round, from)
                        .isEqualTo(current);
            }
        }
    }
}
