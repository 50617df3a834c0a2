package dev.wotdir.search.sparql.plan;

import dev.wotdir.search.QueryBudget;
import dev.wotdir.search.mirror.IdRow;
import dev.wotdir.search.mirror.Snapshot;
import dev.wotdir.search.mirror.SnapshotGraph;
import dev.wotdir.search.mirror.Step;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.atlas.iterator.IteratorSlotted;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpDistinct;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIter1;
import org.jspecify.annotations.Nullable;

/** One operation, run on the mirror's ids for each of its input rows. To ARQ it is an iterator like its own. */
public final class PatternRun extends QueryIter1 {
    final Snapshot snapshot;
    final QueryBudget budget;
    final Variables variables;

    private final Op op;

    /** Compiled for the first input row, which stands for the others. It is run on the row of {@link #variables}. */
    private @Nullable Supplier<Iterator<Binding>> plan;

    private Iterator<Binding> rows = Iter.nullIterator();
    private long heldBytes;

    private PatternRun(
            Op op, QueryIterator input, ExecutionContext context, Snapshot snapshot, IdRow row, QueryBudget budget) {
        super(input, context);
        this.op = op;
        this.snapshot = snapshot;
        this.budget = budget;
        this.variables = new Variables(row);
    }

    /** Empty if ARQ has to run the operation itself. Its parts may still be run here. */
    @SuppressWarnings("ReferenceEquality")
    public static Optional<QueryIterator> of(
            Op op, QueryIterator input, ExecutionContext context, Snapshot snapshot, QueryBudget budget) {
        Op pattern = input.isJoinIdentity() ? patternOf(op) : op;
        return context.getActiveGraph() instanceof SnapshotGraph graph
                        && !(pattern instanceof OpTable)
                        && Patterns.isSupported(pattern, context.getDataset() == snapshot.dataset())
                ? Optional.of(new PatternRun(op, input, context, snapshot, new IdRow(graph), budget))
                : Optional.empty();
    }

    /** The pattern below a projection or a count, which are run here too where there is no input. */
    private static Op patternOf(Op op) {
        if (op instanceof OpDistinct distinct && distinct.getSubOp() instanceof OpProject project) {
            return project.getSubOp();
        } else if (op instanceof OpGroup group && GroupCounts.supports(group)) {
            return group.getSubOp();
        }
        return op instanceof OpProject project ? project.getSubOp() : op;
    }

    private Supplier<Iterator<Binding>> compile(Binding sample) {
        StepCompiler steps = new StepCompiler(this, sample).add(patternOf(op));
        if (op instanceof OpGroup group) {
            GroupCounts counts = new GroupCounts(group, variables, this::hold);
            return () -> counts.of(steps.all());
        } else if (op instanceof OpDistinct distinct) {
            List<Var> wanted = ((OpProject) distinct.getSubOp()).getVars();
            int[] slots = variables.slotsOf(wanted);
            Set<RowKey> seen = new HashSet<>(); // RowMeter charges for the rows that DISTINCT lets through
            Step isNew = new FilterStep(() -> seen.add(new RowKey(variables.row(), slots)));
            return solutions(SequenceStep.of(List.of(steps.withoutRepeating(wanted), isNew)), wanted);
        }
        return solutions(steps.all(), op instanceof OpProject project ? project.getVars() : variables.all());
    }

    private Supplier<Iterator<Binding>> solutions(Step pattern, List<Var> wanted) {
        int[] slots = variables.slotsOf(wanted);
        return () -> {
            pattern.open();
            return new IteratorSlotted<>() {
                @Override
                protected boolean hasMore() {
                    return pattern.next();
                }

                @Override
                protected Binding moveToNext() {
                    return variables.binding(wanted, slots);
                }
            };
        };
    }

    /** Counts memory that is kept until this is closed. */
    void hold(long bytes) {
        heldBytes += bytes;
        budget.hold(bytes);
    }

    @Override
    protected boolean hasNextBinding() {
        while (!rows.hasNext() && getInput().hasNext()) {
            Binding input = getInput().next();
            plan = plan != null ? plan : compile(input);
            variables.start(input);
            rows = plan.get();
        }
        return rows.hasNext();
    }

    @Override
    protected Binding moveToNextBinding() {
        return rows.next();
    }

    @Override
    protected void requestSubCancel() {}

    @Override
    protected void closeSubIterator() {
        budget.release(heldBytes);
        heldBytes = 0;
    }
}
