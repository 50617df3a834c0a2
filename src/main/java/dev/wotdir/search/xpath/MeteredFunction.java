package dev.wotdir.search.xpath;

import dev.wotdir.Refusal;
import dev.wotdir.search.QueryBudget;
import java.util.Arrays;
import java.util.Set;
import java.util.regex.Pattern;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.functions.AbstractFunction;
import net.sf.saxon.om.FunctionItem;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.type.FunctionItemType;
import net.sf.saxon.value.NumericValue;
import net.sf.saxon.value.StringValue;
import org.jspecify.annotations.Nullable;

/** Wraps a built-in function to estimate each call's cost in advance, since a running call cannot be stopped. */
final class MeteredFunction extends AbstractFunction {
    private static final long MAX_SEARCH_STEPS = 2_000_000_000L;

    private static final Set<String> COSTLY = Set.of("""
            string-join contains substring-before substring-after round round-half-to-even deep-equal find parse-json
            json-to-xml format-date format-dateTime format-time
            """.split("\\s+"));

    private static final Set<String> NUMBER_TYPES = Set.of("""
            integer decimal nonNegativeInteger nonPositiveInteger positiveInteger negativeInteger long int short byte
            unsignedLong unsignedInt unsignedShort unsignedByte
            """.split("\\s+"));

    private static final Pattern HUGE_WIDTH = Pattern.compile("[,-]\\s*+\\d(\\s*+\\d){3}[\\d\\s]*+[-\\]]");

    private final FunctionItem function;
    private final QueryBudget budget;

    MeteredFunction(FunctionItem function, QueryBudget budget) {
        this.function = function;
        this.budget = budget;
    }

    /** Whether a call can cost far more than its arguments did. */
    static boolean isCostly(StructuredQName name) {
        return COSTLY.contains(name.getLocalPart());
    }

    @Override
    public Sequence call(XPathContext context, Sequence[] arguments) throws XPathException {
        budget.check();
        var values = new GroundedValue[arguments.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = arguments[i].materialize();
        }
        checkCost(values);
        GroundedValue result = function.call(context, values).materialize();
        new SizeCounter(budget).addAll(result);
        return result;
    }

    private void checkCost(GroundedValue[] arguments) {
        var counter = new SizeCounter(budget);
        GroundedValue first = arguments[0];
        Item second = arguments.length > 1 ? arguments[1].head() : null;
        String name = getFunctionName().getLocalPart();
        switch (name) {
            case "concat" -> Arrays.stream(arguments).forEach(counter::addAll);
            case "string-join" -> budget.allow(first.getLength() * length(second) * Character.BYTES);
            case "parse-json", "json-to-xml" -> budget.allow(length(first.head()) * SizeCounter.ITEM_BYTES / 2);
            case "deep-equal", "find" -> counter.addUnfolded(first);
            case "round", "round-half-to-even" ->
                SizeCounter.allowDigits(
                        second instanceof NumericValue places ? (long) Math.abs(places.getDoubleValue()) : 0);
            case "contains", "substring-before", "substring-after" -> {
                if ((length(first.head()) - length(second)) * length(second) > MAX_SEARCH_STEPS) {
                    throw Refusal.tooExpensive("The query searches a very long string for another long one.");
                }
            }
            case "format-date", "format-dateTime", "format-time" -> {
                if (second != null
                        && HUGE_WIDTH.matcher(second.getStringValue()).find()) {
                    throw Refusal.tooExpensive("A part of a date or time may be at most 999 characters wide.");
                }
            }
            default -> {
                if (NUMBER_TYPES.contains(name)) {
                    SizeCounter.allowDigits(length(first.head()));
                }
            }
        }
    }

    private static long length(@Nullable Item item) {
        return item instanceof StringValue text ? text.length() : 0;
    }

    @Override
    public FunctionItemType getFunctionItemType() {
        return function.getFunctionItemType();
    }

    @Override
    public StructuredQName getFunctionName() {
        return function.getFunctionName();
    }

    @Override
    public int getArity() {
        return function.getArity();
    }

    @Override
    public String getDescription() {
        return function.getDescription();
    }
}
