package dev.wotdir.search.mirror;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/**
 * The values of a query's variables and constants, as the mirror's ids. Each has a slot, which also notes the graph that
 * the value was found in: most nodes are in no other, so a join on them needs no index.
 */
public final class IdRow {
    /** In place of a slot with a graph, for the union of all graphs. */
    public static final int UNION = -1;

    static final int UNBOUND = Integer.MAX_VALUE;

    final Snapshot snapshot;
    private final int activeGraph;
    private int[] ids = new int[8];
    private @Nullable ThingGraph[] graphs = new ThingGraph[8];
    private int slots;

    public IdRow(SnapshotGraph active) {
        snapshot = active.snapshot;
        activeGraph = active.only == null ? UNION : addSlot();
        if (active.only != null) {
            set(activeGraph, active.only.name, active.only);
        }
    }

    /** The slot with the graph that the row was made for, or {@link #UNION}. */
    public int activeGraph() {
        return activeGraph;
    }

    /** Returns a new slot, which is unbound. */
    public int addSlot() {
        if (slots == ids.length) {
            ids = Arrays.copyOf(ids, 2 * slots);
            graphs = Arrays.copyOf(graphs, 2 * slots);
        }
        clear(slots);
        return slots++;
    }

    /** Binds a slot to a node from outside the mirror. It can be matched, but not read again. */
    public void set(int slot, Node node) {
        if (!node.isBlank()) {
            set(slot, snapshot.idOf(node), null);
            return;
        }
        Optional<BlankLabel> label = BlankLabel.of(node);
        ThingGraph graph = label.flatMap(snapshot::graphOf).orElse(null);
        set(slot, graph == null ? TermDictionary.ABSENT : ~label.orElseThrow().number(), graph);
    }

    void set(int slot, int id, @Nullable ThingGraph graph) {
        ids[slot] = id;
        graphs[slot] = graph;
    }

    public void clear(int slot) {
        ids[slot] = UNBOUND;
    }

    public boolean isBound(int slot) {
        return ids[slot] != UNBOUND;
    }

    /** The node that a step has bound a slot to. */
    public Node node(int slot) {
        return snapshot.node(ids[slot], graph(slot));
    }

    /** A number that is equal for equal nodes that steps have bound, and for unbound slots. */
    public long key(int slot) {
        return ids[slot] >= 0 ? ids[slot] : PackedTriples.pair(ids[slot], graph(slot).name);
    }

    int id(int slot) {
        return ids[slot];
    }

    ThingGraph graph(int slot) {
        return Objects.requireNonNull(graphs[slot]);
    }

    /** The one graph that has a slot's node, or null if it is unbound or others may have it. */
    @Nullable
    ThingGraph onlyGraph(int slot) {
        return !isBound(slot) || snapshot.isShared(ids[slot]) ? null : graphs[slot];
    }

    /** False for a blank node of another graph, whose number means something else in this one. */
    @SuppressWarnings("ReferenceEquality")
    boolean canBeIn(int slot, ThingGraph graph) {
        return ids[slot] >= 0 || graphs[slot] == graph;
    }

    /** Leaves out graphs that lack a slot's node, if it is bound. */
    void narrow(GraphScan scan, int slot) {
        ThingGraph only = onlyGraph(slot);
        if (only != null) {
            scan.require(only);
        } else if (isBound(slot)) {
            scan.require(ids[slot]);
        }
    }
}
