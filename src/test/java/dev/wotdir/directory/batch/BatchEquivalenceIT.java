package dev.wotdir.directory.batch;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.RestClient.path;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static dev.wotdir.testing.Samples.putOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.SseClient;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.Wotdir;
import io.restassured.response.Response;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * A batch gives the same answers, Things, events and history as its requests sent one by one. {@code -Dbatch.seed} and
 * {@code -Dbatch.rounds} try more.
 */
class BatchEquivalenceIT {
    private static final long SEED = Long.getLong("batch.seed", 1);
    private static final int ROUNDS = Integer.getInteger("batch.rounds", 2);

    private final TestIssuer issuer = new TestIssuer();
    private final Wotdir server = Wotdir.empty(Map.of("WOTDIR_AUTH_ISSUER", issuer.url(), "WOTDIR_RATE_LIMIT", "0"));
    private final RestClient admin = server.rest().as(issuer.token("boss", "things:admin"));
    private int runs;

    @AfterEach
    void stop() {
        server.close();
        issuer.close();
        assertThat(server.command().err()).doesNotContain("ERROR");
    }

    @Test
    void aBatchIsItsRequestsOneAfterAnother() {
        Set<Integer> statuses = new HashSet<>();
        for (int round = 0; round < ROUNDS; round++) {
            String place = "seed " + (SEED + round);
            RandomOperations random = new RandomOperations(SEED + round);
            Run singly = new Run();
            List<ObjectNode> operations = new ArrayList<>();
            List<JsonNode> answers = new ArrayList<>();
            while (operations.size() < 280) {
                operations.add(random.next(singly::revisionOf));
                answers.add(singly.single(operations.get(operations.size() - 1)));
            }
            answers.forEach(answer -> statuses.add(answer.path("status").asInt()));
            List<String> expected = singly.outcome(answers);

            Run batch = new Run();
            assertThat(batch.outcome(batch.batch("", operations))).as(place).isEqualTo(expected);

            List<Integer> done = IntStream.range(0, answers.size())
                    .filter(i -> !answers.get(i).has("detail"))
                    .boxed()
                    .toList();
            expected = singly.outcome(done.stream().map(answers::get).toList());
            Run atomic = new Run();
            assertThat(atomic.outcome(atomic.batch(
                            "?atomic=true", done.stream().map(operations::get).toList())))
                    .as(place + ", atomic")
                    .isEqualTo(expected);

            assertEachRefusalUndoesAnAtomicBatch(operations, answers, done, place);
        }
        assertThat(statuses).containsExactlyInAnyOrder(201, 204, 400, 403, 404, 409, 412);
    }

    private void assertEachRefusalUndoesAnAtomicBatch(
            List<ObjectNode> operations, List<JsonNode> answers, List<Integer> done, String place) {
        Run run = new Run();
        List<ObjectNode> before = new ArrayList<>();
        for (int i = 0; i < 80; i++) {
            if (done.contains(i)) {
                before.add(operations.get(i));
                continue;
            }
            List<ObjectNode> sent = new ArrayList<>(before);
            sent.add(operations.get(i));
            sent.add(putOf(aLamp()));
            Response refused = run.send("?atomic=true", sent);

            // A revision that the batch itself makes is known only at the commit, so an invalid patch is found first.
            int status = answers.get(i).path("status").asInt();
            boolean twoReasons =
                    status == 412 && operations.get(i).path("patch").has("security");
            assertThat(refused.statusCode())
                    .as(place + ", " + operations.get(i))
                    .isIn(status, twoReasons ? 400 : status);
            assertThat(body(refused).path("index").asInt(-1)).as(place).isEqualTo(before.size());
            assertThat(admin.revision()).as(place).isEqualTo(run.start);
        }
    }

    /** One caller's writes, to ids and a namespace of their own. Thing 0 is someone else's, and Thing 1 is hidden. */
    private final class Run {
        final String name = "run" + (100 + runs++);
        final RestClient caller = admin.as(
                issuer.token("ada", "things:read things:write", List.of("default", name + "-small", name + "-unmade")));
        final long start;
        private List<String> state;

        Run() {
            accepted(admin.sending(json("{'maxThings': 2}")).put("/namespaces/" + name + "-small"));
            admin.put(aLamp().put("id", "urn:" + name + ":0"));
            admin.in(admin.putNamespace("other")).put(aLamp().put("id", "urn:" + name + ":1"));
            start = admin.revision();
        }

        long revisionOf(String id) {
            String tag = admin.request().get(path(id.replace("RUN", name))).header("ETag");
            return tag == null ? 0 : revisionIn(tag) - start;
        }

        private static long revisionIn(String tag) {
            return Long.parseLong(tag.substring(1, tag.indexOf('.')));
        }

        private ObjectNode own(JsonNode operation) {
            ObjectNode own = (ObjectNode) Json.parse(Json.text(operation).replace("RUN", name), 100);
            return own.has("ifRevision")
                    ? own.put("ifRevision", start + own.path("ifRevision").asLong())
                    : own;
        }

        Response send(String query, List<ObjectNode> operations) {
            return caller.batch(query, operations.stream().map(this::own).toArray());
        }

        List<JsonNode> batch(String query, List<ObjectNode> operations) {
            List<JsonNode> entries = Json.oneOrMany(body(accepted(send(query, operations))));
            for (int i = 0; i < entries.size(); i++) {
                if (entries.get(i).has("detail")) {
                    assertThat(((ObjectNode) entries.get(i)).remove("index").asInt())
                            .isEqualTo(i);
                }
            }
            return entries;
        }

        /** The answer of the single request, in the form of a batch's entry. */
        JsonNode single(ObjectNode template) {
            ObjectNode operation = own(template);
            String op = operation.path("op").asText();
            String id = operation.path("id").asText(operation.at("/td/id").asText());
            RestClient client = operation.has("namespace")
                    ? caller.in(operation.path("namespace").asText())
                    : caller;
            var request = op.equals("delete")
                    ? client.request()
                    : client.sending(
                            op.equals("renew") ? Json.object() : operation.path(op.equals("put") ? "td" : "patch"));
            if (operation.has("ifRevision")) {
                request.header("If-Match", "\"" + operation.path("ifRevision") + "\"");
            }
            Response response = id.isEmpty()
                    ? request.post("/things")
                    : request.request(op.equals("renew") ? "PATCH" : op.toUpperCase(Locale.ROOT), path(id));
            if (response.statusCode() >= 400) {
                return body(response);
            }
            return Json.object()
                    .put("status", response.statusCode())
                    .put("id", id.isEmpty() ? response.header("Location") : id)
                    .put("revision", op.equals("delete") ? admin.revision() : revisionIn(response.header("ETag")));
        }

        /** Some answers, and all that the run has left behind, as texts in which two runs do not differ. */
        List<String> outcome(List<JsonNode> answers) {
            if (state == null) {
                state = state().map(this::comparable).toList();
            }
            return Stream.concat(answers.stream().map(Json::text).map(this::comparable), state.stream())
                    .toList();
        }

        private Stream<String> state() {
            List<JsonNode> history = admin.history("limit=1000&since="
                    + admin.history("id=urn:" + name + ":1").get(0).path("time").asText());
            Stream<String> things = IntStream.range(0, 6).mapToObj(n -> {
                Response thing = admin.request().get(path("urn:" + name + ":" + n));
                return thing.header("Wotdir-Namespace") + " " + thing.asString();
            });
            Stream<String> versions = history.stream()
                    .filter(entry -> entry.path("revision").asLong() > start)
                    .map(entry -> entry + " "
                            + admin.request()
                                    .get(path(Samples.id(entry)) + "?revision=" + entry.path("revision"))
                                    .asString());
            try (SseClient stream = admin.events("/events?diff=true&last_event_id=" + start)) {
                List<String> events = Stream.generate(stream::next)
                        .limit(admin.revision() - start)
                        .map(event -> event.name() + " revision " + event.id() + " " + event.data())
                        .toList();
                return Stream.of(things, versions, events.stream()).flatMap(texts -> texts);
            }
        }

        private String comparable(String text) {
            return Pattern.compile("(?<=revision\":|revision )\\d+")
                    .matcher(text)
                    .replaceAll(revision -> "" + (Long.parseLong(revision.group()) - start))
                    .replace(name, "RUN")
                    .replaceAll("urn:uuid:[-0-9a-f]{36}", "ANONYMOUS")
                    .replaceAll("\"20[-\\dT:.]{21}Z\"", "TIME");
        }
    }
}
