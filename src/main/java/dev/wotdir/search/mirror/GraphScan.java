package dev.wotdir.search.mirror;

import java.util.Objects;
import java.util.stream.Stream;
import org.apache.jena.atlas.iterator.Iter;
import org.jspecify.annotations.Nullable;

/** Goes through the graphs of a snapshot that may have some nodes, by the shortest posting list among them. */
final class GraphScan {
    private static final ThingGraph[] NONE = {};

    private final Snapshot snapshot;
    private @Nullable ThingGraph[] entries = NONE;
    private int at;

    /** The next of the snapshot's lists of visible graphs, which are read unless a shorter list is known. */
    private int nextList;

    private int estimate;

    GraphScan(Snapshot snapshot) {
        this.snapshot = snapshot;
        estimate = snapshot.visibleCount;
    }

    /** Starts again with all visible graphs. */
    void restart() {
        entries = NONE;
        at = 0;
        nextList = 0;
        estimate = snapshot.visibleCount;
    }

    /** Takes the id of a term, or {@link TermDictionary#ABSENT}. */
    void require(int id) {
        IndexedNode term = id == TermDictionary.ABSENT ? null : snapshot.terms.terms()[id];
        @Nullable ThingGraph[] graphs = term == null ? NONE : term.graphs.entries();
        if (graphs.length < estimate) {
            narrowTo(graphs);
        }
    }

    /** Takes the graph of a blank node, or null if there is none. */
    void require(@Nullable ThingGraph only) {
        narrowTo(new ThingGraph[] {only});
    }

    private void narrowTo(@Nullable ThingGraph[] graphs) {
        entries = graphs;
        at = 0;
        nextList = snapshot.visibleLists.size();
        estimate = graphs.length;
    }

    /** An upper bound on the number of graphs, within a small factor. */
    int estimate() {
        return estimate;
    }

    /** Null after the last. */
    @Nullable
    ThingGraph next() {
        while (true) {
            while (at < entries.length) {
                ThingGraph graph = entries[at++];
                snapshot.countStep();
                if (graph != null && snapshot.sees(graph)) {
                    return graph;
                }
            }
            if (nextList == snapshot.visibleLists.size()) {
                return null;
            }
            entries = snapshot.visibleLists.get(nextList++).entries();
            at = 0;
        }
    }

    Iter<ThingGraph> remaining() {
        return Iter.iter(Stream.iterate(next(), Objects::nonNull, previous -> next())
                .map(Objects::requireNonNull)
                .iterator());
    }
}
