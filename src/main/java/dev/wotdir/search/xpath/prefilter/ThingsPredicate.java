package dev.wotdir.search.xpath.prefilter;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import net.sf.saxon.expr.Assignation;
import net.sf.saxon.expr.AxisExpression;
import net.sf.saxon.expr.BinaryExpression;
import net.sf.saxon.expr.ContextItemExpression;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.FilterExpression;
import net.sf.saxon.expr.FunctionCall;
import net.sf.saxon.expr.Literal;
import net.sf.saxon.expr.LookupAllExpression;
import net.sf.saxon.expr.Operand;
import net.sf.saxon.expr.RootExpression;
import net.sf.saxon.expr.SlashExpression;
import net.sf.saxon.expr.StaticProperty;
import net.sf.saxon.expr.SystemFunctionCall;
import net.sf.saxon.expr.UnaryExpression;
import net.sf.saxon.expr.VariableReference;
import net.sf.saxon.expr.instruct.Block;
import net.sf.saxon.expr.instruct.Choose;
import net.sf.saxon.expr.instruct.ForEach;
import net.sf.saxon.expr.parser.ExpressionTool;
import net.sf.saxon.functions.PositionAndLast;
import net.sf.saxon.functions.hof.FunctionLiteral;
import net.sf.saxon.ma.arrays.SquareArrayConstructor;
import net.sf.saxon.om.AxisInfo;
import net.sf.saxon.sxpath.XPathVariable;

/**
 * Finds the predicate that a TD has to pass for a query to see it at all, as in {@code count(*[site='a']/actions/*)}. A
 * query has none if it can reach TDs in a second way, or tell where among all TDs one stands.
 */
final class ThingsPredicate {
    private static final Set<Integer> DOWNWARD_AXES =
            Set.of(AxisInfo.CHILD, AxisInfo.ATTRIBUTE, AxisInfo.SELF, AxisInfo.DESCENDANT, AxisInfo.DESCENDANT_OR_SELF);

    private static final Set<String> LOOK_UPWARD =
            Set.of("root", "path", "generate-id", "id", "idref", "element-with-id", "function-lookup");

    private final List<Expression> predicates = new ArrayList<>();

    private ThingsPredicate() {}

    /** For a query that has been parsed but not yet compiled. */
    static Optional<Expression> of(Expression query) {
        ThingsPredicate found = new ThingsPredicate();
        return found.isConfined(query, true) && found.predicates.size() == 1
                ? Optional.of(found.predicates.get(0)).filter(predicate -> !usesPosition(predicate))
                : Optional.empty();
    }

    /** Whether it sees TDs only through {@link #predicates}. {@code atRoot} says that its context item is the root. */
    private boolean isConfined(Expression expression, boolean atRoot) {
        if (expression instanceof FilterExpression filter && isListOfThings(filter.getBase(), atRoot)) {
            predicates.add(filter.getFilter());
            return isConfined(filter.getFilter(), false);
        }
        if (atRoot && expression instanceof SlashExpression path && path.getStart() instanceof RootExpression) {
            return isConfined(path.getStep(), true);
        }
        if (!staysBelow(expression)
                || (atRoot && (expression.getIntrinsicDependencies() & StaticProperty.DEPENDS_ON_FOCUS) != 0)) {
            return false;
        }
        for (Operand operand : expression.operands()) {
            if (!isConfined(operand.getChildExpression(), atRoot && operand.hasSameFocus())) {
                return false;
            }
        }
        return true;
    }

    private static boolean isListOfThings(Expression expression, boolean atRoot) {
        return expression instanceof LookupAllExpression all
                ? isThingsVariable(all.getBaseExpression())
                : atRoot && expression instanceof AxisExpression step && step.getAxis() == AxisInfo.CHILD;
    }

    private static boolean isThingsVariable(Expression expression) {
        return expression instanceof VariableReference variable && variable.getBinding() instanceof XPathVariable;
    }

    /** Whether it is known to read only its operands, its context item, and what lies below those. */
    private static boolean staysBelow(Expression expression) {
        if (expression instanceof AxisExpression step) {
            return DOWNWARD_AXES.contains(step.getAxis());
        } else if (expression instanceof FunctionCall call) {
            return call instanceof SystemFunctionCall
                    && !LOOK_UPWARD.contains(call.getFunctionName().getLocalPart());
        }
        return (expression instanceof Literal && !(expression instanceof FunctionLiteral))
                || (expression instanceof VariableReference && !isThingsVariable(expression))
                || expression instanceof ContextItemExpression
                || expression instanceof UnaryExpression
                || expression instanceof BinaryExpression
                || expression instanceof Assignation
                || expression instanceof ForEach
                || expression instanceof Block
                || expression instanceof Choose
                || expression instanceof SquareArrayConstructor;
    }

    private static boolean usesPosition(Expression predicate) {
        return ExpressionTool.contains(predicate, true, part -> part.isCallOn(PositionAndLast.class));
    }
}
