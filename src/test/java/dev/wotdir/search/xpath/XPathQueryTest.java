package dev.wotdir.search.xpath;

import static dev.wotdir.testing.Samples.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.search.ListedTds;
import dev.wotdir.search.QueryResult;
import dev.wotdir.search.TdSequence;
import dev.wotdir.testing.Budgets;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class XPathQueryTest {
    private static final List<JsonNode> TDS = List.of(
            json("""
                {'id': 'a', 'title': 'Lamp', '@type': ['Light', 'Switch'], 'ex:rev': 1.50, 'on': true, 'no': null,
                 'grid': [[1, 2], [3]], 'none': [], 'properties': {'level': {'minimum': 9, 'maximum': 100}}}"""),
            json("{'id': 'b', 'title': 'Fan', 'properties': {'level': {'maximum': 'high'}}}"),
            json("{'id': 'c', 'title': 'Pump', 'properties': {'level': {'maximum': 7}}}"));

    private static String answer(String query, TdSequence tds) {
        var budget = Budgets.of(32 << 20);
        var out = new QueryResult(budget, 1 << 20);
        XPathSearch.run(query, any -> tds, budget, out);
        return new String(out.bytes(), UTF_8).replace('"', '\'');
    }

    private static String answer(String query) {
        return answer(query, new ListedTds(TDS));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " gives ", quoteCharacter = '`', textBlock = """
            *[title='Fan'] gives [{'id':'b','title':'Fan','properties':{'level':{'maximum':'high'}}}]
            thing[1]/(ex_rev, on, no, none) gives [1.50,true,null]
            */_type gives ['Light','Switch']
            */*[@key='ex:rev']/(@key, text()) gives ['ex:rev',1.50]
            */grid gives [[1,2],[3]]
            */grid/grid gives [1,2,3]
            //maximum gives [100,'high',7]
            //level/../../id gives ['a','b','c']
            *[last()]/preceding-sibling::*[1]/id gives ['b']
            *[2]/title/(following-sibling::*/name(), preceding-sibling::*/name()) gives ['properties','id']
            (//title | //id)[position() < 4] gives ['a','Lamp','b']
            *[properties/level/maximum > 50]/id gives ['a']
            *[properties/level/maximum != 7]/id gives ['a','b']
            *[properties/level[maximum > minimum]]/id gives ['a']
            deep-equal(*[1], *[2]), deep-equal($things?1, $things?1), deep-equal#2(1, 1) gives [false,true,true]
            *[2]/following::title, *[2]/preceding::title gives ['Pump','Lamp']
            *[on = true()]/id gives ['a']
            sort(*, (), function($t) { $t/title })/id gives ['a','b','c']
            sort(*, (), function($t) { $t/title }) ! id gives ['b','a','c']
            $things?*[?properties?level?maximum > 50]?title gives ['Lamp']
            $things(1)?('@type', 'grid', 'on') gives [['Light','Switch'],[[1,2],[3]],true]
            map:keys($things?2) gives ['id','title','properties']
            map:remove($things?3?properties?level, 'maximum') gives [{}]
            array:size(array:tail($things)), map:find($things, 'minimum') gives [2,[9]]
            map{'a': (1, 2.5)}, [(), 1e0], xs:date('2020-01-02') gives [{'a':[1,2.5]},[null,1],'2020-01-02']
            fn:round(math:pi(), 2), string-join(*/id, '-'), contains(*[1]/title, 'am') gives [3.14,'a-b-c',true]
            replace('abc', '(b)', '[$1]'), replace('a', 'x', 'y') || 'b', tokenize('a,b', ',') gives ['a[b]c','ab','a','b']
            analyze-string('a1', '[0-9]')/fn:match gives ['1']
            let $n := 2 return for-each(1 to 2, function($i) { $i * $n }) gives [2,4]
            for-each(('a', 'b'), concat(?, '!')), *[1]/name#0(), xs:integer#1('3') gives ['a!','b!','thing',3]
            function-lookup(xs:QName('fn:upper-case'), 1)('a'), trace(1, 'quiet') gives ['A',1]
            compare('a', 'A', 'http://www.w3.org/2013/collation/UCA?strength=primary') gives [0]
            function-lookup(xs:QName('fn:environment-variable'), 1) gives []
            function-lookup#2(xs:QName('fn:unparsed-text'), 1) gives []
            function-lookup(xs:QName('fn:function-lookup'), 2)(xs:QName('fn:doc'), 1) gives []
            """)
    void aQueryGivesJson(String query, String expected) {
        assertThat(answer(query)).isEqualTo(expected);
    }

    @Test
    void theRootAndTheVariableAreBothAllTheTds() {
        assertThat(answer(".")).isEqualTo(answer("$things")).isEqualTo("[" + answer("*") + "]");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " says ", quoteCharacter = '`', textBlock = """
            $[:].id says line 1, column
            1 + nothing() says line 1, column 5
            xs:integer(*[1]/title) says Lamp
            $nothing says line 1
            'a' + 1 says line 1
            0e0 div 0 says NaN
            1e0 div 0 says INF
            true#0 says function
            map{1: 1, '1': 2} says two keys
            compare('a', 'b', 'http://saxon.sf.net/collation?class=java.lang.String') says FOCH0002
            """)
    void aWrongQueryIsRefusedWithTheReason(String query, String reason) {
        assertThatExceptionOfType(Refusal.class)
                .isThrownBy(() -> answer(query))
                .withMessageContaining(reason)
                .extracting(Refusal::reason)
                .isEqualTo(Refusal.Reason.INVALID);
    }

    @Test
    void aMistakeOnALaterLineIsPlacedThere() {
        assertThatThrownBy(() -> answer("1 +\n  nothing()")).hasMessageContaining("line 2, column 3");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "doc",
                "doc-available",
                "collection",
                "uri-collection",
                "unparsed-text",
                "unparsed-text-lines",
                "unparsed-text-available",
                "json-doc",
                "environment-variable",
                "transform",
                "load-xquery-module",
                "parse-xml",
                "parse-xml-fragment",
                "serialize"
            })
    void aFunctionThatReachesOutsideDoesNotExist(String name) {
        for (String use : List.of("('x')", "#1", "(?)")) {
            assertThatThrownBy(() -> answer(name + use)).hasMessageContaining("XPST0017");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " gives ", textBlock = """
            count(*[n >= 0]) gives [90000]
            count(//*) gives [270000]
            count($things?*[?n >= 0]) gives [90000]
            sort(*, (), function($t) { -$t/n })[1]/n gives [99999]
            """)
    void farMoreTdsThanFitInTheBudgetAreSearchedAndThoseThatHaveGoneAreSkipped(String query, String expected) {
        String padding = "x".repeat(2000);
        var many = new TdSequence() {
            @Override
            public int size() {
                return 100_000;
            }

            @Override
            public Optional<JsonNode> get(int index) {
                return index % 10 == 0
                        ? Optional.empty()
                        : Optional.of(Json.object().put("n", index).put("text", padding));
            }
        };
        assertThat(answer(query, many)).isEqualTo(expected);
    }
}
