package dev.wotdir.search.xpath.prefilter;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.json.Json;
import dev.wotdir.thing.page.Condition;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import net.sf.saxon.expr.AndExpression;
import net.sf.saxon.expr.AxisExpression;
import net.sf.saxon.expr.BinaryExpression;
import net.sf.saxon.expr.ContextItemExpression;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.LookupExpression;
import net.sf.saxon.expr.OrExpression;
import net.sf.saxon.expr.StringLiteral;
import net.sf.saxon.expr.instruct.Block;
import net.sf.saxon.expr.parser.Token;
import net.sf.saxon.om.AxisInfo;
import net.sf.saxon.pattern.NameTest;

/**
 * Derives an SQL condition from a query, to skip TDs that cannot contribute to its result. It knows tests of a top-level
 * member for a string. The condition may match too many TDs but never too few; Saxon alone decides the result.
 */
public final class XPathPrefilter {
    /** Beyond this many strings, planning the statement costs more than it saves. */
    private static final int MAX_STRINGS = 50;

    private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d*+)(\\.\\d++)?([eE][+-]?\\d++)?");

    private int strings;

    private XPathPrefilter() {}

    /** For a query that has been parsed but not yet compiled. */
    public static Condition of(Expression query) {
        return ThingsPredicate.of(query).map(new XPathPrefilter()::test).orElse(Condition.ALWAYS);
    }

    private Condition test(Expression test) {
        if (test instanceof AndExpression and) {
            return Condition.All.of(List.of(test(and.getLhsExpression()), test(and.getRhsExpression())));
        } else if (test instanceof OrExpression or) {
            return Condition.Any.of(List.of(test(or.getLhsExpression()), test(or.getRhsExpression())));
        } else if (test instanceof BinaryExpression comparison && comparison.getOperator() == Token.EQUALS) {
            Expression left = comparison.getLhsExpression();
            Expression right = comparison.getRhsExpression();
            return Condition.All.of(List.of(equal(left, right), equal(right, left)));
        }
        return Condition.ALWAYS;
    }

    private Condition equal(Expression member, Expression value) {
        if (value instanceof Block sequence) {
            List<Condition> each = new ArrayList<>();
            sequence.operands().forEach(item -> each.add(equal(member, item.getChildExpression())));
            return Condition.Any.of(each);
        }
        List<String> names = names(member);
        // The empty string is also the text of null.
        if (names.isEmpty()
                || !(value instanceof StringLiteral text)
                || text.stringify().isEmpty()) {
            return Condition.ALWAYS;
        }
        List<JsonNode> scalars = scalarsWithText(text.stringify());
        if (++strings > MAX_STRINGS || !scalars.stream().allMatch(Json::isStorable)) {
            return Condition.ALWAYS;
        }
        List<Condition> ways = new ArrayList<>(List.of(new Condition.HasComplexMember(names.get(0))));
        for (String name : names) {
            for (JsonNode scalar : scalars) {
                ways.add(new Condition.HasValue(List.of(name), scalar));
                ways.add(new Condition.HasValue(List.of(name), Json.array().add(scalar)));
            }
        }
        return Condition.Any.of(ways);
    }

    /** The simple names of the members that a step selects; none if it is no step to a member. */
    private static List<String> names(Expression step) {
        if (step instanceof AxisExpression axis
                && axis.getAxis() == AxisInfo.CHILD
                && axis.getNodeTest() instanceof NameTest test) {
            String name = test.getLocalPart();
            return name.contains("_")
                    ? List.of(name, name.replaceFirst("_", name.startsWith("_") ? "@" : ":"))
                    : List.of(name);
        }
        return step instanceof LookupExpression lookup
                        && lookup.getLhsExpression() instanceof ContextItemExpression
                        && lookup.getRhsExpression() instanceof StringLiteral key
                        && Json.isStorable(TextNode.valueOf(key.stringify()))
                ? List.of(key.stringify())
                : List.of();
    }

    private static List<JsonNode> scalarsWithText(String text) {
        JsonNode string = TextNode.valueOf(text);
        if (text.equals("true") || text.equals("false")) {
            return List.of(string, BooleanNode.valueOf(text.equals("true")));
        }
        return NUMBER.matcher(text).matches() ? List.of(string, Json.number(text)) : List.of(string);
    }
}
