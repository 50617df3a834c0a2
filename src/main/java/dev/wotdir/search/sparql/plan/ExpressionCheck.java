package dev.wotdir.search.sparql.plan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprLib;

/** Has ARQ evaluate a filter for the current row. Things share many values, so results for one variable are kept. */
final class ExpressionCheck implements BooleanSupplier {
    private static final int MAX_RESULTS = 4096;
    private static final int BYTES_PER_RESULT = 70;

    private final Expr expression;
    private final PatternRun run;
    private final Variables variables;
    private final List<Var> mentioned;
    private final int[] slots;
    private final boolean dependsOnOneValue;
    private final Map<Long, Boolean> results = new HashMap<>();

    ExpressionCheck(Expr expression, PatternRun run) {
        this.expression = expression;
        this.run = run;
        this.variables = run.variables;
        this.mentioned = List.copyOf(expression.getVarsMentioned());
        this.slots = variables.slotsOf(mentioned);
        this.dependsOnOneValue = slots.length == 1 && ExprLib.isStable(expression);
    }

    @Override
    public boolean getAsBoolean() {
        if (!dependsOnOneValue || variables.input().contains(mentioned.get(0))) {
            return evaluate();
        }
        Long key = variables.row().key(slots[0]);
        Boolean result = results.get(key);
        if (result == null) {
            result = evaluate();
            if (results.size() < MAX_RESULTS) {
                run.hold(BYTES_PER_RESULT);
                results.put(key, result);
            }
        }
        return result;
    }

    /** As in ARQ's own filter, any failure drops the row. */
    private boolean evaluate() {
        try {
            return expression.isSatisfied(variables.binding(mentioned, slots), run.getExecContext());
        } catch (RuntimeException failure) {
            return false;
        } finally {
            run.budget.check();
        }
    }
}
