package dev.wotdir.search.sparql;

import dev.wotdir.search.QueryBudget;
import dev.wotdir.search.QueryResult;
import dev.wotdir.search.mirror.Snapshot;
import dev.wotdir.search.sparql.plan.Planner;
import dev.wotdir.td.rdf.GraphText;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.optimize.Optimize;
import org.apache.jena.sparql.algebra.optimize.RewriteFactory;
import org.apache.jena.sparql.core.DynamicDatasets;
import org.apache.jena.sparql.engine.main.OpExecutorFactory;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.graph.GraphFactory;
import org.apache.jena.sparql.resultset.ResultsWriter;

/** One query on one snapshot. */
record Evaluation(Query query, Snapshot snapshot, Federation federation, QueryBudget budget) {
    private static final int BYTES_PER_TRIPLE = 400;

    List<String> mediaTypes() {
        return query.isSelectType() || query.isAskType() ? ResultFormats.TABLES : ResultFormats.GRAPHS;
    }

    void write(String mediaType, QueryResult out) {
        if (query.isDescribeType()) {
            GraphText.write(description(), mediaType, out);
            return;
        }
        try (QueryExec execution = start()) {
            if (query.isConstructType()) {
                Graph graph = GraphFactory.createDefaultGraph();
                execution.constructTriples().forEachRemaining(triple -> add(graph, triple));
                GraphText.write(graph, mediaType, out);
            } else if (query.isAskType()) {
                ResultsWriter.create().lang(ResultFormats.ofTable(mediaType)).write(out, execution.ask());
            } else {
                ResultsWriter.create().lang(ResultFormats.ofTable(mediaType)).write(out, execution.select());
            }
        }
    }

    /** The values in the answer of a SELECT, each once. */
    Set<Node> selected() {
        Set<Node> values = new HashSet<>();
        try (QueryExec execution = start()) {
            var rows = execution.select();
            rows.forEachRemaining(
                    row -> row.forEach((name, value) -> budget.hold(values.add(value) ? BYTES_PER_TRIPLE : 0)));
        }
        return values;
    }

    /** The triples of each resource and of the blank nodes below it. For a Thing, that is its whole TD. */
    private Graph description() {
        Set<Node> seen = new HashSet<>(query.getResultURIs());
        if (query.getQueryPattern() != null && !query.getResultVars().isEmpty()) {
            query.setQuerySelectType();
            seen.addAll(selected());
        }
        Graph source = (query.hasDatasetDescription()
                        ? DynamicDatasets.dynamicDataset(query.getDatasetDescription(), snapshot.dataset(), false)
                        : snapshot.dataset())
                .getDefaultGraph();
        Graph graph = GraphFactory.createDefaultGraph();
        for (Deque<Node> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
            source.find(open.remove(), Node.ANY, Node.ANY).forEach(triple -> {
                add(graph, triple);
                if (triple.getObject().isBlank() && seen.add(triple.getObject())) {
                    open.add(triple.getObject());
                }
            });
        }
        return graph;
    }

    private void add(Graph graph, Triple triple) {
        if (!graph.contains(triple)) {
            Node object = triple.getObject();
            budget.hold(BYTES_PER_TRIPLE
                    + (object.isLiteral() ? object.getLiteralLexicalForm().length() : 0));
            graph.add(triple);
        }
    }

    /** Property functions are off, since a predicate such as {@code <java:…>} would load a class. */
    private QueryExec start() {
        RewriteFactory optimiser = context -> op -> Optimize.stdOptimizationFactory
                .create(context)
                .rewrite(Transformer.transformSkipService(new Planner.ValuesFirst(), new SafeExpressions(budget), op));
        OpExecutorFactory executor = context -> new MirrorExecutor(context, snapshot, federation, budget);
        return QueryExec.dataset(snapshot.dataset())
                .query(query)
                .set(ARQConstants.sysOptimizerFactory, optimiser)
                .set(ARQConstants.sysOpExecutorFactory, executor)
                .set(ARQ.enablePropertyFunctions, false)
                .set(ARQ.propertyFunctions, false)
                .set(ARQ.httpServiceAllowed, false)
                .build();
    }
}
