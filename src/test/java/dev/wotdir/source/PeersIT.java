package dev.wotdir.source;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.MockServer.Reply;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.Wotdir;
import dev.wotdir.uri.References;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Harvesting other people's directories and gateways, and the ways in which a source can name its Things. */
class PeersIT {
    private static Wotdir server;
    private static Harvester harvester;

    @BeforeAll
    static void start() {
        server = Wotdir.empty(Map.of("WOTDIR_OUTBOUND_ALLOW", "127.0.0.1/32"));
        harvester = new Harvester(server.rest());
    }

    @AfterAll
    static void stop() {
        server.close();
        assertThat(server.command().err()).doesNotContain("SECRET", "ERROR");
    }

    @AfterEach
    void clear() {
        harvester.clear();
    }

    private static List<ObjectNode> lamps(int count) {
        return IntStream.range(0, count)
                .mapToObj(n -> aLamp("'title': 'L" + n + "'"))
                .collect(Collectors.toCollection(CopyOnWriteArrayList::new));
    }

    /** All arrive, and the last goes when it leaves the peer. */
    private static void keepsInStep(String url, String members, List<ObjectNode> tds) {
        Supplier<List<String>> titles =
                () -> tds.stream().map(td -> td.path("title").asText()).toList();
        harvester.succeeds(harvester.harvest(url, members));
        harvester.holds(titles.get());
        tds.remove(tds.size() - 1);
        harvester.holds(titles.get());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "/.well-known/wot", "/api/things?limit=100"})
    void wotHive(String path) {
        List<ObjectNode> tds = lamps(205);
        try (MockServer hive = Peers.hive(tds)) {
            keepsInStep(hive.url() + path, "{}", tds);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "/things?limit=20", "/things?limit=200"})
    void tinyIot(String path) {
        List<ObjectNode> tds = lamps(30);
        try (MockServer tinyIot = Peers.tinyIot(tds)) {
            keepsInStep(tinyIot.url() + path, "{}", tds);
        }
    }

    @Test
    void zion() {
        List<ObjectNode> tds = lamps(3);
        try (MockServer zion = Peers.zion(tds)) {
            keepsInStep(zion.url(), "{}", tds);
        }
    }

    @ParameterizedTest
    @CsvSource({"'', 30", "/api/2/things, 30", "/api/2/things/org.example:first, 1"})
    void eclipseDitto(String path, int count) {
        List<ObjectNode> tds = lamps(30);
        try (MockServer ditto = Peers.ditto(tds)) {
            harvester.succeeds(harvester.harvest(
                    ditto.url() + path, "{'auth': {'basic': {'user': 'ditto', 'password': 'ditto'}}}"));

            assertThat(server.rest().ids(""))
                    .containsExactlyInAnyOrderElementsOf(
                            tds.stream().limit(count).map(Samples::id).toList());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aWebThingsGatewayNeedsItsToken(int version) {
        try (MockServer gateway = Peers.gateway(version, "SECRET")) {
            harvester.failsWith(harvester.harvest(gateway.url() + "/things"), "401: the source needs auth");
            harvester.failsWith(
                    harvester.harvest(gateway.url() + "/", "{'auth': {'bearer': 'wrong'}}"), "401: it does not accept");
            harvester.clear();
            for (String source : List.of(gateway.url(), gateway.url() + "/things?jwt=SECRET")) {
                harvester.succeeds(
                        harvester.harvest(source, source.contains("jwt") ? "{}" : "{'auth': {'bearer': 'SECRET'}}"));
                JsonNode plug = server.rest().get(gateway.url() + "/things/plug");

                assertThat(References.inThing(
                                plug, plug.at("/properties/on/forms/0/href").asText()))
                        .isEqualTo(gateway.url() + "/things/plug/properties/on");
                harvester.clear();
            }
        }
    }

    @Test
    void theQueryOfASourceIsInNoTdAndNoError() {
        String td = Json.text(
                aLamp("'properties': {'on': {'forms': [{'href': 'on'}]}}").without("id"));
        String directory = Json.text(aLamp("'@type': 'ThingDirectory'").without("id"));
        try (MockServer thing = new MockServer(request -> switch (request.path().replaceFirst("\\?.*", "")) {
            case "/td" -> new Reply(200, td);
            case "/directory" -> new Reply(200, directory);
            case "/things" -> new Reply(200, "[" + aLamp("'id': 'urn:listed'") + "]");
            default -> new Reply(200, "[7]");
        })) {
            harvester.harvest(thing.url() + "/td?jwt=SECRET");
            harvester.harvest(thing.url() + "/directory?jwt=SECRET");
            String broken = harvester.harvest(thing.url() + "/broken?jwt=SECRET");
            harvester.failsWith(broken, "did not answer with a TD");
            harvester.holds(List.of("Lamp", "Lamp"));

            assertThat(server.rest().list("").toString())
                    .contains("\"base\":\"" + thing.url() + "/td\"")
                    .doesNotContain("SECRET");
            assertThat(harvester.state(broken).path("lastError").asText()).doesNotContain("SECRET");
        }
    }

    @Test
    void aLinkAndADirectoryMayBeTypedWithTheirFullIris() {
        String ontology = "'@type': 'https://www.w3.org/2022/wot/discovery-ontology#";
        Map<String, String> documents = Map.of(
                "/link",
                        Json.text(aLamp(
                                ontology + "ThingLink', 'links': [{'rel': 'describedby', 'href': '/directory'}]")),
                "/directory", Json.text(aLamp(ontology + "ThingDirectory'")),
                "/things?limit=200", "[" + aLamp("'title': 'Listed'") + "]");
        try (MockServer peer = new MockServer(request -> new Reply(200, documents.get(request.path())))) {
            harvester.harvest(peer.url() + "/link");
            harvester.holds(List.of("Listed"));
        }
    }

    @Test
    void ofAListOfAddressesOneThatFailsStopsNoOtherAndDeletesNothing() {
        Map<String, Reply> replies = new ConcurrentHashMap<>(Map.of(
                "/", new Reply(200, "[\"a\", \"/again\", \"b\"]"),
                "/a", new Reply(200, Json.text(aLamp("'title': 'A', 'id': 'urn:a'"))),
                "/again", new Reply(200, Json.text(aLamp("'title': 'Again', 'id': 'urn:a'"))),
                "/b", new Reply(200, Json.text(aLamp("'title': 'B'").without("id")))));
        try (MockServer peer = new MockServer(request -> replies.get(request.path()))) {
            String source = harvester.harvest(peer.url());
            harvester.holds(List.of("A", "B"));

            replies.put("/b", new Reply(500, ""));
            harvester.failsWith(source, "answered 500");
            replies.put("/a", new Reply(200, Json.text(aLamp("'title': 'New', 'id': 'urn:a'"))));
            harvester.holds(List.of("New", "B"));
            replies.put("/b", new Reply(404, ""));
            harvester.holds(List.of("New"));
        }
    }

    @Test
    void theThingAndDirectoryServicesOfADidAreFollowed() {
        List<ObjectNode> listed = lamps(2);
        try (MockServer zion = Peers.zion(listed);
                MockServer home = new MockServer(request -> new Reply(
                        200,
                        Json.text(
                                request.path().equals("/lamp")
                                        ? aLamp("'id': 'urn:own', 'title': 'Own'")
                                        : json("""
                                {'id': 'did:web:%s:site', 'service': [{'type': 'LinkedDomains', 'serviceEndpoint': 'file:///'},
                                 {'type': 'WotThing', 'serviceEndpoint': 'http://%s/lamp'},
                                 {'type': ['WotDirectory'], 'serviceEndpoint': '%s/.well-known/wot'}]}
                                """.formatted(
                                                        request.header("Host").replace(":", "%3A"),
                                                        request.header("Host"),
                                                        zion.url())))))) {
            String did = "did:web:" + home.authority().replace(":", "%3A");
            harvester.succeeds(harvester.harvest(did + ":site"));
            harvester.holds(List.of("Own", "L0", "L1"));
            listed.remove(0);
            harvester.holds(List.of("Own", "L1"));

            assertThat(home.requests.get(0).path()).isEqualTo("/site/did.json");
            harvester.failsWith(harvester.harvest(did + ":other"), "is not that of");
            assertProblem(server.rest().sending(json("{'url': 'did:key:abc'}")).post("/sources"), 400);
        }
    }

    @Test
    void aDirectoryThatFailsInAnyOddWayLosesNoThing() {
        String listing = "[" + aLamp("'title': 'Kept'") + "]";
        Map<String, Reply> replies = new ConcurrentHashMap<>(Map.of(
                "/", new Reply(200, "[\"/directory\"]"),
                "/directory", new Reply(200, Json.text(aLamp("'@type': 'ThingDirectory'"))),
                "/things?limit=200", new Reply(200, listing)));
        try (MockServer peer = new MockServer(request -> replies.getOrDefault(request.path(), new Reply(404, "")))) {
            for (String path : List.of("/", "/directory")) {
                String source = harvester.harvest(peer.url() + path);
                harvester.holds(List.of("Kept"));

                replies.put("/things?limit=200", new Reply(200, "[{\"thingId\": \"other:json\"}]"));
                harvester.failsWith(source, "was not taken");
                Reply directory = replies.remove("/directory");
                harvester.failsWith(source, "answered 404");
                assertThat(server.rest().list("")).hasSize(1);

                replies.putAll(Map.of("/directory", directory, "/things?limit=200", new Reply(200, listing)));
                harvester.clear();
            }
        }
    }

    @Test
    void aSourceThatAsksForAPauseGetsIt() {
        List<Instant> asked = new CopyOnWriteArrayList<>();
        try (MockServer busy = new MockServer(request -> asked.add(Instant.now()) && asked.size() == 1
                ? new Reply(503, "", "Retry-After", "3")
                : new Reply(200, "[]"))) {
            harvester.succeeds(harvester.harvest(busy.url()));

            assertThat(Duration.between(asked.get(0), asked.get(1))).isGreaterThanOrEqualTo(Duration.ofSeconds(3));
        }
    }
}
