package dev.wotdir.td.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.Contexts;
import dev.wotdir.testing.Mutator;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.W3cSchema;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Our schemas are written for their messages. This shows that their verdicts are those of W3C's. */
class W3cAgreementTest {
    private final W3cSchema version11 = new W3cSchema("td-1.1");
    private final W3cSchema version10 = new W3cSchema("td-1.0");
    private final W3cSchema discovery = new W3cSchema("discovery");

    W3cAgreementTest() throws IOException {}

    private boolean w3cAccepts(JsonNode td) {
        boolean onlyOld = Contexts.names(td, Contexts.TD_1_0) && !Contexts.names(td, Contexts.TD_1_1);
        JsonNode ttl = td.path("registration").path("ttl");
        return (version11.accepts(td) || (onlyOld && version10.accepts(td)))
                && discovery.accepts(td)
                && !(ttl.isNumber() && ttl.asDouble() <= 0);
    }

    @Test
    void onRealDocuments() {
        assertThat(Needs.corpus("td/valid")).allSatisfy(file -> {
            assertThat(w3cAccepts(Needs.document(file))).isTrue();
            assertThat(TdValidator.mistakesIn(Needs.document(file))).isEmpty();
        });
        assertThat(Needs.corpus("td/invalid")).allSatisfy(file -> {
            JsonNode td = Needs.document(file);
            assertThat(TdValidator.mistakesIn(td).isEmpty()).isEqualTo(w3cAccepts(td));
            // A few pass the schemas, and are invalid for a repeated key.
            assertThatThrownBy(() -> TdValidator.require(Json.parse(Files.readString(file), 100)))
                    .isInstanceOf(Refusal.class);
        });
    }

    @Test
    void onSeededMutations() {
        List<JsonNode> small = Needs.corpus("td/valid").stream()
                .map(Needs::document)
                .filter(td -> Json.bytes(td).length < 2000)
                .toList();
        Schema ours10 = Schema.named("td-1.0");
        Mutator mutator = new Mutator(2, version11, version10, discovery);
        int rounds = Integer.getInteger("mutations", 20_000);
        int valid = 0;
        for (int i = 0; i < rounds; i++) {
            JsonNode td = mutator.mutate(small.get(i % small.size()));
            boolean verdict = w3cAccepts(td);
            assertThat(TdValidator.mistakesIn(td).isEmpty())
                    .as(() -> Json.text(td))
                    .isEqualTo(verdict);
            assertThat(ours10.mistakesIn(td).isEmpty())
                    .as(() -> "1.0: " + Json.text(td))
                    .isEqualTo(version10.accepts(td));
            valid += verdict ? 1 : 0;
        }
        assertThat(valid).isBetween(rounds / 5, rounds * 4 / 5);
    }
}
