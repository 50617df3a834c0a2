package dev.wotdir.api.rest;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.RestClient.path;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.schema.TdValidator;
import dev.wotdir.testing.RawHttp;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.RestRoutes;
import dev.wotdir.testing.Samples;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is particular to HTTP in the Things API. */
@QuarkusTest
class ThingsTest {
    private final RestClient rest = new RestClient();
    private final ObjectNode lamp = aLamp();
    private final String id = Samples.id(lamp);
    private final String path = path(id);

    @Test
    void eachWriteHasItsStatus() {
        rest.sending(lamp)
                .contentType("application/td+json")
                .put(path)
                .then()
                .statusCode(201)
                .header("Location", "/things/" + id);
        rest.request().get(path).then().statusCode(200).contentType("application/td+json");
        rest.sending(lamp.put("title", "New"))
                .contentType("application/td+json")
                .put(path)
                .then()
                .statusCode(204);
        rest.sending(json("{'title': 'Newer'}"))
                .contentType("application/merge-patch+json")
                .patch(path)
                .then()
                .statusCode(204);
        rest.request().patch(path).then().statusCode(204);
        rest.request().delete(path).then().statusCode(204);
    }

    @Test
    void postAnswersWithTheBareIdOnlyIfItGaveOne() {
        rest.sending(lamp).post("/things/").then().statusCode(201).header("Location", "/things/" + id);
        assertThat(assertProblem(rest.sending(lamp).post("/things"), 409)).contains("PUT");

        Response anonymous = rest.sending(lamp.without("id"))
                .contentType("application/td+json")
                .post("/things");
        assertThat(anonymous.statusCode()).isEqualTo(201);
        assertThat(anonymous.header("Location")).startsWith("urn:uuid:");
        assertThat(anonymous.header("Content-Location")).isEqualTo("/things/" + anonymous.header("Location"));
    }

    @Test
    void aBodyWithoutAnIdCanOnlyReplace() {
        ObjectNode anonymous = aLamp("'title': 'Anonymous'").without("id");
        assertThat(assertProblem(rest.sending(anonymous).put(path), 400)).contains("no id");
        rest.put(lamp);
        rest.sending(anonymous).put(path).then().statusCode(204);

        assertThat(Samples.id(rest.get(id))).isEqualTo(id);
        assertThat(assertProblem(rest.sending(aLamp()).put(path), 400)).contains("the path names");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "https://hub.example/a?b=c&d#e",
                "urn:x:a//b/../c",
                "urn:x:a+b;c=d",
                "urn:x:a%20b%2Fc",
                "urn:x:温度😀"
            })
    void anIdIsDecodedExactlyOnce(String stem) {
        lamp.put("id", stem + UUID.randomUUID());
        String location = rest.sending(lamp).put(path(Samples.id(lamp))).header("Location");

        assertThat(body(rest.request().get(location)).path("id")).isEqualTo(lamp.path("id"));
    }

    @Test
    void whatPeopleLeaveUnescapedIsTolerated() {
        String slashed = rest.register(lamp.put("id", "https://hub.example/Å;a/" + UUID.randomUUID()));

        assertThat(RawHttp.exchange(rest.url(), "GET /things//" + slashed + "?x=[$@':]{|}\""))
                .startsWith("HTTP/1.1 200");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/things/%zz", "/things/urn:x:%ff", "/things/urn:x:%00", "/things?limit=%", "/nothing%"})
    void brokenEscapesAreProblems(String target) {
        assertThat(RawHttp.exchange(rest.url(), "GET " + target))
                .startsWith("HTTP/1.1 400")
                .contains("application/problem+json");
    }

    @Test
    void aWrongMethodIsToldTheRightOnesOnEveryRoute() {
        Map<String, Set<String>> methods = new TreeMap<>();
        for (String route : RestRoutes.all()) {
            String method = route.split(" ", 2)[0];
            methods.computeIfAbsent(route.split(" ", 2)[1].replaceAll("\\{[^}]*}", "x"), any -> new TreeSet<>())
                    .addAll(method.equals("GET") ? List.of("GET", "HEAD") : List.of(method));
        }
        methods.put("/graphql", new TreeSet<>(List.of("GET", "HEAD", "POST")));
        methods.put("/graphql/schema.graphql", new TreeSet<>(List.of("GET", "HEAD")));

        methods.forEach((path, allowed) -> {
            Response refused = rest.sending(aLamp()).request(allowed.contains("PATCH") ? "POST" : "PATCH", path);
            assertProblem(refused, 405);
            assertThat(refused.header("Allow")).as(path).isEqualTo(String.join(",", allowed));
        });
    }

    @Test
    void errorsAreProblemDetailsInUtf8OnEveryRoute() {
        assertThat(assertProblem(rest.request().get(path("urn:x:温度")), 404)).contains("温度");
        assertThat(assertProblem(rest.sending(aLamp("'created': '温度'")).post("/things"), 400))
                .contains("温度");
        assertProblem(rest.request().get("/nothing"), 404);
        assertProblem(rest.request().get("/q/nothing"), 404);
        assertProblem(rest.request().delete("/things"), 405);
        assertProblem(rest.request().options("/graphql/schema.graphql"), 405);
        assertProblem(rest.request().accept("image/png").get("/things"), 406);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            application/json                            | application/json
            APPLICATION/LD+JSON; profile=x              | application/ld+json
            text/html, */*;q=0.8                        | application/td+json
            application/json, */*                       | application/json
            application/td+json;q=0, application/*      | application/json
            """)
    void acceptChoosesTheRepresentation(String accept, String type) {
        rest.put(lamp);
        assertThat(rest.request().header("Accept", accept).get(path).contentType())
                .isEqualTo(type);
    }

    @Test
    void everyGetHasItsHead() {
        rest.put(lamp);
        for (String target : List.of(path, "/things", "/events", "/.well-known/wot")) {
            assertThat(RawHttp.exchange(rest.url(), "HEAD " + target))
                    .startsWith("HTTP/1.1 200")
                    .containsIgnoringCase("content-type")
                    .endsWith("\r\n\r\n");
        }
        assertThat(RawHttp.exchange(rest.url(), "HEAD " + path))
                .containsIgnoringCase(
                        "content-length: " + rest.request().get(path).asByteArray().length + "\r\n");
    }

    @Test
    void aCacheLearnsOfRenewalsWhileAnEditorNeedNot() {
        rest.put(lamp);
        String tag = rest.version(id);
        String otherRepresentation = rest.request()
                .accept("application/json")
                .get(path + "?language=ja")
                .header("ETag");
        assertThat(otherRepresentation).isNotEqualTo(tag);
        rest.request()
                .header("If-None-Match", "\"x\", W/" + tag)
                .get(path)
                .then()
                .statusCode(304)
                .header("ETag", tag);

        rest.put(lamp);
        rest.request().header("If-None-Match", tag).get(path).then().statusCode(200);
        rest.request().header("If-Match", tag).get(path).then().statusCode(200);
        rest.patchIf(id, json("{'title': 'New'}"), otherRepresentation);
        assertProblem(rest.request().header("If-Match", tag).get(path), 412);
        assertProblem(rest.request().header("If-Match", tag).delete(path), 412);
    }

    @Test
    void aStarAsksWhetherTheThingExists() {
        assertProblem(rest.sending(lamp).header("If-Match", "*").put(path), 412);
        rest.sending(lamp).header("If-None-Match", "*").put(path).then().statusCode(201);
        assertProblem(rest.sending(lamp).header("If-None-Match", "*").put(path), 412);
        rest.request().header("If-None-Match", "*").get(path).then().statusCode(304);
        rest.request().header("If-Match", "*").delete(path).then().statusCode(204);
    }

    @Test
    void translationsAreSwappedInOnlyWhenAskedFor() {
        rest.put(lamp.setAll(json("""
                {'@context': ['https://www.w3.org/2022/wot/td/v1.1', {'@language': 'en'}],
                 'titles': {'ja': 'ランプ', 'de-DE': 'Lampe'},
                 'uriVariables': {'v': {'description': 'Step', 'descriptions': {'ja': '段'},
                                        'const': {'title': 'data', 'titles': {'ja': 'no'}}}}}""")));
        Function<String, JsonNode> read =
                query -> body(rest.request().header("Accept-Language", "ja").get(path + query));

        assertThat(read.apply("").path("title").asText()).isEqualTo("Lamp");
        assertThat(read.apply("?language=fr,de-CH;q=0.5").path("title").asText())
                .isEqualTo("Lampe");
        assertThat(read.apply("?language=en,ja").path("title").asText()).isEqualTo("Lamp");
        JsonNode japanese = read.apply("?language=auto");
        assertThat(japanese.path("title").asText()).isEqualTo("ランプ");
        assertThat(japanese.at("/uriVariables/v/description").asText()).isEqualTo("段");
        assertThat(japanese.at("/uriVariables/v/const/title").asText()).isEqualTo("data");
        assertProblem(rest.request().get(path + "?language=-"), 400);
    }

    @Test
    void theTimeOfRetrievalIsAddedOnRequest() {
        rest.put(lamp);
        JsonNode td = body(rest.request().get(path + "?retrieved=true"));

        assertThat(Samples.time(td, "retrieved")).isAfterOrEqualTo(Samples.time(td, "modified"));
        assertThat(rest.get(id).path("registration").has("retrieved")).isFalse();
    }

    @Test
    void theDirectoryDescribesItselfWithAValidTd() {
        JsonNode td = body(rest.request().get("/.well-known/wot"));

        assertThat(TdValidator.mistakesIn(td)).isEmpty();
        assertThat(td.path("base").asText()).isEqualTo(rest.url() + "/");
        assertThat(Json.strings(td.path("@type"))).contains("ThingDirectory");
    }

    @Test
    void theDirectoryIsLiveAndReady() {
        rest.request().get("/q/health/live").then().statusCode(200);
        assertThat(rest.request()
                        .get("/q/health/ready")
                        .then()
                        .statusCode(200)
                        .extract()
                        .asString())
                .contains("database");
    }
}
