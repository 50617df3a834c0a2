package dev.wotdir.search.mirror;

import dev.wotdir.search.QueryBudget;
import dev.wotdir.td.rdf.RegistrationTimes;
import dev.wotdir.thing.Visibility;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.DatasetGraph;

/**
 * What one query may see of one epoch of the mirror. Every graph is found through {@link #candidates}, which leaves out
 * the others. Every step checks the query's budget.
 */
public final class Snapshot implements AutoCloseable {
    private static final int BYTES_PER_SEEN_TRIPLE = 80;

    private final GraphIndex graphs;
    private final Visibility visibility;

    /** The lists that together hold every visible graph, and about how many they hold. */
    private final List<Postings> visible;

    private final int visibleCount;

    private final long epoch;
    private final Instant now;
    private final QueryBudget budget;
    private final DatasetGraph dataset = new SnapshotDataset(this);

    Snapshot(GraphIndex graphs, Visibility visibility, long epoch, Instant now, QueryBudget budget) {
        this.graphs = graphs;
        this.visibility = visibility;
        this.visible = visibility.isAll()
                ? List.of(graphs.all)
                : visibility.namespaces().stream()
                        .sorted()
                        .map(graphs.byNamespace::get)
                        .filter(Objects::nonNull)
                        .toList();
        this.visibleCount = visible.stream().mapToInt(Postings::estimate).sum();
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
        return candidates(nodes).map(graph -> graph.name);
    }

    /** About how many graphs may hold all of these nodes. */
    public int estimate(Collection<Node> nodes) {
        return narrowest(nodes).map(Postings::estimate).orElse(visibleCount);
    }

    /** The {@link Thing#key} of the Thing that a graph is named for. */
    public Optional<Long> keyOf(Node name) {
        return graph(name).map(graph -> graph.key);
    }

    Optional<ThingGraph> graph(Node name) {
        return name.isURI() ? candidates(List.of(name)).findFirst(graph -> graph.name.equals(name)) : Optional.empty();
    }

    Iter<ThingGraph> candidates(Collection<Node> nodes) {
        List<Postings> lists = narrowest(nodes).map(List::of).orElse(visible);
        Iter<ThingGraph> listed = lists.size() == 1
                ? Iter.iter(lists.get(0).iterator())
                : Iter.iter(lists).flatMap(Postings::iterator);
        return listed.filter(graph -> {
            budget.check();
            return visibility.includes(graph.namespace) && graph.isLive(epoch, now);
        });
    }

    /**
     * The shortest posting list among the nodes, if one is shorter than the list of all visible graphs. Registration
     * times are not indexed, so those nodes are skipped.
     */
    private Optional<Postings> narrowest(Collection<Node> nodes) {
        Postings best = null;
        for (Node node : nodes) {
            if (node.isBlank()) {
                Postings own = new Postings();
                ThingGraph.BlankLabel.of(node)
                        .map(label -> graphs.byRevision.get(label.revision()))
                        .ifPresent(own::add);
                return Optional.of(own);
            }
            if (node.isConcrete() && !RegistrationTimes.isPredicate(node) && !RegistrationTimes.isTime(node)) {
                IndexedNode term = graphs.terms.get(node);
                if (term == null) {
                    return Optional.of(new Postings());
                }
                best = term.graphs.estimate() < (best == null ? visibleCount : best.estimate()) ? term.graphs : best;
            }
        }
        return Optional.ofNullable(best);
    }

    /** The triples of one graph that match a pattern. */
    Iter<Triple> find(ThingGraph graph, Triple pattern) {
        budget.check();
        int subject = code(graph, pattern.getSubject());
        Iter<Triple> found =
                Iter.iter(graph.find(subject, code(graph, pattern.getPredicate()), code(graph, pattern.getObject())));
        boolean timesToo =
                (!pattern.getPredicate().isConcrete() || RegistrationTimes.isPredicate(pattern.getPredicate()))
                        && (!pattern.getObject().isConcrete() || RegistrationTimes.isTime(pattern.getObject()));
        return timesToo
                ? found.append(Iter.filter(graph.timeTriples(subject, epoch).iterator(), pattern::matches))
                : found;
    }

    /** The matching triples of all graphs, without duplicates. A triple with a blank node is in only one graph. */
    Iter<Triple> find(Triple pattern) {
        Set<Triple> seen = new HashSet<>();
        return candidates(List.of(pattern.getSubject(), pattern.getPredicate(), pattern.getObject()))
                .flatMap(graph -> find(graph, pattern))
                .filter(triple -> {
                    if (triple.getSubject().isBlank()
                            || triple.getObject().isBlank()
                            || estimate(List.of(triple.getSubject())) == 1) {
                        return true;
                    }
                    budget.allow((long) BYTES_PER_SEEN_TRIPLE * seen.size());
                    return seen.add(triple);
                });
    }

    private int code(ThingGraph graph, Node node) {
        if (!node.isConcrete()) {
            return ThingGraph.ANY;
        }
        if (node.isBlank()) {
            return ThingGraph.BlankLabel.of(node)
                    .filter(label -> label.revision() == graph.revision)
                    .map(label -> ~label.number())
                    .orElse(ThingGraph.ABSENT);
        }
        IndexedNode term = graphs.terms.get(node);
        return term == null ? ThingGraph.ABSENT : graph.code(term);
    }

    @Override
    public void close() {
        graphs.close(epoch);
    }
}
