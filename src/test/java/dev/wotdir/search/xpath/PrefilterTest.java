package dev.wotdir.search.xpath;

import static dev.wotdir.testing.Samples.aLamp;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.search.ListedTds;
import dev.wotdir.search.QueryResult;
import dev.wotdir.testing.Budgets;
import dev.wotdir.testing.RestClient;
import dev.wotdir.thing.page.Condition;
import io.quarkus.test.junit.QuarkusTest;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class PrefilterTest {
    private final RestClient rest = new RestClient();

    private static JsonNode scan(String query, List<JsonNode> tds, Consumer<Condition> prefilter) {
        var budget = Budgets.of(32 << 20);
        var out = new QueryResult(budget, 1 << 20);
        XPathSearch.run(
                query,
                condition -> {
                    prefilter.accept(condition);
                    return new ListedTds(tds);
                },
                budget,
                out);
        return Json.read(out.bytes());
    }

    private static Condition prefilter(String query) {
        List<Condition> asked = new ArrayList<>();
        scan(query, List.of(), asked::add);
        return asked.get(0);
    }

    private static boolean narrows(String query) {
        return prefilter(query).toString().contains("HasValue");
    }

    @Test
    void everyWayToHaveATextIsFound() {
        List<String> ids = new ArrayList<>();
        for (String name : List.of("zone", "ex:zone", "ex_zone", "ex zone", "@zone", "1zone", "ex:zone:a", "é:zone")) {
            for (String value : List.of(
                    "'12'",
                    "12",
                    "12.0",
                    "['x', '12']",
                    "[12]",
                    "[['1', 2]]",
                    "{'a': '1', 'b': 2}",
                    "[{'a': 12}]",
                    "true",
                    "'true'",
                    "null",
                    "'x'")) {
                ids.add(rest.register(aLamp().set(name, Json.read(value.replace('\'', '"')))));
            }
        }
        List<JsonNode> all = rest.found("xpath", "*").valueStream().toList();
        for (String step : List.of("zone", "ex_zone", "_zone", "ex_zone_a", "é_zone", "?zone", "?('ex zone')")) {
            for (String text : List.of("'12'", "('true', '12.0')", "'x'")) {
                String query = (step.startsWith("?") ? "$things?*[%s = %s]?id" : "*[%s = %s]/id").formatted(step, text);
                assertThat(rest.found("xpath", query))
                        .as(query)
                        .isNotEmpty()
                        .isEqualTo(scan(query, all, condition -> {}));
            }
        }
        assertThat(rest.found("xpath", "*[zone = '']/id")).hasSize(1);
        ids.forEach(rest::delete);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "*[site='a']",
                "/thing['a'=site]/properties/*[1]/@key",
                "count(*[site='a' and floor>2]//href)",
                "*[site='a' or _type=('b', 'c')][last()]",
                "for $t in *[ex_site='a'] return map{'id': string($t/id), 'forms': [$t//forms]}",
                "*[site='a'] ! upper-case(title)",
                "$things?*[?site='a']?id"
            })
    void aTestOfAMemberUsesTheIndex(String query) {
        assertThat(narrows(query)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "*[site!='a']",
                "*[not(site='a')]",
                "*[site='a' or floor>2]",
                "*[site='']",
                "*[floor=2]",
                "*[1][site='a']",
                "*[site='a' and position()=2]",
                "*[site='a' and last()>2]",
                "*/properties[site='a']",
                "*/*[site='a']",
                "*[site='a']/following-sibling::*",
                "*[site='a']/../*",
                "*[site='a']/root()",
                "*[site='a']/path()",
                "*[site='a'] ! root#1(.)",
                "*[site='a'] ! root(?)(.)",
                "*[site='a'] ! function($n) {$n/..}(.)",
                "*[site='a'][floor=/*/floor]",
                "*[site='a'], count(*)",
                "*[site='a'], count(.//*)",
                "*[site='a'], string()",
                "*[site='a'], string-length()",
                "*[site='a'], data()",
                "*[site='a'], normalize-space()",
                "*[site='a'], has-children()",
                "*[site='a'], *[site='b']",
                "*[site='a'], array:size($things)",
                "let $all := * return $all[site='a']",
                "let $all := . return (*[site='a'], count($all/*))"
            })
    void aQueryThatOtherTdsCanChangeReadsThemAll(String query) {
        assertThat(narrows(query)).isFalse();
    }
}
