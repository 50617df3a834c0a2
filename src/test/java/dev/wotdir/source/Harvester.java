package dev.wotdir.source;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.testing.RestClient;
import java.time.Duration;
import java.util.List;

/** A directory under test, as the admin of its sources sees it. */
record Harvester(RestClient admin) {
    /** Adds a source that is visited every second, and returns its path. */
    String harvest(String url) {
        return harvest(url, "{}");
    }

    String harvest(String url, String members) {
        return accepted(admin.sending(json("{'interval': 1}").put("url", url).setAll(json(members)))
                        .post("/sources"))
                .header("Location");
    }

    void holds(List<String> titles) {
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(admin.list(""))
                        .extracting(td -> td.path("title").asText())
                        .containsExactlyInAnyOrderElementsOf(titles));
    }

    JsonNode state(String source) {
        return body(accepted(admin.request().get(source)));
    }

    void failsWith(String source, String cause) {
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() ->
                        assertThat(state(source).path("lastError").asText()).contains(cause));
    }

    void succeeds(String source) {
        await().atMost(Duration.ofMinutes(1)).untilAsserted(() -> {
            JsonNode state = state(source);
            assertThat(state.hasNonNull("lastSuccess") && !state.hasNonNull("lastError"))
                    .as("%s", state)
                    .isTrue();
        });
    }

    /** Deletes every source, and expects their Things to go with them. */
    void clear() {
        for (JsonNode source : body(admin.request().get("/sources"))) {
            accepted(admin.request().delete("/sources/" + source.path("id").asText()));
        }
        holds(List.of());
    }
}
