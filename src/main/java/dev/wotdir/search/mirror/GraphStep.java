package dev.wotdir.search.mirror;

import org.jspecify.annotations.Nullable;

/** {@code GRAPH}: runs a step in each graph that may have a solution. A name that is not yet bound is unbound inside. */
public final class GraphStep implements Step {
    private final IdRow row;
    private final int nameSlot;
    private final int graphSlot;
    private final int[] requiredSlots;
    private final Step inner;
    private final GraphScan scan;
    private @Nullable ThingGraph graph;
    private boolean boundName;

    /**
     * @param graphSlot gets the current graph, for the inner step to look in
     * @param requiredSlots have the nodes without which the inner step finds nothing
     */
    public GraphStep(IdRow row, int nameSlot, int graphSlot, int[] requiredSlots, Step inner) {
        this.row = row;
        this.nameSlot = nameSlot;
        this.graphSlot = graphSlot;
        this.requiredSlots = requiredSlots;
        this.inner = inner;
        this.scan = new GraphScan(row.snapshot);
    }

    @Override
    public void open() {
        scan.restart();
        row.narrow(scan, nameSlot);
        for (int slot : requiredSlots) {
            row.narrow(scan, slot);
        }
    }

    @Override
    public boolean next() {
        unbindName();
        while (graph != null || enterNext()) {
            ThingGraph current = row.graph(graphSlot);
            if (!inner.next()) {
                graph = null;
            } else if (canBeNameOf(current)) {
                boundName = !row.isBound(nameSlot);
                if (boundName) {
                    row.set(nameSlot, current.name, current);
                }
                return true;
            }
        }
        return false;
    }

    private boolean enterNext() {
        do {
            graph = scan.next();
        } while (graph != null && !canBeNameOf(graph));
        if (graph != null) {
            row.set(graphSlot, graph.name, graph);
            inner.open();
        }
        return graph != null;
    }

    private boolean canBeNameOf(ThingGraph candidate) {
        return !row.isBound(nameSlot) || row.id(nameSlot) == candidate.name;
    }

    private void unbindName() {
        if (boundName) {
            row.clear(nameSlot);
            boundName = false;
        }
    }

    @Override
    public void close() {
        unbindName();
        if (graph != null) {
            inner.close();
            graph = null;
        }
    }
}
