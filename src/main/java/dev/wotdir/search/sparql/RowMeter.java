package dev.wotdir.search.sparql;

import dev.wotdir.search.QueryBudget;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpDistinct;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIteratorWrapper;

/** Checks the budget at every row, and charges it for the rows that ARQ keeps to sort, group or join them. */
final class RowMeter {
    private static final int BYTES_PER_ROW = 150;
    private static final int BYTES_PER_VALUE = 60;
    private static final Pattern KEEPS_VALUES = Pattern.compile("(?i)distinct|concat");

    private final QueryBudget budget;

    /** For each operation whose output is kept, which of its rows are. */
    private final IdentityHashMap<Op, Predicate<Binding>> kept = new IdentityHashMap<>();

    RowMeter(QueryBudget budget) {
        this.budget = budget;
    }

    /** Called before an operation is set up, to record which of its rows ARQ will keep in memory. */
    void expect(Op op) {
        budget.check();
        if (op instanceof OpOrder order) {
            kept.put(order.getSubOp(), row -> true);
        } else if (op instanceof OpDistinct) {
            kept.put(op, row -> true);
        } else if (op instanceof OpJoin || op instanceof OpLeftJoin || op instanceof OpMinus) {
            kept.put(((Op2) op).getLeft(), row -> true);
            kept.put(((Op2) op).getRight(), row -> true);
        } else if (op instanceof OpGroup group) {
            kept.put(group.getSubOp(), keptBy(group));
        }
    }

    /** Counting or summing keeps one row for each group. */
    private static Predicate<Binding> keptBy(OpGroup group) {
        Stream<String> aggregates =
                group.getAggregators().stream().map(each -> each.getAggregator().toPrefixString());
        if (!group.getGroupVars().getExprs().isEmpty() || aggregates.anyMatch(KEEPS_VALUES.asPredicate())) {
            return row -> true;
        }
        Set<List<Node>> groups = new HashSet<>();
        return row ->
                groups.add(group.getGroupVars().getVars().stream().map(row::get).toList());
    }

    QueryIterator watch(Op op, QueryIterator rows) {
        Predicate<Binding> isKept = kept.getOrDefault(op, row -> false);
        return new QueryIteratorWrapper(rows) {
            private long held;

            @Override
            protected Binding moveToNextBinding() {
                Binding row = super.moveToNextBinding();
                long bytes = isKept.test(row) ? sizeOf(row) : 0;
                held += bytes;
                budget.hold(bytes);
                return row;
            }

            @Override
            protected void closeIterator() {
                budget.release(held);
                held = 0;
                super.closeIterator();
            }
        };
    }

    private static long sizeOf(Binding row) {
        LongAdder bytes = new LongAdder();
        row.forEach((name, value) -> bytes.add(BYTES_PER_VALUE
                + (value.isLiteral() ? value.getLiteralLexicalForm().length() : 0)));
        return BYTES_PER_ROW + bytes.sum();
    }
}
