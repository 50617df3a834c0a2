package dev.wotdir;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.TestPostgres;
import io.quarkus.test.junit.QuarkusTest;
import io.quarkus.test.junit.QuarkusTestProfile;
import io.quarkus.test.junit.TestProfile;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The function, behind Quarkus's mock event server, which turns each request into an HTTP API event. Run by -Plambda. */
@QuarkusTest
@TestProfile(LambdaTest.Variables.class)
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LambdaTest {
    /** Nothing but the variables that a function would have. */
    public static class Variables implements QuarkusTestProfile {
        @Override
        public Map<String, String> getConfigOverrides() {
            return Map.of("wotdir.database-url", TestPostgres.freshDatabase().text(), "wotdir.allow-anonymous", "true");
        }

        @Override
        public String getConfigProfile() {
            return "test,lambda";
        }

        @Override
        public boolean disableGlobalTestResources() {
            return true;
        }
    }

    private final RestClient rest = new RestClient();

    @Test
    void thingsAreWrittenReadListedAndSearched() {
        String id = rest.register(aLamp("'title': '温度'").put("padding", "x".repeat(5000)));
        rest.patch(id, json("{'description': 'new'}"));

        assertThat(rest.get(id).path("title").asText()).isEqualTo("温度");
        assertThat(rest.ids("")).contains(id);
        assertThat(rest.select("SELECT ?text { <" + id + "> dct:description ?text }"))
                .containsExactly("new");
        assertThat(new GraphQlClient(rest).find(id)).isPresent();
    }

    @Test
    void eventsSendWhatIsPendingAndClose() {
        long revision = rest.revision();
        assertThat(rest.request().get("/events").asString()).isEqualTo("retry: 1000\nid: " + revision + "\n\n");

        String id = rest.register(aLamp());
        assertThat(rest.request()
                        .header("Last-Event-ID", revision)
                        .get("/events")
                        .asString())
                .contains(id)
                .endsWith("id: " + (revision + 1) + "\n\n");
    }
}
