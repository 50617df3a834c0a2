package dev.wotdir.api.rest;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.RestClient.escape;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.asSent;
import static dev.wotdir.testing.Samples.gzip;
import static dev.wotdir.testing.Samples.json;
import static dev.wotdir.testing.Samples.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.Contexts;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.RawHttp;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.RestRoutes;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.SseClient;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The assertions of W3C WoT Discovery, as that standard words them. {@code docs/developing/conformance.md} says which test shows which. */
@QuarkusTest
class ConformanceTest {
    private static final String TD = "application/td+json";
    private static final String MERGE_PATCH = "application/merge-patch+json";

    private final RestClient rest = new RestClient();
    private final String type = "urn:type:" + UUID.randomUUID();
    private final ObjectNode lamp = aLamp("'description': 'Küche'").put("@type", type);
    private final String id = Samples.id(lamp);
    private final String path = RestClient.path(id);

    @AfterEach
    void deleteTheThingsOfThisTest() {
        rest.ids("type=" + type).forEach(rest::delete);
    }

    private RequestSpecification sending(String mediaType, JsonNode body) {
        return rest.request().contentType(mediaType).body(Json.bytes(body));
    }

    private Response sparql(String query) {
        return rest.search("sparql", query);
    }

    @Test
    void aPutCreatesATdThatAGetReturnsAsJsonLd() {
        rest.request().get(path).then().statusCode(404);
        sending(TD, lamp).put(path).then().statusCode(201);
        Response read = rest.request().get(path);

        read.then().statusCode(200).contentType(TD);
        assertThat(asSent(body(read))).isEqualTo(asSent(lamp));
    }

    @Test
    void aTdIsCreatedReadUpdatedListedAndDeletedAsJson() {
        sending(TD, lamp).put(path).then().statusCode(201);
        assertThat(asSent(body(rest.request().get(path)))).isEqualTo(asSent(lamp));

        sending(TD, lamp.put("title", "New")).put(path).then().statusCode(204);
        assertThat(body(rest.request().get("/things"))).map(Samples::asSent).contains(asSent(lamp));

        rest.request().delete(path).then().statusCode(204);
        assertThat(body(rest.request().get("/things"))).map(Samples::id).doesNotContain(id);
    }

    @Test
    void aReturnedTdHasTheDiscoveryContext() {
        rest.put(lamp);

        assertThat(Json.strings(rest.get(id).path("@context")))
                .containsExactly(Contexts.TD_1_1, "https://www.w3.org/2022/wot/discovery");
    }

    @Test
    void aPutReplacesTheWholeTd() {
        rest.put(lamp);
        lamp.put("title", "New").remove("description");

        sending(TD, lamp).put(path).then().statusCode(204);
        assertThat(asSent(rest.get(id))).isEqualTo(asSent(lamp));
    }

    @Test
    void aPatchIsMergedIntoTheTd() {
        rest.put(lamp);

        sending(MERGE_PATCH, json("{'description': null, 'properties': {'on': {'title': 'On'}}, 'security': 'open'}"))
                .patch(path)
                .then()
                .statusCode(204);
        lamp.put("security", "open").remove("description");
        lamp.withObject("/properties/on").put("title", "On");
        assertThat(asSent(rest.get(id))).isEqualTo(asSent(lamp));
    }

    @Test
    void aPatchHasToFitTheStructureOfATd() {
        rest.put(lamp);

        assertProblem(sending(MERGE_PATCH, json("{'properties': ['on']}")).patch(path), 400);
        assertThat(asSent(rest.get(id))).isEqualTo(asSent(lamp));
    }

    @Test
    void aDeleteRemovesTheTd() {
        rest.put(lamp);

        rest.request().delete(path).then().statusCode(204);
        rest.request().get(path).then().statusCode(404);
    }

    @Test
    void aPostGivesAnAnonymousTdAVersion4UuidThatEveryReadShows() {
        Response created = sending(TD, lamp.deepCopy().without("id")).post("/things");
        String given = created.header("Location");

        created.then().statusCode(201).header("Content-Location", "/things/" + given);
        assertThat(given).startsWith("urn:uuid:");
        assertThat(UUID.fromString(given.substring("urn:uuid:".length())).version())
                .isEqualTo(4);
        assertThat(Samples.id(rest.get(given))).isEqualTo(given);
        assertThat(rest.ids("type=" + type)).containsExactly(given);
        assertThat(Json.strings(rest.found("jsonpath", "$[?@['@type'] == '" + type + "'].id")))
                .containsExactly(given);
    }

    @Test
    void aTdWithAnIdKeepsItAndAnAnonymousOneIsNewEachTime() {
        for (int time = 0; time < 2; time++) {
            rest.put(lamp);
            rest.create(lamp.deepCopy().without("id"));
        }

        assertThat(rest.ids("type=" + type)).hasSize(3).containsOnlyOnce(id);
    }

    @Test
    void theRegistrationTellsWhenATdWasCreatedModifiedAndRetrieved() {
        Instant start = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        rest.put(lamp);
        Instant created = time(rest.get(id), "created");
        await().until(() -> Instant.now().isAfter(created.plusMillis(1)));
        rest.put(lamp.put("title", "New"));
        JsonNode td = body(rest.request().get(path + "?retrieved=true"));

        assertThat(time(td, "created")).isEqualTo(created).isAfterOrEqualTo(start);
        assertThat(time(td, "modified")).isAfter(created);
        assertThat(time(td, "retrieved"))
                .isBetween(time(td, "modified"), Instant.now().plusMillis(1));
    }

    @Test
    void anExpiryIsReadAsRfc3339AndATtlWinsOverIt() {
        lamp.set("registration", json("{'expires': '2999-01-01T02:00:00.5+02:00'}"));
        rest.put(lamp);
        assertThat(time(rest.get(id), "expires")).isEqualTo("2999-01-01T00:00:00.500Z");

        rest.patch(id, json("{'registration': {'ttl': 600, 'expires': '2998-01-01T00:00:00Z'}}"));
        JsonNode td = rest.get(id);
        assertThat(time(td, "expires")).isEqualTo(time(td, "modified").plusSeconds(600));
        assertProblem(
                sending(MERGE_PATCH, json("{'registration': {'ttl': null, 'expires': '1 May 2999'}}"))
                        .patch(path),
                400);
    }

    @Test
    void anExpiredTdIsPurged() {
        try (SseClient deletions = rest.events("/events/thing_deleted")) {
            rest.put(lamp.set("registration", json("{'ttl': 0.2}")));

            assertThat(deletions.nextFor(id).name()).isEqualTo("thing_deleted");
            assertThat(rest.find(id)).isEmpty();
        }
    }

    @Test
    void errorsAreProblemDetailsInUtf8() {
        assertThat(assertProblem(rest.request().get(RestClient.path("urn:Küche")), 404))
                .contains("Küche");
        assertProblem(sending(TD, lamp).put("/things/urn:other"), 400);
        assertProblem(rest.request().get("/nothing"), 404);
        assertProblem(rest.request().delete("/things"), 405);
        assertProblem(rest.request().accept("image/png").get("/things"), 406);
        assertProblem(sending("application/xml", lamp).put(path), 415);
        assertProblem(rest.request().header("X-Long", "a".repeat(20 << 10)).get("/things"), 431);
        assertProblem(sparql("ASK { SERVICE <http://127.0.0.1:" + Ports.free() + "> { ?s ?p ?o } }"), 502);
    }

    @Test
    void anInvalidTdIsNotStoredAndEachMistakeIsNamedInUtf8() {
        lamp.put("title", 7).withObject("/properties/Wärme").put("forms", "none");
        Response refused = sending(TD, lamp).put(path);

        assertProblem(refused, 400);
        assertThat(body(refused).path("validationErrors"))
                .map(mistake -> mistake.required("field").asText() + " "
                        + mistake.required("description").asText())
                .satisfiesExactlyInAnyOrder(
                        title -> assertThat(title).startsWith("title must be a string"),
                        forms -> assertThat(forms).startsWith("properties.Wärme.forms must be an array"));
        assertThat(rest.find(id)).isEmpty();
    }

    @Test
    void everyRouteWithGetAnswersHeadWithItsStatusAndNoBody() {
        rest.put(lamp);
        String nobody = "http://127.0.0.1:" + Ports.free();
        Map<String, String> made = Stream.of(
                        rest.sending(aLamp("'@type': 'tm:ThingModel'")).put("/models/" + UUID.randomUUID()),
                        rest.sending(Json.object().put("url", nobody)).post("/sources"),
                        rest.sending(Json.object().put("callbackURL", nobody)).post("/subscriptions"))
                .map(created -> created.header("Location"))
                .collect(Collectors.toMap(location -> location.split("/", -1)[1], location -> location));

        assertThat(RestRoutes.all())
                .filteredOn(route -> route.startsWith("GET "))
                .hasSizeGreaterThan(15)
                .allSatisfy(route -> {
                    String target = route.substring("GET ".length())
                                    .replace("{id}", id)
                                    .replace("{event}", "thing_created")
                                    .replace("{namespace}", "default")
                                    .replace("/models/{name}", made.get("models"))
                                    .replace("/sources/{task}", made.get("sources"))
                                    .replace("/subscriptions/{task}", made.get("subscriptions"))
                            + (route.endsWith("sparql")
                                    ? "?query=ASK%7B%7D"
                                    : route.contains("search")
                                            ? "?query=" + escape(route.endsWith("xpath") ? "1" : "$[0]")
                                            : "");
                    String status = target.equals("/") ? "302" : "200";

                    assertThat(RawHttp.exchange(rest.url(), "HEAD " + target))
                            .as(route)
                            .startsWith("HTTP/1.1 " + status)
                            .endsWith("\r\n\r\n");
                });
        made.values().forEach(location -> rest.request().delete(location));
    }

    @Test
    void otherCodingsAndRepresentationsAreTakenAndGiven() throws IOException {
        rest.request()
                .contentType("application/ld+json")
                .header("Content-Encoding", "gzip")
                .body(gzip(Json.bytes(lamp)))
                .put(path)
                .then()
                .statusCode(201);
        Response turtle = rest.request().accept("text/turtle").get(path);

        turtle.then().contentType("text/turtle").header("Content-Encoding", "gzip");
        assertThat(RDFParser.fromString(turtle.asString(), Lang.TURTLE).toGraph().stream()
                        .map(Object::toString))
                .anyMatch(triple -> triple.contains("Küche"));
    }

    /** Registered in another order. UTF-16 would put the last two the other way round. */
    private List<String> fourInCodePointOrder() {
        List<String> ids = Stream.of("B", "a", "\uFF21", "\uD840\uDC00")
                .map(end -> id + end)
                .toList();
        IntStream.of(3, 1, 2, 0).forEach(n -> rest.put(lamp.deepCopy().put("id", ids.get(n))));
        return ids;
    }

    @Test
    void theListingIsAnArrayOfTheTdsInCodePointOrder() {
        List<String> ids = fourInCodePointOrder();
        Response listing = rest.request().get("/things");

        listing.then().statusCode(200).contentType("application/ld+json");
        assertThat(body(listing).isArray()).isTrue();
        assertThat(body(listing)).containsSequence(ids.stream().map(rest::get).toList());
    }

    @Test
    void aPageHasItsLimitAndLinksToTheNextWithAllItsArguments() {
        List<String> ids = fourInCodePointOrder();
        Response first = rest.request().get("/things?limit=3&sort_order=desc&type=" + type);
        String next = RestClient.next(first).orElseThrow();
        Response last = rest.request().get(next);

        assertThat(body(first)).map(Samples::id).containsExactly(ids.get(3), ids.get(2), ids.get(1));
        assertThat(next).startsWith("/things?").contains("offset=3", "limit=3", "sort_order=desc", "type=" + type);
        assertThat(body(last)).map(Samples::id).containsExactly(ids.get(0));
        assertThat(RestClient.next(last)).isEmpty();
    }

    @Test
    void everyPageLinksToTheCollectionWithATagOfItsState() {
        fourInCodePointOrder();
        IntFunction<String> canonical = offset -> rest.request()
                .get("/things?limit=2&offset=" + offset)
                .header("Link")
                .replaceFirst(".*rel=\"next\",", "");
        String before = canonical.apply(0);

        assertThat(before)
                .matches("</things>; rel=\"canonical\"; etag=\"[^\"]+\"")
                .isEqualTo(canonical.apply(2));
        rest.put(lamp);
        assertThat(canonical.apply(0)).isNotEqualTo(before);
    }

    @Test
    void aCollectionHasItsTotalItsMembersAndItsNextPage() {
        List<String> ids = fourInCodePointOrder();
        JsonNode first = body(rest.request().get("/things?format=collection&limit=3&type=" + type));

        assertThat(first.path("@type").asText()).isEqualTo("ThingCollection");
        assertThat(first.path("total").asInt()).isEqualTo(4);
        assertThat(first.path("members")).map(Samples::id).isEqualTo(ids.subList(0, 3));
        assertThat(body(rest.request().get(first.path("next").asText())).path("members"))
                .map(Samples::id)
                .containsExactly(ids.get(3));
    }

    private void createUpdateAndDelete() {
        rest.put(lamp);
        rest.patch(id, json("{'title': 'New', 'description': null}"));
        rest.delete(id);
    }

    @Test
    void eachChangeIsAServerSentEventWithItsTypeAndTheTdsIdAsJson() {
        try (SseClient events = rest.events("/events")) {
            createUpdateAndDelete();

            assertThat(Stream.generate(() -> events.nextFor(id)).limit(3).toList())
                    .allMatch(event -> event.data().equals(Json.object().put("id", id)))
                    .map(SseClient.Event::name)
                    .containsExactly("thing_created", "thing_updated", "thing_deleted");
        }
    }

    @Test
    void aClientThatReconnectsWithAnEventsIdGetsWhatItMissed() {
        String last;
        try (SseClient events = rest.events("/events")) {
            rest.put(lamp);
            last = events.nextFor(id).id();
        }
        createUpdateAndDelete();

        try (SseClient events = rest.events("/events", "Last-Event-ID", last)) {
            assertThat(List.of(events.nextFor(id).name(), events.nextFor(id).name()))
                    .containsExactly("thing_updated", "thing_deleted");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"thing_created", "thing_updated", "thing_deleted"})
    void aStreamOfOneTypeHasNoOther(String name) {
        try (SseClient events = rest.events("/events/" + name)) {
            createUpdateAndDelete();
            createUpdateAndDelete();

            assertThat(List.of(events.nextFor(id).name(), events.nextFor(id).name()))
                    .containsOnly(name);
        }
    }

    @Test
    void aDiffIsTheWholeTdThenAMergePatchWithTheIdAndThenTheIdAlone() {
        try (SseClient events = rest.events("/events?diff=true")) {
            createUpdateAndDelete();

            assertThat(asSent(events.nextFor(id).data())).isEqualTo(asSent(lamp));
            assertThat(events.nextFor(id).data().<ObjectNode>deepCopy().<JsonNode>without("registration"))
                    .isEqualTo(json("{'title': 'New', 'description': null}").put("id", id));
            assertThat(events.nextFor(id).data()).isEqualTo(Json.object().put("id", id));
        }
    }

    @Test
    void aSearchFindsTdsInEachLanguage() {
        rest.put(lamp);

        assertThat(rest.select("SELECT ?t { ?t a <" + type + "> }")).containsExactly(id);
        assertThat(Json.strings(rest.found("jsonpath", "$[?@['@type'] == '" + type + "'].id")))
                .containsExactly(id);
        assertThat(Json.strings(rest.found("xpath", "*[_type = '" + type + "']/id")))
                .containsExactly(id);
    }

    @Test
    void eachFormOfQueryHasItsDefaultMediaType() {
        rest.put(lamp);
        String pattern = " { <" + id + "> dct:title ?title }";

        Map.of(
                        "SELECT *" + pattern,
                        "application/json",
                        "ASK" + pattern,
                        "application/json",
                        "CONSTRUCT WHERE" + pattern,
                        "application/ld+json",
                        "DESCRIBE <" + id + ">",
                        "application/ld+json")
                .forEach((query, mediaType) -> assertThat(sparql(query)
                                .then()
                                .statusCode(200)
                                .contentType(mediaType)
                                .extract()
                                .asString())
                        .containsPattern("\"Lamp\"|true"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "INSERT DATA { <urn:a> <urn:b> 1 }",
                "DELETE WHERE { ?s ?p ?o }",
                "CLEAR ALL",
                "LOAD <urn:a>",
                "no query"
            })
    void anyOtherFormIsABadRequest(String text) {
        assertProblem(sparql(text), 400);
    }

    @Test
    void aServiceIsAskedByTheProtocolAndASilentOneMayFail() {
        rest.put(lamp);
        String itself = "<" + rest.url() + "/search/sparql>";

        assertThat(rest.select("SELECT ?title { ?t a <" + type + "> SERVICE " + itself + " { ?t dct:title ?title } }"))
                .containsExactly("Lamp");
        assertThat(rest.select("SELECT ?t { ?t a <" + type + "> SERVICE SILENT <http://127.0.0.1:" + Ports.free()
                        + "> { ?t ?p ?o } }"))
                .containsExactly(id);
    }
}
