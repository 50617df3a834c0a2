package dev.wotdir.search.xpath;

import static dev.wotdir.testing.Samples.aLamp;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wotdir.Refusal;
import dev.wotdir.search.ListedTds;
import dev.wotdir.search.QueryBudget;
import dev.wotdir.search.QueryResult;
import dev.wotdir.search.TdSequence;
import dev.wotdir.testing.Budgets;
import java.util.Collections;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class XPathBudgetTest {
    private static final TdSequence LAMPS = new ListedTds(Collections.nCopies(2000, aLamp()));

    private final QueryBudget budget = Budgets.of(32 << 20);

    private void run(String query) {
        XPathSearch.run(query, any -> LAMPS, budget, new QueryResult(budget, 1 << 20));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sum(1 to 2000000000)",
                "count((1 to 1000000000)[. mod 2 = 2])",
                "count(for $a in *, $b in *, $c in * return 1)",
                "for $a in 1 to 1000000000, $b in 1 to 1000000000 return $b[. < 0]",
                "count(//*[count(//*[count(//*) > 0]) > 0])",
                "(1 to 200000) = (200001 to 400000)",
                "let $f := function($f, $n) { if ($n = 0) then 1 else $f($f, $n - 1) + $f($f, $n - 1) } return $f($f, 60)",
                "matches('aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!', '^(.*a){25}$')",
                "replace('aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!', '^(.*a){25}$', '')",
                "tokenize('aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!', '^(.*a){25}$')",
                "analyze-string('aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!', '^(.*a){25}$')"
            })
    void endlessWorkEndsWhenTheBudgetIsStopped(String query) {
        Refusal late = Refusal.tooExpensive("Too late.");
        CompletableFuture.delayedExecutor(200, TimeUnit.MILLISECONDS).execute(() -> budget.stop(late));

        assertThatThrownBy(() -> run(query)).isSameAs(late);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1 to 1000000000",
                "reverse(1 to 1000000000)[1]",
                "sort(1 to 1000000000)",
                "string-join(1 to 1000000000)",
                "array { 1 to 1000000000 }",
                "(1 to 1000000000)[. = last() - 1]",
                "string-join(1 to 100000, string-join(1 to 100000))",
                "let $s := string-join(1 to 100000) return replace($s, '.', $s)",
                "fold-left(1 to 60, 'a', function($s, $i) { $s || $s })",
                "fold-left(1 to 60, 3, function($n, $i) { $n * $n })",
                "fold-left(1 to 60, 0.1, function($n, $i) { $n * $n })",
                "count(fold-left(1 to 60, 1, function($s, $i) { $s, $s }))",
                "data(fold-left(1 to 60, 1, function($a, $i) { [$a, $a] }))",
                "map:find(fold-left(1 to 60, 1, function($m, $i) { map{1: $m, 2: $m} }), 3)",
                "format-date(current-date(), '[Y,2000000000]')",
                "xs:integer(string-join(1 to 300000))",
                "round-half-to-even(1.5, -1000000000)"
            })
    void aValueThatOutgrowsTheBudgetIsRefused(String query) {
        assertThatExceptionOfType(Refusal.class)
                .isThrownBy(() -> run(query))
                .extracting(Refusal::reason)
                .isEqualTo(Refusal.Reason.TOO_EXPENSIVE);
    }
}
