package dev.wotdir.search.jsonpath;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Budgets;
import dev.wotdir.testing.Needs;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The RFC 9535 compliance suite, on the parser and the evaluator themselves. */
class ComplianceTest {
    @Test
    void allCasesPass() {
        assertThat(Needs.document(Needs.shared("jsonpath/cts.json")).path("tests"))
                .hasSize(703)
                .allSatisfy(test -> {
                    String query = test.path("selector").asText();
                    if (test.has("invalid_selector")) {
                        assertThatThrownBy(() -> Parser.parse(query), "%s", query)
                                .hasMessageContaining("position");
                        return;
                    }
                    ArrayNode found = Json.array();
                    new Evaluator(() -> test.path("document"), Budgets.of(1 << 20))
                            .select(Parser.parse(query), test.path("document"), found::add);
                    assertThat(test.has("result") ? List.of(test.path("result")) : test.path("results"))
                            .as(query)
                            .contains(found);
                });
    }
}
