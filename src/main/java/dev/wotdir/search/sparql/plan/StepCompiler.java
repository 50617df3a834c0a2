package dev.wotdir.search.sparql.plan;

import dev.wotdir.search.mirror.GraphStep;
import dev.wotdir.search.mirror.Step;
import dev.wotdir.search.mirror.TripleStep;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpConditional;
import org.apache.jena.sparql.algebra.op.OpDisjunction;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.TriplePath;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.path.P_Alt;
import org.apache.jena.sparql.path.P_Inverse;
import org.apache.jena.sparql.path.P_Link;
import org.apache.jena.sparql.path.P_Seq;
import org.apache.jena.sparql.path.Path;

/** Turns the operations that {@link Patterns} supports into a sequence of steps. A nested one has its own compiler. */
final class StepCompiler {
    private final PatternRun run;
    private final Variables variables;
    private final Binding sample;
    private final int graphSlot;
    private final List<Step> steps = new ArrayList<>();

    /** The variables that are sure to be bound, each with the number of steps that it takes. */
    private final Map<Node, Integer> boundAfter = new HashMap<>();

    /** @param sample a typical input row */
    StepCompiler(PatternRun run, Binding sample) {
        this(run, sample, run.variables.row().activeGraph());
    }

    private StepCompiler(PatternRun run, Binding sample, int graphSlot) {
        this.run = run;
        this.variables = run.variables;
        this.sample = sample;
        this.graphSlot = graphSlot;
    }

    private StepCompiler nested(int inGraph) {
        StepCompiler nested = new StepCompiler(run, sample, inGraph);
        nested.boundAfter.putAll(boundAfter);
        return nested;
    }

    Step all() {
        return SequenceStep.of(steps);
    }

    /** Like {@link #all}, but the steps that cannot change these variables stop at their first solution. */
    Step withoutRepeating(List<Var> wanted) {
        int needed = wanted.stream()
                .mapToInt(variable -> boundAfter.getOrDefault(variable, steps.size()))
                .max()
                .orElse(0);
        List<Step> first = new ArrayList<>(steps.subList(0, needed));
        first.add(FilterStep.exists(SequenceStep.of(steps.subList(needed, steps.size())), true));
        return SequenceStep.of(first);
    }

    StepCompiler add(Op op) {
        run.budget.check();
        if (op instanceof OpBGP bgp) {
            for (Triple triple : Planner.order(bgp.getPattern(), boundAfter.keySet(), sample, run.snapshot)) {
                addPath(triple.getSubject(), new P_Link(triple.getPredicate()), triple.getObject());
            }
        } else if (op instanceof OpPath path) {
            TriplePath triple = path.getTriplePath();
            addPath(triple.getSubject(), triple.getPath(), triple.getObject());
        } else if (op instanceof OpSequence sequence) {
            sequence.getElements().forEach(this::add);
        } else if (op instanceof OpFilter filter) {
            add(filter.getSubOp());
            filter.getExprs().forEach(test -> steps.add(filter(test)));
        } else if (op instanceof OpConditional optional) {
            add(optional.getLeft());
            steps.add(
                    new OptionalStep(nested(graphSlot).add(optional.getRight()).all()));
        } else if (op instanceof OpUnion union) {
            addUnion(List.of(union.getLeft(), union.getRight()));
        } else if (op instanceof OpDisjunction union) {
            addUnion(union.getElements());
        } else if (op instanceof OpGraph graph) {
            addGraph(graph);
        }
        return this;
    }

    private Step filter(Expr test) {
        return Patterns.Exists.of(test)
                .map(exists -> FilterStep.exists(
                        nested(graphSlot).add(exists.pattern()).all(), exists.wanted()))
                .orElseGet(() -> new FilterStep(new ExpressionCheck(test, run)));
    }

    private void addUnion(List<Op> branches) {
        List<StepCompiler> compiled =
                branches.stream().map(branch -> nested(graphSlot).add(branch)).toList();
        steps.add(new UnionStep(compiled.stream().map(StepCompiler::all).toList(), run.budget));
        compiled.get(0).boundAfter.keySet().stream()
                .filter(variable -> compiled.stream().allMatch(branch -> branch.boundAfter.containsKey(variable)))
                .forEach(this::noteBound);
    }

    private void addGraph(OpGraph op) {
        int slot = variables.row().addSlot();
        StepCompiler inner = nested(slot).add(op.getSubOp());
        int[] required = variables.slotsOf(
                Planner.required(op.getSubOp(), BindingFactory.empty()).toList());
        steps.add(new GraphStep(variables.row(), variables.slotOf(op.getNode()), slot, required, inner.all()));
        inner.boundAfter.keySet().forEach(this::noteBound);
        noteBound(op.getNode());
    }

    private void addPath(Node subject, Path path, Node object) {
        boolean fromObject = !isKnown(subject) && isKnown(object);
        steps.add(path(variables.slotOf(subject), path, variables.slotOf(object), fromObject));
        noteBound(subject);
        noteBound(object);
    }

    private Step path(int subject, Path path, int object, boolean fromObject) {
        if (path instanceof P_Inverse inverse) {
            return path(object, inverse.getSubPath(), subject, !fromObject);
        } else if (path instanceof P_Alt either) {
            Step left = path(subject, either.getLeft(), object, fromObject);
            return new UnionStep(List.of(left, path(subject, either.getRight(), object, fromObject)), run.budget);
        } else if (path instanceof P_Seq both) {
            int between = variables.row().addSlot();
            Step first = path(subject, both.getLeft(), between, fromObject);
            Step second = path(between, both.getRight(), object, fromObject);
            return SequenceStep.of(fromObject ? List.of(second, first) : List.of(first, second));
        }
        return new TripleStep(variables.row(), graphSlot, subject, ((P_Link) path).getNode(), object);
    }

    private boolean isKnown(Node node) {
        return !(node instanceof Var variable) || boundAfter.containsKey(variable) || sample.contains(variable);
    }

    private void noteBound(Node node) {
        if (node.isVariable()) {
            boundAfter.putIfAbsent(node, steps.size());
        }
    }
}
