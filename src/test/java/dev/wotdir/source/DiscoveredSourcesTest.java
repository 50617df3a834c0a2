package dev.wotdir.source;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.RestClient.body;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.RestClient;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What becomes of the sources when services are found, move and take each other's addresses. */
@QuarkusTest
class DiscoveredSourcesTest {
    private final RestClient rest = new RestClient();
    private final String host = "http://127.0.0.1:" + Ports.free() + "/";

    @Inject
    DiscoveredSources browsing;

    private void found(String service, String path) {
        browsing.found(service, host + path).await().indefinitely();
    }

    private List<JsonNode> ownSources() {
        return body(rest.request().get("/sources"))
                .valueStream()
                .filter(source -> source.path("url").asText().startsWith(host))
                .toList();
    }

    private List<String> sources() {
        return ownSources().stream()
                .map(source -> source.path("service").asText() + " at "
                        + source.path("url").asText().substring(host.length()))
                .toList();
    }

    @AfterEach
    void deleteThem() {
        ownSources()
                .forEach(source ->
                        rest.request().delete("/sources/" + source.path("id").asText()));
    }

    @Test
    void twoServicesThatSwapTheirAddressesEndWithOneSourceEach() {
        found("a", "1");
        found("b", "2");
        found("a", "2");
        found("b", "1");
        found("b", "1");

        assertThat(sources()).containsExactly("a at 2", "b at 1");
    }

    @Test
    void noServiceTakesOverASourceThatWasAddedByHand() {
        accepted(rest.sending(Json.object().put("url", host + "own")).post("/sources"));
        found("known", "1");
        found("known", "own");
        found("new", "own");
        found("new", "2");

        assertThat(sources()).containsExactly("null at own", "known at 1", "new at 2");
    }
}
