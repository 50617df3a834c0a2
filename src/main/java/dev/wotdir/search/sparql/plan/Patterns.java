package dev.wotdir.search.sparql.plan;

import dev.wotdir.search.mirror.TripleStep;
import java.util.List;
import java.util.Optional;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpConditional;
import org.apache.jena.sparql.algebra.op.OpDisjunction;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpN;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.expr.E_Exists;
import org.apache.jena.sparql.expr.E_LogicalNot;
import org.apache.jena.sparql.expr.E_NotExists;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunctionOp;
import org.apache.jena.sparql.path.P_Alt;
import org.apache.jena.sparql.path.P_Inverse;
import org.apache.jena.sparql.path.P_Link;
import org.apache.jena.sparql.path.P_Path2;
import org.apache.jena.sparql.path.P_Seq;
import org.apache.jena.sparql.path.Path;

/** Which of ARQ's operations {@link StepCompiler} can turn into steps. */
final class Patterns {
    /** A filter that is {@code EXISTS}, or {@code NOT EXISTS} if no solution is wanted. */
    record Exists(Op pattern, boolean wanted) {
        static Optional<Exists> of(Expr filter) {
            if (filter instanceof E_LogicalNot not) {
                return of(not.getArg()).map(exists -> new Exists(exists.pattern, !exists.wanted));
            }
            return filter instanceof E_Exists || filter instanceof E_NotExists
                    ? Optional.of(new Exists(((ExprFunctionOp) filter).getGraphPattern(), filter instanceof E_Exists))
                    : Optional.empty();
        }
    }

    private Patterns() {}

    /** @param allGraphs whether {@code GRAPH} ranges over all of the snapshot, and not over a query's own dataset */
    static boolean isSupported(Op op, boolean allGraphs) {
        if (op instanceof OpBGP bgp) {
            return bgp.getPattern().getList().stream().allMatch(triple -> TripleStep.supports(triple.getPredicate()));
        } else if (op instanceof OpPath path) {
            return isSupported(path.getTriplePath().getPath());
        } else if (op instanceof OpSequence || op instanceof OpDisjunction) {
            return ((OpN) op).size() > 0 && areSupported(((OpN) op).getElements(), allGraphs);
        } else if (op instanceof OpUnion || op instanceof OpConditional) {
            return areSupported(List.of(((Op2) op).getLeft(), ((Op2) op).getRight()), allGraphs);
        } else if (op instanceof OpFilter filter) {
            return isSupported(filter.getSubOp(), allGraphs)
                    && filter.getExprs().getList().stream().allMatch(test -> isSupported(test, allGraphs));
        } else if (op instanceof OpGraph graph) {
            return allGraphs
                    && !Quad.isDefaultGraph(graph.getNode())
                    && !Quad.isUnionGraph(graph.getNode())
                    && isSupported(graph.getSubOp(), true);
        }
        return op instanceof OpTable table && table.isJoinIdentity();
    }

    private static boolean areSupported(List<Op> ops, boolean allGraphs) {
        for (Op op : ops) {
            if (!isSupported(op, allGraphs)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isSupported(Path path) {
        if (path instanceof P_Alt || path instanceof P_Seq) {
            return isSupported(((P_Path2) path).getLeft()) && isSupported(((P_Path2) path).getRight());
        }
        return path instanceof P_Inverse inverse
                ? isSupported(inverse.getSubPath())
                : path instanceof P_Link link && TripleStep.supports(link.getNode());
    }

    private static boolean isSupported(Expr filter, boolean allGraphs) {
        return Exists.of(filter)
                .map(exists -> isSupported(exists.pattern(), allGraphs))
                .orElseGet(() -> !hasPattern(filter));
    }

    private static boolean hasPattern(Expr expression) {
        return expression instanceof ExprFunctionOp
                || (expression.isFunction()
                        && expression.getFunction().getArgs().stream().anyMatch(Patterns::hasPattern));
    }
}
