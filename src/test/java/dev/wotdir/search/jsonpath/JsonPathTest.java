package dev.wotdir.search.jsonpath;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Budgets;
import dev.wotdir.testing.RandomJson;
import dev.wotdir.testing.RestClient;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class JsonPathTest {
    private final RestClient rest = new RestClient();

    private String jayway(String query) {
        return RestClient.accepted(
                        rest.request().get("/search/jsonpath?dialect=jayway&query=" + RestClient.escape(query)))
                .asString();
    }

    private static String test(RandomJson random, int depth) {
        String path = "@"
                + random.pick(
                        List.of(".a", ".b", "['é']", ".a.b", ".b.c", ".a[0]", ".c[0].a", ".registration.modified"));
        String value = random.pick(List.of(
                "1", "1.0", "0", "-2.5", "'a'", "'1'", "''", "null", "true", "@.c", "$[0].a", "'\\u0000'", "1e200000"));
        List<Supplier<String>> forms = List.of(
                () -> path,
                () -> path + " == " + value,
                () -> value + " == " + path,
                () -> path + random.pick(List.of(" != ", " < ", " >= ")) + value,
                () -> path + random.pick(List.of("[*]", "..a", "[?@ == 1]")),
                () -> "value(" + path + "[*]) == " + value,
                () -> "match(" + path + ", '.?')",
                () -> "!(" + test(random, depth - 1) + ")",
                () -> test(random, depth - 1) + " && " + test(random, depth - 1),
                () -> "(" + test(random, depth - 1) + " || " + test(random, depth - 1) + ")");
        return random.pick(depth == 0 ? forms.subList(0, 7) : forms).get();
    }

    @Test
    void aQueryGivesTheSameAnswerWithAndWithoutTheIndex() {
        RandomJson random = new RandomJson(new Random(5));
        List<String> ids = Stream.generate(() -> rest.register(aLamp().setAll(random.object(3))))
                .limit(80)
                .toList();
        ArrayNode all = Json.array().addAll(rest.list(""));
        int narrowedWithResults = 0;
        for (int i = 0; i < 600; i++) {
            String query = "$[?" + test(random, 2) + "]" + random.pick(List.of(".id", ".id", ".a", ".b.a"));
            ArrayNode expected = Json.array();
            new Evaluator(() -> all, Budgets.of(1 << 20)).select(Parser.parse(query), all, expected::add);

            assertThat(rest.found("jsonpath", query)).as(query).isEqualTo(expected);
            narrowedWithResults += !expected.isEmpty()
                            && Prefilter.of(Parser.parse(query)).toString().contains("HasValue")
                    ? 1
                    : 0;
        }
        assertThat(narrowedWithResults).isGreaterThan(10);
        ids.forEach(rest::delete);
    }

    @Test
    void theRootIsTheArrayOfAllTdsInIdOrder() {
        List<String> ids = rest.ids("");

        assertThat(Json.strings(rest.found("jsonpath", "$[*].id"))).isEqualTo(ids);
        assertThat(Json.strings(rest.found("jsonpath", "$[-1:-3:-1].id")))
                .containsExactly(ids.get(ids.size() - 1), ids.get(ids.size() - 2));
        assertThat(rest.found("jsonpath", "$").get(0)).hasSameSizeAs(ids);
    }

    @Test
    void queryTextStaysText() {
        String odd = "'); DROP TABLE thing; -- $1 %s";
        String id = rest.register(aLamp().put(odd, odd));

        assertThat(Json.strings(rest.found("jsonpath", "$[?@[\"" + odd + "\"] == \"" + odd + "\"].id")))
                .containsExactly(id);
    }

    @Test
    void aMistakeHasItsPositionAndPointsToJaywayIfThatWouldParseIt() {
        assertThat(assertProblem(rest.search("jsonpath", "$[?@.a = 1"), 400))
                .contains("position 8")
                .doesNotContain("jayway");
        assertThat(assertProblem(rest.search("jsonpath", "$[?(@.title =~ /a/)]"), 400))
                .contains("dialect=jayway");
        assertProblem(rest.search("jsonpath", "$" + ".a".repeat(33_000)), 413);
    }

    @Test
    void jaywayAlwaysAnswersWithAnArray() {
        assertThat(jayway("$[?(@.title =~ /HALL L.*/i)].id")).isEqualTo("[\"urn:demo:hall-lamp\"]");
        assertThat(jayway("$[?(@.id in ['urn:demo:thermostat'])].properties.target.maximum"))
                .isEqualTo("[28]");
        assertThat(jayway("$[?(@.properties.target.maximum > 27.5)].id")).isEqualTo("[\"urn:demo:thermostat\"]");
        assertThat(jayway("$.length()")).isEqualTo("[" + rest.ids("").size() + "]");
        assertThat(jayway("$[0].nothing")).isEqualTo("[]");
    }
}
