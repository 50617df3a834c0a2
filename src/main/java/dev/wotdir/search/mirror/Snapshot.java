package dev.wotdir.search.mirror;

import dev.wotdir.search.QueryBudget;
import dev.wotdir.td.rdf.RegistrationTimes;
import dev.wotdir.thing.Visibility;
import java.time.Instant;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;

/** What one query may see of one epoch of the mirror. Every graph that is found has passed {@link #sees}. */
public final class Snapshot implements AutoCloseable {
    private static final int STEPS_PER_CHECK = 64;

    final long epoch;
    final QueryBudget budget;
    final TermDictionary.Table terms;

    /** The lists that together hold every visible graph, and about how many they hold. */
    final List<Postings> visibleLists;

    final int visibleCount;

    private final GraphIndex graphs;
    private final Visibility visibility;
    private final boolean seesAll;
    private final Instant now;
    private final DatasetGraph dataset = new SnapshotDataset(this);
    private int steps;

    Snapshot(GraphIndex graphs, Visibility visibility, long epoch, Instant now, QueryBudget budget) {
        this.graphs = graphs;
        this.visibility = visibility;
        this.seesAll = visibility.isAll();
        this.visibleLists = seesAll
                ? List.of(graphs.all)
                : visibility.namespaces().stream()
                        .sorted()
                        .map(graphs.byNamespace::get)
                        .filter(Objects::nonNull)
                        .toList();
        this.visibleCount =
                visibleLists.stream().mapToInt(list -> list.entries().length).sum();
        this.terms = graphs.dictionary.table();
        this.epoch = epoch;
        this.now = now;
        this.budget = budget;
    }

    /** One named graph for each Thing, and their union as the default graph. */
    public DatasetGraph dataset() {
        return dataset;
    }

    /** The names of the graphs that may hold all of these nodes. Variables among them are ignored. */
    public Iterator<Node> graphsWith(Collection<Node> nodes) {
        return scan(nodes).remaining().map(graph -> terms.node(graph.name));
    }

    /** About how many graphs may hold all of these nodes. */
    public int estimate(Collection<Node> nodes) {
        return scan(nodes).estimate();
    }

    /** The {@link Thing#key} of the Thing that a graph is named for. */
    public Optional<Long> keyOf(Node name) {
        return graph(name).map(graph -> graph.key);
    }

    Optional<ThingGraph> graph(Node name) {
        int id = idOf(name);
        GraphScan scan = new GraphScan(this);
        scan.require(id);
        return scan.remaining().findFirst(graph -> graph.name == id);
    }

    /** Registration times are not indexed, so those nodes are skipped. */
    GraphScan scan(Collection<Node> nodes) {
        GraphScan scan = new GraphScan(this);
        for (Node node : nodes) {
            if (node.isBlank()) {
                scan.require(BlankLabel.of(node).flatMap(this::graphOf).orElse(null));
            } else if (node.isConcrete() && !RegistrationTimes.isPredicate(node) && !RegistrationTimes.isTime(node)) {
                scan.require(idOf(node));
            }
        }
        return scan;
    }

    Optional<ThingGraph> graphOf(BlankLabel label) {
        return Optional.ofNullable(graphs.byRevision.get(label.revision())).filter(this::sees);
    }

    boolean sees(ThingGraph graph) {
        return graph.isLive(epoch, now) && (seesAll || visibility.includes(graph.namespace));
    }

    /** The id of an IRI or a literal, or {@link TermDictionary#ABSENT}. One beyond the table is of a later epoch. */
    int idOf(Node term) {
        int id = graphs.dictionary.find(term);
        return id < terms.uses().length ? id : TermDictionary.ABSENT;
    }

    Node node(int id, ThingGraph graph) {
        return id >= 0 ? terms.node(id) : new BlankLabel(graph.revision, ~id).node();
    }

    /** Whether a node that one graph has may be in others too. */
    boolean isShared(int id) {
        return id >= 0 && terms.uses()[id] > 1;
    }

    /** Is called for each look at a graph, and checks the query's budget now and then. */
    void countStep() {
        if (++steps % STEPS_PER_CHECK == 0) {
            budget.check();
        }
    }

    @Override
    public void close() {
        graphs.close(epoch);
    }
}
