package dev.wotdir.search.sparql.plan;

import dev.wotdir.search.mirror.Snapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpConditional;
import org.apache.jena.sparql.algebra.op.OpExtendAssign;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.core.Substitute;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.main.JoinClassifier;

/** Reorders a query so that it can use the mirror's index. The result stays the same. */
public final class Planner {
    /** Ordering is quadratic; a longer pattern runs as it is written. */
    private static final int MAX_REORDERED = 200;

    private Planner() {}

    /** Moves {@code VALUES} before the pattern that it follows, so that its values use the index. */
    public static final class ValuesFirst extends TransformCopy {
        @Override
        public Op transform(OpJoin join, Op pattern, Op values) {
            return values instanceof OpTable && JoinClassifier.isLinear(values, pattern)
                    ? OpJoin.create(values, pattern)
                    : super.transform(join, pattern, values);
        }
    }

    /** Orders triple patterns so that each is the most selective of those left, given a typical input row. */
    public static BasicPattern order(BasicPattern pattern, Set<Node> boundBefore, Binding sample, Snapshot snapshot) {
        if (pattern.size() > MAX_REORDERED) {
            return pattern;
        }
        List<Triple> left = new ArrayList<>(pattern.getList());
        Set<Node> bound = new HashSet<>(boundBefore);
        BasicPattern ordered = new BasicPattern();
        while (!left.isEmpty()) {
            Triple best = Collections.min(
                    left,
                    Comparator.comparingLong(triple -> cost(Substitute.substitute(triple, sample), bound, snapshot)));
            left.remove(best);
            ordered.add(best);
            nodes(best).filter(Node::isVariable).forEach(bound::add);
        }
        return ordered;
    }

    private static long cost(Triple triple, Set<Node> bound, Snapshot snapshot) {
        long open = nodes(triple)
                .filter(node -> node.isVariable() && !bound.contains(node))
                .count();
        if (bound.contains(triple.getSubject())) {
            return open;
        }
        return bound.contains(triple.getObject())
                ? 3 + open
                : 4L * snapshot.estimate(nodes(triple).toList()) + open;
    }

    /** The nodes that a graph must contain for the operation to return any row from it. */
    public static Stream<Node> required(Op op, Binding given) {
        if (op instanceof OpBGP bgp) {
            return bgp.getPattern().getList().stream().flatMap(triple -> nodes(Substitute.substitute(triple, given)));
        } else if (op instanceof OpFilter || op instanceof OpExtendAssign) {
            return required(((Op1) op).getSubOp(), given);
        } else if (op instanceof OpLeftJoin || op instanceof OpConditional || op instanceof OpMinus) {
            return required(((Op2) op).getLeft(), given);
        } else if (op instanceof OpJoin join) {
            return Stream.concat(required(join.getLeft(), given), required(join.getRight(), given));
        } else if (op instanceof OpSequence sequence) {
            return sequence.getElements().stream().flatMap(element -> required(element, given));
        }
        return Stream.empty();
    }

    private static Stream<Node> nodes(Triple triple) {
        return Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject());
    }
}
