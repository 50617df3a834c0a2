package dev.wotdir.search.sparql.plan;

import dev.wotdir.search.mirror.IdRow;
import dev.wotdir.search.mirror.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.aggregate.AggCount;
import org.apache.jena.sparql.expr.aggregate.AggCountVar;
import org.apache.jena.sparql.expr.aggregate.AggCountVarDistinct;
import org.apache.jena.sparql.expr.aggregate.Aggregator;
import org.apache.jena.sparql.util.NodeFactoryExtra;

/** {@code GROUP BY} variables, with no other aggregates than counts of rows or of a variable's values. */
@SuppressWarnings("ArrayRecordComponent") // never compared
final class GroupCounts {
    private static final int BYTES_PER_GROUP = 200;
    private static final int BYTES_PER_VALUE = 80;

    private record Group(Binding values, long[] counts) {}

    /** One aggregate. It counts the rows in which {@code slot} is bound, or all if that is negative. */
    private record Count(Var name, int slot, boolean distinct, int[] groupAndSlot, Set<RowKey> seen) {}

    private final Variables variables;
    private final List<Var> groupedBy;
    private final int[] groupSlots;
    private final List<Count> counts = new ArrayList<>();
    private final LongConsumer charge;

    /** @param charge is told of the memory that is kept */
    GroupCounts(OpGroup op, Variables variables, LongConsumer charge) {
        this.variables = variables;
        this.groupedBy = op.getGroupVars().getVars();
        this.groupSlots = variables.slotsOf(groupedBy);
        this.charge = charge;
        for (ExprAggregator aggregate : op.getAggregators()) {
            Aggregator function = aggregate.getAggregator();
            int slot = function instanceof AggCount
                    ? -1
                    : variables.slotOf(function.getExprList().get(0).asVar());
            int[] groupAndSlot = Arrays.copyOf(groupSlots, groupSlots.length + 1);
            groupAndSlot[groupSlots.length] = slot;
            counts.add(new Count(
                    aggregate.getVar(), slot, function instanceof AggCountVarDistinct, groupAndSlot, new HashSet<>()));
        }
    }

    static boolean supports(OpGroup op) {
        return op.getGroupVars().getExprs().isEmpty()
                && op.getAggregators().stream()
                        .map(ExprAggregator::getAggregator)
                        .allMatch(function -> function instanceof AggCount
                                || ((function instanceof AggCountVar || function instanceof AggCountVarDistinct)
                                        && function.getExprList().get(0).isVariable()));
    }

    /** Returns one row for each group of the pattern's solutions. Without variables there is always one. */
    Iterator<Binding> of(Step pattern) {
        IdRow row = variables.row();
        Map<RowKey, Group> groups = new LinkedHashMap<>();
        RowKey key = new RowKey(row, groupSlots);
        Group group = groupedBy.isEmpty() ? groups.computeIfAbsent(key, only -> newGroup()) : null;
        for (pattern.open(); pattern.next(); ) {
            if (group == null || !key.matches(row, groupSlots)) {
                key = new RowKey(row, groupSlots);
                group = groups.computeIfAbsent(key, first -> newGroup());
            }
            for (int i = 0; i < counts.size(); i++) {
                group.counts[i] += isCounted(counts.get(i), row) ? 1 : 0;
            }
        }
        return Iter.map(groups.values().iterator(), this::withCounts);
    }

    private Group newGroup() {
        charge.accept(BYTES_PER_GROUP + (long) BYTES_PER_VALUE * groupSlots.length + (long) Long.BYTES * counts.size());
        return new Group(variables.binding(groupedBy, groupSlots), new long[counts.size()]);
    }

    private boolean isCounted(Count count, IdRow row) {
        if (count.slot >= 0 && !row.isBound(count.slot)) {
            return false;
        }
        if (!count.distinct) {
            return true;
        }
        boolean isNew = count.seen.add(new RowKey(row, count.groupAndSlot));
        charge.accept(isNew ? BYTES_PER_VALUE + (long) Long.BYTES * groupSlots.length : 0);
        return isNew;
    }

    private Binding withCounts(Group group) {
        BindingBuilder builder = Binding.builder(group.values);
        for (int i = 0; i < counts.size(); i++) {
            builder.add(counts.get(i).name, NodeFactoryExtra.intToNode(group.counts[i]));
        }
        return builder.build();
    }
}
