package dev.wotdir.api.rest;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.json.MergePatch;
import dev.wotdir.testing.Concurrently;
import dev.wotdir.testing.EmptyDirectory;
import dev.wotdir.testing.RandomJson;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.SseClient;
import dev.wotdir.testing.SseClient.Event;
import io.quarkus.test.junit.QuarkusTest;
import io.quarkus.test.junit.TestProfile;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
@TestProfile(EmptyDirectory.class)
class EventsTest {
    private final RestClient rest = new RestClient();

    @BeforeEach
    void startEmpty() {
        rest.ids("").forEach(rest::delete);
    }

    /** Creates, changes and deletes a Thing. */
    private String lifecycle(String members, String patch) {
        String id = rest.register(aLamp(members));
        rest.patch(id, json(patch));
        rest.delete(id);
        return id;
    }

    @Test
    void eachChangeIsAnEventWithTheNextRevision() {
        long revision = rest.revision();
        try (SseClient events = rest.events("/events")) {
            String id = lifecycle("", "{'title': 'New'}");
            JsonNode data = json("{'id': '" + id + "'}");

            assertThat(Stream.generate(events::next).limit(3))
                    .containsExactly(
                            new Event("thing_created", String.valueOf(revision + 1), data),
                            new Event("thing_updated", String.valueOf(revision + 2), data),
                            new Event("thing_deleted", String.valueOf(revision + 3), data));
        }
    }

    @Test
    void aReplayHasTheDataAsItWasThenAndGoesOnLive() {
        long revision = rest.revision();
        String id = rest.register(aLamp("'description': 'old'"));
        JsonNode created = rest.get(id);
        rest.patch(id, json("{'title': 'New', 'description': null}"));

        try (SseClient events = rest.events("/events?diff=true&last_event_id=0", "Last-Event-ID", "" + revision)) {
            assertThat(Json.text(events.next().data())).isEqualTo(Json.text(created));
            assertThat(((ObjectNode) events.next().data()).<JsonNode>without("registration"))
                    .isEqualTo(json("{'id': '" + id + "', 'title': 'New', 'description': null}"));
            rest.delete(id);
            assertThat(events.next().data()).isEqualTo(json("{'id': '" + id + "'}"));
        }
    }

    @Test
    void applyingADiffToTheOldTdGivesTheNewOne() {
        RandomJson random = new RandomJson(new Random(4));
        List<String> registrations = List.of(
                "{}",
                "{'ttl': 600}",
                "{'ttl': 900, 'note': 1}",
                "{'expires': '2998-01-01T00:00:00Z'}",
                "{'expires': '2999-01-01T00:00:00Z'}");
        String id = rest.register(aLamp());
        try (SseClient events = rest.events("/events/thing_updated?diff=true")) {
            for (int round = 0; round < 100; round++) {
                ObjectNode before = (ObjectNode) rest.get(id);
                ObjectNode change =
                        random.object(3).put("round", round).set("registration", json(random.pick(registrations)));
                if (round % 2 == 0) {
                    rest.patch(id, change);
                } else {
                    rest.put(aLamp().put("id", id).setAll(change));
                }

                ObjectNode diff = (ObjectNode) events.nextFor(id).data();
                assertThat(RandomJson.withoutNulls(MergePatch.apply(before, diff)))
                        .isEqualTo(RandomJson.withoutNulls(rest.get(id)));
            }
        }
    }

    @Test
    void concurrentWritesGetGaplessRevisions() {
        long revision = rest.revision();
        try (SseClient events = rest.events("/events")) {
            Concurrently.run(20, n -> lifecycle("", "{'title': 'New'}"));

            assertThat(Stream.generate(events::next).limit(60).map(Event::revision))
                    .containsExactlyElementsOf(LongStream.rangeClosed(revision + 1, revision + 60)
                            .boxed()
                            .toList());
        }
    }

    @Test
    void filtersKeepOneKindOneThingOrOneType() {
        String replay = "last_event_id=" + rest.revision();
        String first = lifecycle("'@type': 'ex:Old'", "{'@type': ['ex:New']}");
        String second = lifecycle("'@type': ['ex:Old', 'ex:New']", "{'title': 'New'}");

        assertThat(firstEvents("/events/thing_deleted?" + replay, 2))
                .containsExactly("thing_deleted " + first, "thing_deleted " + second);
        assertThat(firstEvents("/events?id=" + second + "&" + replay, 1)).containsExactly("thing_created " + second);
        assertThat(firstEvents("/events?type=ex:Old&" + replay, 3))
                .containsExactly("thing_created " + first, "thing_updated " + first, "thing_created " + second);
        assertThat(firstEvents("/events?type=ex:New&" + replay, 2))
                .containsExactly("thing_updated " + first, "thing_deleted " + first);
        assertThat(firstEvents("/events?unnamed=true&" + replay, 1)).containsExactly(" " + first);
    }

    private List<String> firstEvents(String path, int count) {
        try (SseClient events = rest.events(path)) {
            return Stream.generate(events::next)
                    .limit(count)
                    .map(event -> event.name() + " " + event.thingId())
                    .toList();
        }
    }

    @Test
    void aQuietStreamLearnsWhereToResume() {
        long revision = rest.revision();
        try (SseClient events = rest.events("/events/thing_deleted")) {
            assertThat(events.block()).contains(new Event("", "" + revision, MissingNode.getInstance()));
            rest.put(aLamp());
            assertThat(events.block()).contains(new Event("", "" + (revision + 1), MissingNode.getInstance()));
        }
    }

    @Test
    void aSubscriberThatStopsReadingDelaysNoOneAndMissesNothing() {
        try (SseClient stalled = rest.events("/events?diff=true");
                SseClient eager = rest.events("/events")) {
            // Several times what the sockets and the feed's memory hold.
            List<String> ids = new ArrayList<>();
            for (int i = 0; i < 40; i++) {
                ids.add(rest.register(aLamp().put("description", "x".repeat(1_000_000))));
                assertThat(eager.next().thingId()).isEqualTo(ids.get(i));
            }
            ids.forEach(rest::delete);

            assertThat(Stream.generate(stalled::next).limit(40).map(Event::thingId))
                    .containsExactlyElementsOf(ids);
        }
    }

    @Test
    void badRequestsAreRefusedBeforeTheStreamBegins() {
        assertThat(assertProblem(
                        rest.request()
                                .header("Last-Event-ID", rest.revision() + 1000)
                                .get("/events"),
                        400))
                .contains("ahead");
        assertProblem(rest.request().header("Last-Event-ID", "abc").get("/events"), 400);
        assertProblem(rest.request().get("/events/thing_exploded"), 400);
        assertProblem(rest.request().get("/events?diff=yes"), 400);
    }
}
