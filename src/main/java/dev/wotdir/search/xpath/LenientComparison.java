package dev.wotdir.search.xpath;

import dev.wotdir.search.QueryBudget;
import net.sf.saxon.expr.BinaryExpression;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.GeneralComparison;
import net.sf.saxon.expr.StaticProperty;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.parser.ExpressionTool;
import net.sf.saxon.expr.parser.RebindingMap;
import net.sf.saxon.expr.parser.Token;
import net.sf.saxon.expr.sort.CodepointCollator;
import net.sf.saxon.expr.sort.GenericAtomicComparer;
import net.sf.saxon.om.AtomicSequence;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.SequenceIterator;
import net.sf.saxon.om.SequenceTool;
import net.sf.saxon.trans.UncheckedXPathException;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.type.BuiltInAtomicType;
import net.sf.saxon.type.ItemType;
import net.sf.saxon.value.AtomicValue;
import net.sf.saxon.value.BooleanValue;

/**
 * The operators {@code = != < <= > >=}. Values that cannot be compared are unequal rather than an error, so that one
 * odd TD does not fail a query for all; and two elements that stand for JSON numbers compare as numbers.
 */
final class LenientComparison extends BinaryExpression {
    private final QueryBudget budget;

    LenientComparison(Expression left, int operator, Expression right, QueryBudget budget) {
        super(left, operator, right);
        this.budget = budget;
    }

    @Override
    public boolean effectiveBooleanValue(XPathContext context) throws XPathException {
        GroundedValue rights = SequenceTool.toGroundedValue(getRhsExpression().iterate(context));
        SequenceIterator lefts = getLhsExpression().iterate(context);
        for (Item left = lefts.next(); left != null; left = lefts.next()) {
            for (Item right : rights.asIterable()) {
                if (holds(left, right, context)) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean holds(Item left, Item right, XPathContext context) {
        budget.check();
        try {
            if (left instanceof ElementNode a
                    && right instanceof ElementNode b
                    && a.json().isNumber()
                    && b.json().isNumber()) {
                return holdsForValues(XPathValues.number(a.json()), XPathValues.number(b.json()), context);
            }
            AtomicSequence rights = right.atomize();
            for (AtomicValue a : left.atomize()) {
                for (AtomicValue b : rights) {
                    if (holdsForValues(a, b, context)) {
                        return true;
                    }
                }
            }
            return false;
        } catch (XPathException | UncheckedXPathException mapOrFunction) {
            return operator == Token.NE;
        }
    }

    private boolean holdsForValues(AtomicValue left, AtomicValue right, XPathContext context) {
        budget.check();
        try {
            var comparer = new GenericAtomicComparer(CodepointCollator.getInstance(), context);
            int single = GeneralComparison.getCorrespondingSingletonOperator(operator);
            return GeneralComparison.compare(left, single, right, comparer, true, context, getRetainedStaticContext());
        } catch (XPathException incomparable) {
            return operator == Token.NE;
        }
    }

    @Override
    public BooleanValue evaluateItem(XPathContext context) throws XPathException {
        return BooleanValue.get(effectiveBooleanValue(context));
    }

    @Override
    public ItemType getItemType() {
        return BuiltInAtomicType.BOOLEAN;
    }

    @Override
    protected int computeCardinality() {
        return StaticProperty.EXACTLY_ONE;
    }

    @Override
    public Expression copy(RebindingMap rebindings) {
        var copy = new LenientComparison(
                getLhsExpression().copy(rebindings),
                operator,
                getRhsExpression().copy(rebindings),
                budget);
        ExpressionTool.copyLocationInfo(this, copy);
        return copy;
    }
}
