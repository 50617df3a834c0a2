package dev.wotdir.api.http;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.RawHttp;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

@QuarkusTest
class OriginsTest {
    private final RestClient rest = new RestClient();

    @Test
    void aReboundNameIsRefused() {
        assertThat(RawHttp.exchange(rest.url(), "GET /things", "Host: page.example"))
                .startsWith("HTTP/1.1 403");
        assertThat(RawHttp.exchange(rest.url(), "GET /things?limit=1", "Host: [::1]:8080"))
                .startsWith("HTTP/1.1 200");
    }

    @Test
    void aPageElsewhereCanNeitherWriteNorOpenASocketNorRead() {
        assertProblem(
                rest.sending(aLamp()).header("Origin", "https://page.example").post("/things"), 403);
        assertProblem(rest.sending(aLamp()).header("Origin", "null").post("/graphql"), 403);
        assertThat(RawHttp.exchange(rest.url(), "GET /graphql", "Upgrade: websocket", "Origin: http://127.0.0.1:1"))
                .startsWith("HTTP/1.1 403");
        assertThat(rest.request()
                        .header("Origin", "https://page.example")
                        .get("/things?limit=1")
                        .header("Access-Control-Allow-Origin"))
                .isNull();
        rest.sending(aLamp())
                .header("Origin", rest.url())
                .post("/things")
                .then()
                .statusCode(201);
    }

    @Test
    void aListedOriginMayDoAllAndSeesTheHeaders() {
        String origin = "https://editor.example";
        Response preflight = rest.request()
                .headers(
                        "Origin",
                        origin,
                        "Access-Control-Request-Method",
                        "PUT",
                        "Access-Control-Request-Headers",
                        "if-match")
                .options("/things/x");
        Response created = rest.sending(aLamp()).header("Origin", origin).post("/things");

        assertThat(preflight.header("Access-Control-Allow-Headers")).isEqualTo("if-match");
        assertThat(created.statusCode()).isEqualTo(201);
        assertThat(created.header("Access-Control-Allow-Origin")).isEqualTo(origin);
        assertThat(created.header("Access-Control-Expose-Headers"))
                .contains("Link", "Location", "ETag", "Wotdir-Revision");
    }

    /** As EdiTDor 0.8.0 sends them to an address that ends in a slash. It takes no other status for a success. */
    @Test
    void theRequestsOfEdiTDorCreateAndUpdateATd() {
        ObjectNode td = aLamp();
        Supplier<RequestSpecification> editor =
                () -> rest.request().header("Origin", "https://editor.example").contentType("application/json");

        editor.get().get(RestClient.path(Samples.id(td))).then().statusCode(404);
        editor.get().body(Json.bytes(td)).post("/things/").then().statusCode(201);
        editor.get().get(RestClient.path(Samples.id(td))).then().statusCode(200);
        String update = Json.text(td.put("title", "Edited"));
        assertThat(RawHttp.send(
                        rest.url(),
                        "PUT /things//" + Samples.id(td),
                        update,
                        "Origin: https://editor.example",
                        "Content-Type: application/json"))
                .startsWith("HTTP/1.1 204");
        assertThat(rest.get(Samples.id(td)).path("title").asText()).isEqualTo("Edited");
    }

    @Test
    void forwardedHeadersAreNotBelievedUnasked() {
        assertThat(rest.request()
                        .header("X-Forwarded-Host", "page.example")
                        .get("/.well-known/wot")
                        .asString())
                .doesNotContain("page.example");
    }
}
