package dev.wotdir.cli;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.SseClient;
import dev.wotdir.testing.Wotdir;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Settings that need a server of their own. */
class SettingsIT {
    private static Wotdir server;

    @BeforeAll
    static void start() {
        server = Wotdir.empty(
                Map.of(
                        "WOTDIR_EVENT_RETENTION",
                        "1s",
                        "WOTDIR_MAX_BODY_SIZE",
                        "1K",
                        "WOTDIR_VALIDATION",
                        "strict",
                        "WOTDIR_SPARQL",
                        "off",
                        "WOTDIR_JSONPATH_DIALECT",
                        "jayway"),
                "--base-url",
                "https://proxy.example/wot");
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Test
    void eventsOlderThanTheRetentionAreGone() {
        RestClient rest = server.rest();
        long before = rest.revision();
        rest.put(aLamp());

        await().until(() ->
                rest.request().header("Last-Event-ID", before).head("/events").statusCode() == 410);
        assertThat(assertProblem(rest.request().get("/events?last_event_id=" + before), 410))
                .contains("List");
        try (SseClient events = rest.events("/events?last_event_id=" + (before + 1))) {
            String id = rest.register(aLamp());
            assertThat(events.next().thingId()).isEqualTo(id);
        }
    }

    @Test
    void linksFollowTheBaseUrl() {
        RestClient rest = server.rest();

        assertThat(rest.sending(aLamp()).post("/things").header("Location")).startsWith("/wot/things/urn:");
        assertThat(rest.request().get("/things").header("Link")).startsWith("</wot/things>");
        assertThat(rest.request().get("/.well-known/wot").jsonPath().getString("base"))
                .isEqualTo("https://proxy.example/wot/");
    }

    @Test
    void aLimitCanBeChanged() {
        assertProblem(
                server.rest().sending(aLamp().put("title", "x".repeat(1024))).post("/things"), 413);
    }

    @Test
    void sparqlCanBeSwitchedOff() {
        assertProblem(server.rest().search("sparql", "ASK {}"), 501);
        assertThat(server.rest().request().get("/.well-known/wot").asString())
                .contains("searchXPath")
                .doesNotContainIgnoringCase("sparql")
                .doesNotContain("where");
    }

    @Test
    void jaywayCanBeTheUsualDialect() {
        assertThat(server.rest().search("jsonpath", "$[?(@.title =~ /none/)]").asString())
                .isEqualTo("[]");
    }

    @Test
    void strictValidationAppliesTheChecksToWritesAndPatches() {
        RestClient rest = server.rest();
        assertThat(assertProblem(rest.sending(aLamp("'security': 'nothing'")).post("/things"), 400))
                .contains("nothing");
        assertProblem(rest.sending(json("{'security': 'nothing'}")).patch("/things/" + rest.register(aLamp())), 400);
    }
}
