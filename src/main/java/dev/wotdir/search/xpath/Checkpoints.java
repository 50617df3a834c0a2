package dev.wotdir.search.xpath;

import dev.wotdir.search.QueryBudget;
import java.util.Set;
import net.sf.saxon.expr.Assignation;
import net.sf.saxon.expr.AxisExpression;
import net.sf.saxon.expr.CastingExpression;
import net.sf.saxon.expr.ContextSwitchingExpression;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.FilterExpression;
import net.sf.saxon.expr.FunctionCall;
import net.sf.saxon.expr.LetExpression;
import net.sf.saxon.expr.Literal;
import net.sf.saxon.expr.LookupAllExpression;
import net.sf.saxon.expr.LookupExpression;
import net.sf.saxon.expr.Operand;
import net.sf.saxon.expr.RootExpression;
import net.sf.saxon.expr.SlashExpression;
import net.sf.saxon.expr.SystemFunctionCall;
import net.sf.saxon.expr.VariableReference;
import net.sf.saxon.expr.instruct.Block;
import net.sf.saxon.expr.instruct.Choose;
import net.sf.saxon.expr.instruct.UserFunction;
import net.sf.saxon.expr.parser.ExpressionTool;
import net.sf.saxon.expr.sort.DocumentSorter;
import net.sf.saxon.functions.PositionAndLast;
import net.sf.saxon.functions.hof.UserFunctionReference;
import net.sf.saxon.om.NamespaceUri;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.type.UType;

/** Puts a {@link Checkpoint} around each part of a query that can repeat or grow. */
record Checkpoints(QueryBudget budget) {
    private static final Set<String> STREAMING_FUNCTIONS = Set.of(
            "count",
            "sum",
            "avg",
            "min",
            "max",
            "exists",
            "empty",
            "boolean",
            "not",
            "head",
            "tail",
            "subsequence",
            "data",
            "for-each",
            "filter",
            "fold-left");

    /** For a query that has been parsed but not yet compiled. */
    Expression addTo(Expression whole) {
        addInside(whole);
        return new Checkpoint(whole, new Checkpoint.Use.Streamed(), budget);
    }

    /** For a compiled query: only then is it known where nodes are sorted into document order. */
    void addToSorts(Expression expression) {
        if (expression instanceof UserFunctionReference function) {
            addToSorts(function.getNominalTarget().getBody());
        }
        expression.operands().forEach(operand -> addToSorts(operand.getChildExpression()));
        if (expression instanceof DocumentSorter sorter) {
            sorter.setBaseExpression(new Checkpoint(sorter.getBaseExpression(), new Checkpoint.Use.Kept(1), budget));
        }
    }

    private void addInside(Expression parent) {
        budget.check();
        if (parent instanceof UserFunctionReference reference) {
            UserFunction function = reference.getNominalTarget();
            addInside(function.getBody());
            function.setBody(new Checkpoint(function.getBody(), new Checkpoint.Use.Kept(1), budget));
        }
        for (Operand operand : parent.operands()) {
            Expression child = operand.getChildExpression();
            Checkpoint.Use use = use(parent, child);
            boolean bare = operand.getOperandRole().isConstrainedClass() || needsNoCheck(parent, child, use);
            addInside(child);
            if (!bare) {
                operand.setChildExpression(new Checkpoint(child, use, budget));
            }
        }
    }

    /** Paths get no checkpoint: it would hide their order from Saxon and force a sort. Their nodes check the budget. */
    private static boolean needsNoCheck(Expression parent, Expression child, Checkpoint.Use use) {
        if (child instanceof Literal || child instanceof RootExpression) {
            return true;
        }
        if (parent instanceof FilterExpression filter && child instanceof VariableReference) {
            return child.equals(filter.getBase());
        }
        return use instanceof Checkpoint.Use.Streamed
                && (parent instanceof SlashExpression || parent instanceof FilterExpression)
                && isPath(child);
    }

    private static boolean isPath(Expression expression) {
        return expression instanceof AxisExpression
                || expression instanceof SlashExpression
                || (expression instanceof FilterExpression filter && isPath(filter.getBase()));
    }

    private static Checkpoint.Use use(Expression parent, Expression child) {
        if (parent instanceof CastingExpression cast
                && cast.getTargetType().getUType().overlaps(UType.DECIMAL)) {
            return new Checkpoint.Use.Digits();
        }
        if (streams(parent, child)) {
            return new Checkpoint.Use.Streamed();
        }
        return new Checkpoint.Use.Kept(parent instanceof FunctionCall call ? call.getArity() : 1);
    }

    private static boolean streams(Expression parent, Expression child) {
        if (parent instanceof ContextSwitchingExpression loop) {
            return !ExpressionTool.contains(
                    loop.getActionExpression(), true, part -> part.isCallOn(PositionAndLast.Last.class));
        }
        if (parent instanceof LetExpression let) {
            return child.equals(let.getAction());
        }
        if (parent instanceof LenientComparison comparison) {
            return child.equals(comparison.getLhsExpression());
        }
        if (parent instanceof SystemFunctionCall call) {
            StructuredQName name = call.getFunctionName();
            return name.hasURI(NamespaceUri.FN)
                    && STREAMING_FUNCTIONS.contains(name.getLocalPart())
                    && child.equals(call.getArg(0));
        }
        return parent instanceof Assignation
                || parent instanceof Block
                || parent instanceof Choose
                || parent instanceof LookupExpression
                || parent instanceof LookupAllExpression;
    }
}
