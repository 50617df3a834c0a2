package dev.wotdir.search.mirror;

import dev.wotdir.td.rdf.RegistrationTimes;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.graph.impl.GraphBase;
import org.apache.jena.util.iterator.ExtendedIterator;
import org.apache.jena.util.iterator.WrappedIterator;
import org.jspecify.annotations.Nullable;

/** One Thing's graph, or the union of all, as Jena reads it. */
public final class SnapshotGraph extends GraphBase {
    private static final int ANY = IdRow.UNBOUND;

    final Snapshot snapshot;

    /** Null for the union. */
    final @Nullable ThingGraph only;

    SnapshotGraph(Snapshot snapshot, @Nullable ThingGraph only) {
        this.snapshot = snapshot;
        this.only = only;
    }

    @Override
    protected ExtendedIterator<Triple> graphBaseFind(Triple pattern) {
        List<Node> nodes = List.of(pattern.getSubject(), pattern.getPredicate(), pattern.getObject());
        SeenTriples seen = new SeenTriples(snapshot);
        Iter<ThingGraph> graphs = only == null ? snapshot.scan(nodes).remaining() : Iter.of(only);
        return WrappedIterator.create(
                graphs.flatMap(graph -> find(graph, pattern, seen).iterator()));
    }

    private List<Triple> find(ThingGraph graph, Triple pattern, SeenTriples seen) {
        snapshot.budget.check();
        int subject = idIn(graph, pattern.getSubject());
        int predicate = idIn(graph, pattern.getPredicate());
        int object = idIn(graph, pattern.getObject());
        int[] triples = graph.triples();
        int first = predicate == ANY ? 0 : PackedTriples.indexOf(triples, predicate);
        int last = predicate == ANY ? PackedTriples.predicateCount(triples) - 1 : first;
        List<Triple> found = new ArrayList<>();
        for (int index = first; index >= 0 && index <= last; index++) {
            int current = PackedTriples.predicate(triples, index);
            int end = PackedTriples.end(triples, index);
            int at =
                    subject == ANY ? PackedTriples.start(triples, index) : PackedTriples.start(triples, index, subject);
            for (; at < end && (subject == ANY || triples[at] == subject); at += 2) {
                if ((object == ANY || triples[at + 1] == object)
                        && (only != null || seen.add(triples[at], current, triples[at + 1]))) {
                    found.add(Triple.create(
                            snapshot.node(triples[at], graph),
                            snapshot.node(current, graph),
                            snapshot.node(triples[at + 1], graph)));
                }
            }
        }
        if ((subject == ANY || subject == graph.registration) && mayMatchTimes(pattern)) {
            RegistrationTimes.triples(snapshot.node(graph.registration, graph), graph.timesAt(snapshot.epoch)).stream()
                    .filter(pattern::matches)
                    .forEach(found::add);
        }
        return found;
    }

    private static boolean mayMatchTimes(Triple pattern) {
        return (!pattern.getPredicate().isConcrete() || RegistrationTimes.isPredicate(pattern.getPredicate()))
                && (!pattern.getObject().isConcrete() || RegistrationTimes.isTime(pattern.getObject()));
    }

    private int idIn(ThingGraph graph, Node node) {
        if (node.isBlank()) {
            return BlankLabel.of(node)
                    .filter(label -> label.revision() == graph.revision)
                    .map(label -> ~label.number())
                    .orElse(TermDictionary.ABSENT);
        }
        return node.isConcrete() ? snapshot.idOf(node) : ANY;
    }
}
