package dev.wotdir.thingmodel;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.aModel;
import static dev.wotdir.testing.Samples.json;
import static dev.wotdir.testing.Samples.newId;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Concurrently;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ModelsTest {
    private static final String SECURITY = "'securityDefinitions': {'open': {'scheme': 'nosec'}}, 'security': 'open'";

    private final RestClient rest = new RestClient();

    private String store(String members, String query) {
        String name = UUID.randomUUID() + ".tm.json";
        rest.sending(aModel(members))
                .put("/models/" + name + query)
                .then()
                .statusCode(201)
                .header("Location", "/models/" + name);
        return name;
    }

    private Response instantiate(String name, String request) {
        return rest.sending(json(request)).post("/models/" + name + "/things");
    }

    @Test
    void aModelIsStoredAsItWasSentListedAndDeleted() {
        String name = store("'title': 'Old'", "");
        ObjectNode changed = aModel("'title': 'New', 'z': 1.10, 'a': 1");
        rest.sending(changed).put("/models/" + name).then().statusCode(204);

        assertThat(rest.request().get("/models/" + name).asString()).isEqualTo(Json.text(changed));
        assertThat(body(rest.request().get("/models")).findValuesAsText("name")).contains(name);
        assertProblem(rest.sending(aLamp()).put("/models/" + name), 400);
        assertProblem(rest.sending(changed).put("/models/a:b"), 400);
        rest.request().delete("/models/" + name).then().statusCode(204);
        assertProblem(rest.request().get("/models/" + name), 404);
    }

    @Test
    void aWriteOfAModelObeysItsConditions() {
        String path = "/models/" + UUID.randomUUID();
        ObjectNode first = aModel("'title': 'First', 'description': '" + "long enough to be gzipped ".repeat(20) + "'");
        assertProblem(rest.sending(first).header("If-Match", "*").put(path), 412);
        String written = RestClient.accepted(
                        rest.sending(first).header("If-None-Match", "*").put(path))
                .header("ETag");
        String read = rest.request().accept("application/json").get(path).header("ETag");

        assertProblem(
                rest.sending(aModel("'title': 'Other'"))
                        .header("If-None-Match", "*")
                        .put(path),
                412);
        rest.sending(first).header("If-Match", written).put(path).then().statusCode(204);
        rest.sending(aModel("'title': 'Second'"))
                .header("If-Match", read)
                .put(path)
                .then()
                .statusCode(204);
        assertProblem(rest.sending(first).header("If-Match", read).put(path), 412);
        assertProblem(rest.request().header("If-Match", read).delete(path), 412);
        assertProblem(rest.request().header("If-None-Match", "*").delete(path), 412);
        Response kept = rest.request().get(path);
        assertThat(body(kept).path("title").asText()).isEqualTo("Second");
        rest.request()
                .header("If-Match", kept.header("ETag"))
                .delete(path)
                .then()
                .statusCode(204);
    }

    @Test
    void ofWritesWithTheSameConditionOnlyOneGoesThrough() {
        String path = "/models/" + store("'title': 'First'", "");
        String tag = rest.request().get(path).header("ETag");

        List<Integer> statuses = new CopyOnWriteArrayList<>();
        Concurrently.run(
                8,
                n -> statuses.add(rest.sending(aModel("'title': 'T" + n + "'"))
                        .header("If-Match", tag)
                        .put(path)
                        .statusCode()));

        assertThat(statuses).containsOnly(204, 412).containsOnlyOnce(204);
    }

    @Test
    void ofConcurrentFirstWritesOneCreatesAndTheOthersReplace() {
        String path = "/models/m" + UUID.randomUUID();
        List<Integer> statuses = new CopyOnWriteArrayList<>();
        Concurrently.run(
                8,
                n -> statuses.add(
                        rest.sending(aModel("'title': 'T" + n + "'")).put(path).statusCode()));

        assertThat(statuses).containsOnly(201, 204).containsOnlyOnce(201);
    }

    @Test
    void theTagOfAModelsThingsFollowsTheUrlThatItStandsFor() {
        String url = "https://models.example/" + UUID.randomUUID();
        String id = rest.register(aLamp("'links': [{'rel': 'type', 'href': '" + url + "'}]"));
        String path = "/models/" + store("'title': 'Lamp'", "");
        String before = rest.request().get(path + "/things").header("ETag");

        rest.sending(aModel("'title': 'Lamp'")).put(path + "?url=" + url).then().statusCode(204);

        assertThat(rest.request()
                        .header("If-None-Match", before)
                        .get(path + "/things")
                        .asString())
                .contains(id);
    }

    @Test
    void referencesReachStoredModelsByNameOrUrlAndOtherServersUnderTheRule() {
        String url = "https://models.example/" + UUID.randomUUID();
        store("'properties': {'byUrl': {}}", "?url=" + url);
        String named = store("'properties': {'byName': {}}", "");
        try (MockServer other = new MockServer(
                request -> new MockServer.Reply(200, Json.text(aModel("'properties': {'remote': {}}"))))) {
            String child = store(
                    "'links': [{'rel': 'tm:extends', 'href': '%s'}, {'rel': 'tm:extends', 'href': './%s'}, {'rel': 'tm:extends', 'href': '%s/m'}]"
                            .formatted(url, named, other.url()),
                    "");

            assertThat(body(rest.request().get("/models/" + child + "?resolve=true"))
                            .path("properties")
                            .fieldNames())
                    .toIterable()
                    .containsExactlyInAnyOrder("byUrl", "byName", "remote");
        }
        String forbidden =
                store("'links': [{'rel': 'tm:extends', 'href': 'http://127.0.0.2:" + Ports.free() + "/m'}]", "");
        assertThat(assertProblem(rest.request().get("/models/" + forbidden + "?resolve=true"), 403))
                .contains("/m' could not be fetched", forbidden, "from 'links'");
        assertProblem(rest.sending(aModel("'title': 'Second'")).put("/models/second?url=" + url), 409);
    }

    @Test
    void aRedirectedModelRefersFromWhereItWasFound() {
        Map<String, MockServer.Reply> replies = Map.of(
                "/latest", new MockServer.Reply(302, "", "Location", "/v2/lamp"),
                "/v2/lamp",
                        new MockServer.Reply(
                                200, Json.text(aModel("'links': [{'rel': 'tm:extends', 'href': 'switch'}]"))),
                "/v2/switch", new MockServer.Reply(200, Json.text(aModel("'properties': {'on': {}}"))));
        try (MockServer other =
                new MockServer(request -> replies.getOrDefault(request.path(), new MockServer.Reply(404, "")))) {
            String child = store("'links': [{'rel': 'tm:extends', 'href': '%s/latest'}]".formatted(other.url()), "");

            assertThat(body(rest.request().get("/models/" + child + "?resolve=true"))
                            .at("/properties/on")
                            .isObject())
                    .isTrue();
        }
    }

    @Test
    void aCompositionIsRegisteredWholeOrNotAtAllAndFoundByItsModel() {
        String part = store(
                "'title': 'Part', 'properties': {'level': {'maximum': '{{MOST}}', 'forms': [{'href': 'https://x.example'}]}}",
                "");
        String whole = store(
                "'title': '{{NAME}}', 'links': [{'rel': 'tm:submodel', 'href': '" + part
                        + "', 'instanceName': 'left'}]",
                "");
        String id = newId();
        String request = "{'placeholders': {'NAME': 'Whole', 'MOST': 7}, 'td': {'id': '" + id + "', " + SECURITY + "}}";
        assertThat(assertProblem(instantiate(whole, "{'placeholders': {'NAME': 'x'}}"), 400))
                .contains("MOST");

        rest.put(aLamp().put("id", id + "/left"));
        long revision = rest.revision();
        assertProblem(instantiate(whole, request), 409);
        assertThat(rest.find(id)).isEmpty();
        assertThat(rest.revision()).isEqualTo(revision);

        rest.delete(id + "/left");
        instantiate(whole, request).then().statusCode(201).header("Location", "/things/" + id);
        JsonNode left = rest.get(id + "/left");
        assertThat(left.at("/properties/level/maximum").isNumber()).isTrue();
        assertThat(body(rest.request().get("/models/" + whole + "/things")))
                .map(Samples::id)
                .containsExactly(id);
        assertThat(new GraphQlClient(rest)
                        .data("{ model(name: \"" + part + "\") { things { nodes { id } } } }")
                        .findValuesAsText("id"))
                .containsExactly(id + "/left");

        assertThat(body(rest.sending(left).post("/validate")).path("valid").asBoolean())
                .isTrue();
        assertThat(body(rest.sending(((ObjectNode) left).without("properties")).post("/validate"))
                        .path("errors")
                        .toString())
                .contains("level");
    }

    @Test
    void aTdCanBeViewedWithItsDefaultsWithoutThemOrAsOpenApi() {
        String path = RestClient.path(rest.register(
                aLamp("'actions': {'go': {'safe': false, 'forms': [{'href': 'https://x.example/go'}]}}")));

        assertThat(body(rest.request().get(path + "?defaults=true"))
                        .at("/actions/go/forms/0/op")
                        .asText())
                .isEqualTo("invokeaction");
        assertThat(rest.request().get(path + "?defaults=true").asString()).contains("\"htv:methodName\":\"POST\"");
        assertThat(body(rest.request().get(path + "?defaults=false"))
                        .at("/actions/go")
                        .has("safe"))
                .isFalse();
        assertThat(body(rest.request()
                                .header("Accept", "application/vnd.oai.openapi+json")
                                .get(path))
                        .at("/paths/~1go")
                        .has("post"))
                .isTrue();
        assertThat(rest.request()
                        .header("Accept", "application/vnd.oai.openapi")
                        .get(path)
                        .asString())
                .contains("\npaths:\n");
    }
}
