package dev.wotdir.search.jsonpath;

import dev.wotdir.json.Json;
import dev.wotdir.search.jsonpath.Syntax.And;
import dev.wotdir.search.jsonpath.Syntax.Comparison;
import dev.wotdir.search.jsonpath.Syntax.Exists;
import dev.wotdir.search.jsonpath.Syntax.Literal;
import dev.wotdir.search.jsonpath.Syntax.Logical;
import dev.wotdir.search.jsonpath.Syntax.Matches;
import dev.wotdir.search.jsonpath.Syntax.Name;
import dev.wotdir.search.jsonpath.Syntax.Operand;
import dev.wotdir.search.jsonpath.Syntax.Or;
import dev.wotdir.search.jsonpath.Syntax.Query;
import dev.wotdir.search.jsonpath.Syntax.Segment;
import dev.wotdir.search.jsonpath.Syntax.Selector;
import dev.wotdir.search.jsonpath.Syntax.ValueOf;
import dev.wotdir.search.jsonpath.Syntax.Where;
import dev.wotdir.search.jsonpath.Syntax.Wildcard;
import dev.wotdir.td.Registration;
import dev.wotdir.thing.page.Condition;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Derives an SQL condition from a query, to skip TDs that cannot contribute to its result. The condition may match too
 * many TDs but never too few; the evaluator alone decides the result.
 */
final class Prefilter {
    /** Beyond this many tests, planning the statement costs more than it saves. */
    private static final int MAX_TESTS = 200;

    private static final int MAX_PATH_DEPTH = 32;
    private static final Set<String> IN_EVERY_TD = Set.of("@context", "id", "title", "security", "securityDefinitions");

    private int tests;

    private Prefilter() {}

    static Condition of(Query query) {
        List<Segment> segments = query.segments();
        Optional<Selector> first = segments.stream().findFirst().flatMap(Segment::only);
        if (first.isEmpty() || !(first.get() instanceof Where || first.get() instanceof Wildcard)) {
            return Condition.ALWAYS; // the query depends on the TDs' positions in the array
        }
        Prefilter prefilter = new Prefilter();
        return Condition.All.of(List.of(
                first.get() instanceof Where where ? prefilter.of(where.test()) : Condition.ALWAYS,
                prefilter.exists(new Query(true, segments.subList(1, segments.size())))));
    }

    private Condition of(Logical test) {
        if (test instanceof And and) {
            return Condition.All.of(and.parts().stream().map(this::of).toList());
        } else if (test instanceof Or or) {
            return Condition.Any.of(or.parts().stream().map(this::of).toList());
        } else if (test instanceof Exists exists) {
            return exists(exists.query());
        } else if (test instanceof Matches matches && matches.text() instanceof ValueOf text) {
            return exists(text.query());
        } else if (test instanceof Comparison comparison
                && !comparison.operator().equals("!=")) {
            return Condition.All.of(List.of(
                    compared(comparison.left(), comparison.operator(), comparison.right()),
                    compared(comparison.right(), comparison.operator(), comparison.left())));
        }
        return Condition.ALWAYS;
    }

    private Condition compared(Operand one, String operator, Operand other) {
        if (!(one instanceof ValueOf of && other instanceof Literal literal)) {
            return Condition.ALWAYS;
        }
        List<String> path = leadingNames(of.query());
        boolean exact = operator.equals("==")
                && !path.isEmpty()
                && path.size() == of.query().segments().size()
                && Json.isStorable(literal.value());
        return exact ? counted(new Condition.HasValue(path, literal.value())) : exists(of.query());
    }

    private Condition exists(Query query) {
        List<String> path = leadingNames(query);
        boolean given = path.isEmpty() || (path.size() == 1 && IN_EVERY_TD.contains(path.get(0)));
        return given ? Condition.ALWAYS : counted(new Condition.HasMember(path));
    }

    private Condition counted(Condition condition) {
        return ++tests > MAX_TESTS ? Condition.ALWAYS : condition;
    }

    /** The leading member names of a relative query. Empty for {@code registration}, whose times are not in JSONB. */
    private static List<String> leadingNames(Query query) {
        List<String> names = new ArrayList<>();
        for (Segment segment : query.segments()) {
            if (!(segment.only().orElse(null) instanceof Name name)
                    || name.name().indexOf(0) >= 0
                    || names.size() == MAX_PATH_DEPTH) {
                break;
            }
            names.add(name.name());
        }
        return query.relative() && names.indexOf(Registration.MEMBER) != 0 ? names : List.of();
    }
}
