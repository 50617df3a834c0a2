package dev.wotdir.source;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.Concurrently;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.MockServer.Reply;
import dev.wotdir.testing.Node;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.Wotdir;
import dev.wotdir.uri.References;
import io.restassured.RestAssured;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Harvesting from real Things, from servers that misbehave, and among directories. */
class SourcesIT {
    private static final Map<String, String> LOOPBACK = Map.of("WOTDIR_OUTBOUND_ALLOW", "127.0.0.1/32");
    private static Wotdir server;
    private static Harvester harvester;

    @BeforeAll
    static void start() {
        server = Wotdir.empty(LOOPBACK);
        harvester = new Harvester(server.rest());
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @AfterEach
    void aDeletedSourceTakesItsThingsAlong() {
        harvester.clear();
    }

    @Test
    void aNodeWotThingANodeWotServersRootAndAWebThingsServerAreHarvested() {
        int nodeWot = Ports.free();
        int webThings = Ports.free();
        int listing = Ports.free();
        try (Command devices = Node.start("devices.js", "" + nodeWot, "" + webThings, "" + listing)) {
            devices.awaitOutput("(ready)");
            harvester.harvest("http://127.0.0.1:" + nodeWot + "/counter");
            harvester.harvest("http://localhost:" + webThings);
            harvester.harvest("http://127.0.0.1:" + listing);
            harvester.holds(List.of("counter", "Porch light", "Shed light", "pump", "valve"));

            JsonNode light = server.rest().get("urn:dev:Porch");
            String href = References.inThing(
                    light, light.at("/properties/on/forms/0/href").asText());
            assertThat(RestAssured.get(href).asString()).isEqualTo("{\"on\":true}");
        }
    }

    @Test
    void aRepeatedSourceIsRefusedAndItsUrlStaysOutOfTheDatabasesLog(@TempDir Path folder) throws IOException {
        try (Wotdir embedded = new Wotdir(LOOPBACK, "--data-dir", folder.toString())) {
            JsonNode source = Samples.json("{'url': 'http://127.0.0.1:" + Ports.free() + "/things?key=hidden'}");
            List<Integer> statuses = new CopyOnWriteArrayList<>();

            Concurrently.run(
                    8,
                    any -> statuses.add(
                            embedded.rest().sending(source).post("/sources").statusCode()));

            assertThat(statuses).containsOnly(201, 409).containsOnlyOnce(201);
            RestClient.assertProblem(embedded.rest().sending(source).post("/sources"), 409);
        }
        assertThat(folder.resolve("postgres.log")).content().isNotEmpty().doesNotContain("hidden");
    }

    @Test
    void aLinkLeadsToAnAnonymousThingThatKeepsItsIdAndGetsABase() {
        String td = Json.text(
                aLamp("'properties': {'on': {'forms': [{'href': 'on'}]}}").without("id"));
        String link = Json.text(aLamp("'@type': 'ThingLink', 'links': [{'rel': 'describedby', 'href': '/lamp/td'}]"));
        try (MockServer thing =
                new MockServer(request -> new Reply(200, request.path().equals("/link") ? link : td))) {
            harvester.harvest(thing.url() + "/link");
            harvester.holds(List.of("Lamp"));
            long revision = server.rest().revision();
            await().until(() -> thing.requests.size() > 5);

            assertThat(server.rest().revision()).isEqualTo(revision);
            assertThat(server.rest().list("").get(0).path("base").asText()).isEqualTo(thing.url() + "/lamp/td");
        }
    }

    @Test
    void aSourceThatIsAwayIsNamedOnce() {
        String address = "127.0.0.1:" + Ports.free();

        harvester.failsWith(harvester.harvest("http://" + address), address + " did not answer: Connection refused.");
    }

    @Test
    void whatLeavesAListLeavesHereButNotWhileItIsDown() {
        String kept = Json.text(aLamp("'title': 'Kept'"));
        AtomicReference<Reply> reply =
                new AtomicReference<>(new Reply(200, "[" + kept + "," + aLamp() + "]", "ETag", "\"1\""));
        try (MockServer list = new MockServer(request -> reply.get())) {
            String source = harvester.harvest(list.url() + "/all");
            harvester.holds(List.of("Kept", "Lamp"));
            await().until(() -> list.requests.stream()
                    .anyMatch(request -> request.header("If-None-Match").equals("\"1\"")));

            reply.set(new Reply(503, ""));
            harvester.failsWith(source, "503");
            reply.set(new Reply(200, "[" + kept + ", {\"title\": "));
            harvester.failsWith(source, "did not answer with");
            harvester.holds(List.of("Kept", "Lamp"));

            reply.set(new Reply(200, "[" + kept + "]"));
            harvester.holds(List.of("Kept"));
        }
    }

    @Test
    void aListIsReadToItsLastPageEvenIfThatLeadsBack() {
        String first = "[" + aLamp("'title': 'First'") + "]";
        AtomicReference<Reply> second = new AtomicReference<>(new Reply(200, "[" + aLamp() + "]"));
        try (MockServer list = new MockServer(request ->
                request.path().equals("/1") ? new Reply(200, first, "Link", "</2>; rel=next") : second.get())) {
            harvester.harvest(list.url() + "/1");
            harvester.holds(List.of("First", "Lamp"));

            second.set(new Reply(200, "[" + aLamp("'title': 'Last'") + "]", "Link", "</1>; rel=next"));
            harvester.holds(List.of("First", "Last"));
        }
    }

    @Test
    void aSourceLeavesAThingOfSomeoneElseAlone() {
        ObjectNode td = aLamp();
        String id = server.rest().register(td);
        try (MockServer thing = new MockServer(request -> new Reply(200, Json.text(td.put("title", "Forged"))))) {
            harvester.failsWith(harvester.harvest(thing.url() + "/td"), "was not taken");
            harvester.holds(List.of("Lamp"));
        }
        server.rest().delete(id);
    }

    @Test
    void aSourceObeysTheOutboundRuleAndNeedsAnHttpUrl() {
        Map.of(
                        "{'url': 'http://127.0.0.2:1/'}",
                        403,
                        "{'url': 'file:///td.json'}",
                        400,
                        "{'url': 'http://127.0.0.1:1', 'interval': 0}",
                        400)
                .forEach((request, status) ->
                        assertProblem(server.rest().sending(json(request)).post("/sources"), status));
    }

    @Test
    void aRingOfThreeConvergesFallsSilentAndPassesADeletionOn() {
        try (Wotdir second = Wotdir.empty(LOOPBACK);
                Wotdir third = Wotdir.empty(LOOPBACK)) {
            List<Wotdir> ring = List.of(server, second, third);
            List<String> ids = new ArrayList<>();
            for (int n = 0; n < 3; n++) {
                ids.add(ring.get(n).rest().register(aLamp("'title': 'T" + n + "', 'registration': {'ttl': 600}")));
                new Harvester(ring.get(n).rest()).harvest(ring.get((n + 1) % 3).url());
            }
            ring.forEach(each -> new Harvester(each.rest()).holds(List.of("T0", "T1", "T2")));
            server.rest().patch(ids.get(0), json("{'title': 'New'}"));
            ring.forEach(each -> new Harvester(each.rest()).holds(List.of("New", "T1", "T2")));

            JsonNode farthest = second.rest().get(ids.get(0)).path("registration");
            assertThat(farthest.path("via")).hasSize(2);
            assertThat(farthest.has("expires")).isFalse();
            await().during(Duration.ofSeconds(3))
                    .until(() -> second.rest().revision() == 4 && third.rest().revision() == 4);

            server.rest().delete(ids.get(0));
            ring.forEach(each -> new Harvester(each.rest()).holds(List.of("T1", "T2")));
        }
    }

    @Test
    void aDirectoryIsHarvestedByItsDidAndByCoap() {
        int coap = Ports.free();
        try (Wotdir other = Wotdir.empty(Map.of("WOTDIR_PORT", "" + Ports.free()), "--coap-port", "" + coap)) {
            String id = other.rest().register(aLamp("'description': '" + "several blocks ".repeat(200) + "'"));
            String did = body(other.rest().request().get("/.well-known/did.json"))
                    .path("id")
                    .asText();
            for (String url : List.of(did, "coap://127.0.0.1:" + coap, "coap://127.0.0.1:" + coap + "/things/" + id)) {
                harvester.succeeds(harvester.harvest(url));
                harvester.holds(List.of("Lamp"));
                harvester.clear();
            }
        }
    }

    @Test
    void aBareAddressKeepsItsThingThroughErrorsAndOddAnswersUntilItIsGone() {
        ObjectNode td = aLamp();
        AtomicReference<Reply> reply = new AtomicReference<>(new Reply(200, Json.text(td), "ETag", "\"1\""));
        try (MockServer thing = new MockServer(request -> request.path().equals("/.well-known/wot")
                ? reply.get()
                : new Reply(request.header("If-None-Match").isEmpty() ? 404 : 304, ""))) {
            String source = harvester.harvest(thing.url());
            harvester.holds(List.of("Lamp"));
            reply.set(new Reply(200, Json.text(td.put("title", "New"))));
            harvester.holds(List.of("New"));

            reply.set(new Reply(503, ""));
            harvester.failsWith(source, "503");
            reply.set(new Reply(200, "{\"status\": \"starting\"}"));
            harvester.failsWith(source, "no TD");
            harvester.holds(List.of("New"));

            reply.set(new Reply(410, ""));
            harvester.holds(List.of());
        }
    }
}
