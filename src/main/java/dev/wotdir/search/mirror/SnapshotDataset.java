package dev.wotdir.search.mirror;

import java.util.Iterator;
import java.util.List;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.sparql.core.DatasetGraphCollection;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.TransactionalNotSupportedMixin;

/** A snapshot as the read-only dataset that Jena queries. */
final class SnapshotDataset extends DatasetGraphCollection implements TransactionalNotSupportedMixin {
    private final Snapshot snapshot;

    SnapshotDataset(Snapshot snapshot) {
        this.snapshot = snapshot;
    }

    @Override
    public Graph getDefaultGraph() {
        return new SnapshotGraph(snapshot, null);
    }

    @Override
    public Graph getGraph(Node name) {
        if (Quad.isDefaultGraph(name) || Quad.isUnionGraph(name)) {
            return getDefaultGraph();
        }
        return snapshot.graph(name)
                .<Graph>map(graph -> new SnapshotGraph(snapshot, graph))
                .orElse(Graph.emptyGraph);
    }

    @Override
    public boolean containsGraph(Node name) {
        return snapshot.graph(name).isPresent();
    }

    @Override
    public Iterator<Node> listGraphNodes() {
        return snapshot.graphsWith(List.of());
    }

    @Override
    public void addGraph(Node name, Graph graph) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void removeGraph(Node name) {
        throw new UnsupportedOperationException();
    }

    @Override
    public PrefixMap prefixes() {
        return PrefixMapFactory.emptyPrefixMap();
    }

    @Override
    public boolean supportsTransactions() {
        return false;
    }

    @Override
    public boolean supportsTransactionAbort() {
        return false;
    }
}
