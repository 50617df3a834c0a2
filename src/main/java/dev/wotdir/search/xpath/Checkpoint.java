package dev.wotdir.search.xpath;

import dev.wotdir.search.QueryBudget;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.ItemMappingIterator;
import net.sf.saxon.expr.OperandRole;
import net.sf.saxon.expr.UnaryExpression;
import net.sf.saxon.expr.VariableReference;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.elab.Elaborator;
import net.sf.saxon.expr.elab.PullElaborator;
import net.sf.saxon.expr.elab.PullEvaluator;
import net.sf.saxon.expr.parser.ContextItemStaticInfo;
import net.sf.saxon.expr.parser.ExpressionVisitor;
import net.sf.saxon.expr.parser.RebindingMap;
import net.sf.saxon.om.FunctionItem;
import net.sf.saxon.om.SequenceIterator;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.StringValue;

/**
 * Passes on the items of an expression, and checks the budget before each. It also blocks the compiler's constant
 * folding, which could otherwise do unlimited work.
 */
final class Checkpoint extends UnaryExpression {
    /** What the enclosing expression does with the items. */
    sealed interface Use {
        /** Discards each item before it takes the next. */
        record Streamed() implements Use {}

        /** May keep all items, together with this many operands of a similar size. */
        record Kept(int operands) implements Use {}

        /** Reads them as exact numbers, which takes quadratic time. */
        record Digits() implements Use {}
    }

    private final Use use;
    private final QueryBudget budget;

    Checkpoint(Expression checked, Use use, QueryBudget budget) {
        super(checked);
        this.use = use;
        this.budget = budget;
    }

    @Override
    public Elaborator getElaborator() {
        return new PullElaborator() {
            @Override
            public PullEvaluator elaborateForPull() {
                PullEvaluator source = getBaseExpression().makeElaborator().elaborateForPull();
                return context -> {
                    budget.check();
                    return checked(source.iterate(context));
                };
            }
        };
    }

    private SequenceIterator checked(SequenceIterator items) {
        var kept = new SizeCounter(budget);
        // A variable's value was already counted when it was computed.
        boolean counted = getBaseExpression() instanceof VariableReference;
        return new ItemMappingIterator(items, item -> {
            budget.check();
            if (use instanceof Use.Digits && item instanceof StringValue text) {
                SizeCounter.allowDigits(text.length());
            } else if (use instanceof Use.Kept keeper && item instanceof StringValue text) {
                budget.allow(text.length() * keeper.operands());
            }
            if (!(counted && item instanceof FunctionItem)) {
                (use instanceof Use.Kept ? kept : new SizeCounter(budget)).add(item);
            }
            return item;
        });
    }

    @Override
    public SequenceIterator iterate(XPathContext context) throws XPathException {
        return makeElaborator().elaborateForPull().iterate(context);
    }

    @Override
    public Expression typeCheck(ExpressionVisitor visitor, ContextItemStaticInfo focus) throws XPathException {
        getOperand().typeCheck(visitor, focus);
        return this;
    }

    @Override
    public Expression optimize(ExpressionVisitor visitor, ContextItemStaticInfo focus) throws XPathException {
        getOperand().optimize(visitor, focus);
        return this;
    }

    @Override
    public Expression copy(RebindingMap rebindings) {
        return new Checkpoint(getBaseExpression().copy(rebindings), use, budget);
    }

    @Override
    protected OperandRole getOperandRole() {
        return OperandRole.SAME_FOCUS_ACTION;
    }

    @Override
    public int getImplementationMethod() {
        return ITERATE_METHOD;
    }

    @Override
    public String toString() {
        return getBaseExpression().toString();
    }

    @Override
    public String toShortString() {
        return getBaseExpression().toShortString();
    }
}
