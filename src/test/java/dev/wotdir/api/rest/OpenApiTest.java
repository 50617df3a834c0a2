package dev.wotdir.api.rest;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.RestRoutes;
import dev.wotdir.testing.Samples;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.Response;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Holds the hand-written OpenAPI document to what the server does. */
@QuarkusTest
class OpenApiTest {
    private final RestClient rest = new RestClient();
    private JsonNode api;

    @BeforeEach
    void fetch() {
        api = RestClient.body(rest.request().get("/q/openapi?format=json"));
    }

    private JsonNode resolved(JsonNode node) {
        return node.has("$ref") ? api.requiredAt(node.path("$ref").asText().substring(1)) : node;
    }

    @Test
    void itHasExactlyTheRoutesOfTheResources() {
        Stream<String> documented = api.path("paths")
                .propertyStream()
                .flatMap(path -> path.getValue()
                        .propertyStream()
                        .map(Map.Entry::getKey)
                        .filter(key -> !key.equals("parameters"))
                        .map(method -> method.toUpperCase(Locale.ROOT) + " " + path.getKey()));

        assertThat(documented).containsExactlyInAnyOrderElementsOf(RestRoutes.all());
    }

    @Test
    void answersHaveTheDocumentedStatusHeadersAndShape() {
        ObjectNode lamp = aLamp();
        String path = RestClient.path(Samples.id(lamp));
        check("post", "/things", rest.sending(aLamp()).post("/things"));
        check("post", "/things", rest.sending(json("{}")).post("/things"));
        check("put", "/things/{id}", rest.sending(lamp).put(path));
        check("put", "/things/{id}", rest.sending(lamp).put(path));
        check("patch", "/things/{id}", rest.sending(lamp).patch(path));
        check("get", "/things/{id}", rest.request().get(path));
        check("get", "/things/{id}", rest.request().header("If-None-Match", "*").get(path));
        check("get", "/things", rest.request().get("/things?limit=2"));
        check("get", "/things", rest.request().get("/things?limit=2&format=collection"));
        check("get", "/.well-known/wot", rest.request().get("/.well-known/wot"));
        check("get", "/search/jsonpath", rest.search("jsonpath", "$[0]"));
        check("get", "/search/xpath", rest.search("xpath", "*[1]"));
        check("get", "/search/sparql", rest.search("sparql", "ASK {}"));
        check("delete", "/things/{id}", rest.request().delete(path));
        check(
                "post",
                "/batch",
                rest.sending(Json.array()
                                .add(json("{'op': 'put'}").set("td", lamp))
                                .add(7))
                        .post("/batch"));
        check("post", "/batch", rest.sending(Json.array().add(7)).post("/batch?atomic=true"));
        check("get", "/history", rest.request().get("/history"));
        check("delete", "/history", rest.request().delete("/history?id=" + Samples.id(lamp)));
    }

    @Test
    void sourcesSubscriptionsModelsAndReportsHaveTheDocumentedShape() {
        String nobody = "http://127.0.0.1:" + Ports.free();
        Map.of(
                        "/sources",
                        json("{'auth': {'bearer': 'x'}}").put("url", nobody),
                        "/subscriptions",
                        Json.object().put("callbackURL", nobody))
                .forEach((route, request) -> {
                    Response created = RestClient.accepted(rest.sending(request).post(route));
                    check("post", route, created);
                    check("get", route, rest.request().get(route));
                    check("get", route + "/{task}", rest.request().get(created.header("Location")));
                    check("delete", route + "/{task}", rest.request().delete(created.header("Location")));
                });
        String model = "/models/" + UUID.randomUUID();
        check(
                "put",
                "/models/{name}",
                rest.sending(aLamp("'@type': 'tm:ThingModel'")).put(model));
        check("get", "/models", rest.request().get("/models"));
        check("get", "/models/{name}", rest.request().get(model));
        check(
                "post",
                "/models/{name}/things",
                RestClient.accepted(rest.sending(json("{}")).post(model + "/things")));
        check("get", "/models/{name}/things", rest.request().get(model + "/things"));
        check("get", "/models/{name}/versions", rest.request().get(model + "/versions"));
        check(
                "post",
                "/assertions",
                rest.sending(aLamp()).accept("application/json").post("/assertions"));
        check("post", "/validate", rest.sending(aLamp("'title': 7")).post("/validate"));
        check("get", "/ui/settings.json", rest.request().get("/ui/settings.json"));
    }

    @Test
    void theListingTakesEveryDocumentedChoice() {
        for (JsonNode reference : api.requiredAt("/paths/~1things/get/parameters")) {
            JsonNode parameter = resolved(reference);
            for (JsonNode choice : parameter.at("/schema/enum")) {
                rest.request()
                        .get("/things?" + parameter.path("name").asText() + "=" + choice.asText())
                        .then()
                        .statusCode(200);
            }
        }
    }

    private void check(String method, String route, Response response) {
        JsonNode responses = api.path("paths").path(route).path(method).path("responses");
        JsonNode documented =
                resolved(responses.required(response.statusCode() >= 400 ? "default" : "" + response.statusCode()));
        documented
                .path("headers")
                .fieldNames()
                .forEachRemaining(
                        name -> assertThat(response.header(name)).as(name).isNotNull());
        if (documented.has("content")) {
            ObjectNode schema = documented
                    .path("content")
                    .required(response.contentType())
                    .required("schema")
                    .deepCopy();
            schema.set("components", api.path("components"));
            assertThat(SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                            .getSchema(schema)
                            .validate(RestClient.body(response)))
                    .isEmpty();
        } else {
            assertThat(response.asByteArray()).isEmpty();
        }
    }
}
