package dev.wotdir.search.mirror;

import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A list of graphs that one thread changes while others read it. Readers skip graphs of other epochs. */
final class Postings {
    /** Filled from the front. It is replaced and never rearranged, so a reader cannot miss an entry. */
    private volatile @Nullable ThingGraph[] entries = new ThingGraph[1];

    private int size;
    private int released;

    void add(ThingGraph graph) {
        @Nullable ThingGraph[] array = size < entries.length ? entries : Arrays.copyOf(entries, size + size / 2 + 1);
        array[size++] = graph;
        entries = array;
    }

    /** Counts a released graph, and compacts the list once half are released. Returns whether the list is now empty. */
    boolean releaseOne() {
        if (++released * 2 >= size) {
            ThingGraph[] kept = Stream.of(entries)
                    .filter(graph -> graph != null && !graph.isReleased())
                    .toArray(ThingGraph[]::new);
            size = kept.length;
            released = 0;
            entries = kept;
        }
        return size == 0;
    }

    /** The graphs, and then nulls. The length is an upper bound on their number, within a small factor. */
    @Nullable
    ThingGraph[] entries() {
        return entries;
    }
}
