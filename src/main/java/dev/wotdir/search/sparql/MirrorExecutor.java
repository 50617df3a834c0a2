package dev.wotdir.search.sparql;

import dev.wotdir.search.Budget;
import dev.wotdir.search.mirror.Snapshot;
import java.util.Iterator;
import java.util.function.Function;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.engine.iterator.QueryIterPeek;
import org.apache.jena.sparql.engine.iterator.QueryIterPlainWrapper;
import org.apache.jena.sparql.engine.iterator.QueryIterRepeatApply;
import org.apache.jena.sparql.engine.main.OpExecutor;
import org.apache.jena.sparql.engine.main.solver.PatternMatchData;

/** ARQ's executor, with the mirror's index, the query's budget and the outbound rule. */
final class MirrorExecutor extends OpExecutor {
    private final Snapshot snapshot;
    private final Federation federation;
    private final RowMeter meter;

    MirrorExecutor(ExecutionContext context, Snapshot snapshot, Federation federation, Budget budget) {
        super(context);
        this.snapshot = snapshot;
        this.federation = federation;
        this.meter = new RowMeter(budget);
    }

    @Override
    protected QueryIterator exec(Op op, QueryIterator input) {
        meter.expect(op);
        return meter.watch(op, super.exec(op, input));
    }

    @Override
    protected QueryIterator execute(OpBGP op, QueryIterator input) {
        QueryIterPeek rows = QueryIterPeek.create(input, execCxt);
        return rows.hasNext()
                ? PatternMatchData.execute(
                        execCxt.getActiveGraph(),
                        Planner.order(op.getPattern(), rows.peek(), snapshot),
                        rows,
                        null,
                        execCxt)
                : rows;
    }

    /** ARQ would try every graph. This binds the variable to those that the index names, and leaves the rest to ARQ. */
    @Override
    protected QueryIterator execute(OpGraph op, QueryIterator input) {
        if (!op.getNode().isVariable() || execCxt.getDataset() != snapshot.dataset()) {
            return super.execute(op, input);
        }
        Var graph = Var.alloc(op.getNode());
        return super.execute(
                op,
                expand(
                        input,
                        row -> row.contains(graph)
                                ? Iter.singletonIterator(row)
                                : Iter.map(
                                        snapshot.graphsWith(Planner.required(op.getSubOp(), row)
                                                .toList()),
                                        name -> BindingFactory.binding(row, graph, name))));
    }

    @Override
    protected QueryIterator execute(OpService op, QueryIterator input) {
        return expand(input, row -> federation.join(op, row).iterator());
    }

    private QueryIterator expand(QueryIterator input, Function<Binding, Iterator<Binding>> rows) {
        return new QueryIterRepeatApply(input, execCxt) {
            @Override
            protected QueryIterator nextStage(Binding row) {
                return QueryIterPlainWrapper.create(rows.apply(row), execCxt);
            }
        };
    }
}
