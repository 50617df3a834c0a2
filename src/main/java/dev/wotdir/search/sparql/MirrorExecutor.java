package dev.wotdir.search.sparql;

import dev.wotdir.search.QueryBudget;
import dev.wotdir.search.mirror.Snapshot;
import dev.wotdir.search.sparql.plan.PatternRun;
import dev.wotdir.search.sparql.plan.Planner;
import java.util.Iterator;
import java.util.Set;
import java.util.function.Function;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.engine.iterator.QueryIterAssignVarValue;
import org.apache.jena.sparql.engine.iterator.QueryIterPeek;
import org.apache.jena.sparql.engine.iterator.QueryIterPlainWrapper;
import org.apache.jena.sparql.engine.iterator.QueryIterRepeatApply;
import org.apache.jena.sparql.engine.iterator.QueryIterSingleton;
import org.apache.jena.sparql.engine.main.OpExecutor;
import org.apache.jena.sparql.engine.main.solver.PatternMatchData;

/** ARQ's executor, extended with the mirror's index, the query's budget and our own {@code SERVICE} client. */
final class MirrorExecutor extends OpExecutor {
    private final Snapshot snapshot;
    private final Federation federation;
    private final QueryBudget budget;
    private final RowMeter meter;

    MirrorExecutor(ExecutionContext context, Snapshot snapshot, Federation federation, QueryBudget budget) {
        super(context);
        this.snapshot = snapshot;
        this.federation = federation;
        this.budget = budget;
        this.meter = new RowMeter(budget);
    }

    @Override
    protected QueryIterator exec(Op op, QueryIterator input) {
        meter.expect(op);
        QueryIterator rows = PatternRun.of(op, input, execCxt, snapshot, budget).orElseGet(() -> super.exec(op, input));
        return meter.watch(op, rows);
    }

    @Override
    protected QueryIterator execute(OpBGP op, QueryIterator input) {
        QueryIterPeek rows = QueryIterPeek.create(input, execCxt);
        if (!rows.hasNext()) {
            return rows;
        }
        var ordered = Planner.order(op.getPattern(), Set.of(), rows.peek(), snapshot);
        return PatternMatchData.execute(execCxt.getActiveGraph(), ordered, rows, null, execCxt);
    }

    /** ARQ would try every graph; this tries only those that the index finds. The variable is unbound inside them. */
    @Override
    protected QueryIterator execute(OpGraph op, QueryIterator input) {
        if (!op.getNode().isVariable() || execCxt.getDataset() != snapshot.dataset()) {
            return super.execute(op, input);
        }
        Var graph = Var.alloc(op.getNode());
        return apply(input, row -> row.contains(graph) ? super.execute(op, only(row)) : inEachGraph(op, graph, row));
    }

    private QueryIterator inEachGraph(OpGraph op, Var graph, Binding row) {
        Iterator<Node> names =
                snapshot.graphsWith(Planner.required(op.getSubOp(), row).toList());
        return apply(rows(Iter.map(names, name -> BindingFactory.binding(graph, name))), named -> {
            Node name = named.get(graph);
            return new QueryIterAssignVarValue(
                    super.execute(new OpGraph(name, op.getSubOp()), only(row)), graph, name, execCxt);
        });
    }

    @Override
    protected QueryIterator execute(OpService op, QueryIterator input) {
        return apply(input, row -> rows(federation.join(op, row).iterator()));
    }

    private QueryIterator only(Binding row) {
        return QueryIterSingleton.create(row, execCxt);
    }

    private QueryIterator rows(Iterator<Binding> rows) {
        return QueryIterPlainWrapper.create(rows, execCxt);
    }

    private QueryIterator apply(QueryIterator input, Function<Binding, QueryIterator> stage) {
        return new QueryIterRepeatApply(input, execCxt) {
            @Override
            protected QueryIterator nextStage(Binding row) {
                return stage.apply(row);
            }
        };
    }
}
