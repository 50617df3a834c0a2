package dev.wotdir.search.mirror;

import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.Stream;
import org.apache.jena.atlas.iterator.Iter;
import org.jspecify.annotations.Nullable;

/** A list of graphs that one thread changes while others read it. Readers pass over those they may not see. */
final class Postings {
    /** Filled from the front. It is replaced rather than rearranged, so a reader never misses an entry. */
    private volatile @Nullable ThingGraph[] entries = new ThingGraph[1];

    private int size;
    private int released;

    void add(ThingGraph graph) {
        @Nullable ThingGraph[] array = size < entries.length ? entries : Arrays.copyOf(entries, size + size / 2 + 1);
        array[size++] = graph;
        entries = array;
    }

    /** Notes that one of its graphs has been released, and drops those once they are half of it. True if none is left. */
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

    /** No fewer than it has, and in the same order of magnitude. */
    int estimate() {
        return entries.length;
    }

    Iterator<ThingGraph> iterator() {
        return Iter.removeNulls(Arrays.asList(entries).iterator());
    }
}
