package dev.wotdir.search.mirror;

import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.graph.impl.GraphBase;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.sparql.core.DatasetGraphCollection;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.TransactionalNotSupportedMixin;
import org.apache.jena.util.iterator.ExtendedIterator;
import org.apache.jena.util.iterator.WrappedIterator;

/** A snapshot as the read-only dataset that Jena queries. */
final class SnapshotDataset extends DatasetGraphCollection implements TransactionalNotSupportedMixin {
    private final Snapshot snapshot;

    SnapshotDataset(Snapshot snapshot) {
        this.snapshot = snapshot;
    }

    @Override
    public Graph getDefaultGraph() {
        return view(snapshot::find);
    }

    @Override
    public Graph getGraph(Node name) {
        if (Quad.isDefaultGraph(name) || Quad.isUnionGraph(name)) {
            return getDefaultGraph();
        }
        return snapshot.graph(name)
                .map(graph -> view(pattern -> snapshot.find(graph, pattern)))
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

    private static Graph view(Function<Triple, Iter<Triple>> find) {
        return new GraphBase() {
            @Override
            protected ExtendedIterator<Triple> graphBaseFind(Triple pattern) {
                return WrappedIterator.create(find.apply(pattern));
            }
        };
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
