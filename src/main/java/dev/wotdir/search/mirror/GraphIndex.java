package dev.wotdir.search.mirror;

import dev.wotdir.search.QueryBudget;
import dev.wotdir.store.log.Delta;
import dev.wotdir.td.ThingId;
import dev.wotdir.td.rdf.Conversion;
import dev.wotdir.thing.Visibility;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * All graphs, with an inverted index over them. One thread makes changes and then publishes them as the next epoch. A
 * graph is never changed in place; a replaced one is kept until no query reads its epochs.
 */
final class GraphIndex {
    final Postings all = new Postings();
    final Map<String, Postings> byNamespace = new ConcurrentHashMap<>();
    final TermDictionary dictionary = new TermDictionary();
    final Map<Long, ThingGraph> byRevision = new ConcurrentHashMap<>();

    // Only the writing thread uses these.
    private final Map<ThingId, ThingGraph> current = new HashMap<>();
    private final Deque<ThingGraph> retired = new ArrayDeque<>();
    private final AtomicLong bytes = new AtomicLong();

    // Guarded by this: the published epoch, and how many readers each epoch has.
    private long epoch;
    private final NavigableMap<Long, Integer> readers = new TreeMap<>();

    boolean holds(Delta.Update thing) {
        ThingGraph graph = current.get(thing.id());
        return graph != null && graph.revision == thing.revision();
    }

    /** For a Thing whose revision it {@link #holds}. */
    void renew(Delta.Update thing) {
        Objects.requireNonNull(current.get(thing.id())).renew(thing.registration(), nextEpoch(), oldestRead());
    }

    /** Adds a new revision, in place of any earlier one. */
    void put(Delta.Update thing, Conversion conversion) {
        ThingGraph graph = new ThingGraph(thing, conversion, nextEpoch(), dictionary);
        int[] terms = PackedTriples.terms(graph.triples());
        bytes.addAndGet(bytesOf(graph, terms));
        for (int term : terms) {
            dictionary.addGraph(term, graph);
        }
        all.add(graph);
        byNamespace
                .computeIfAbsent(graph.namespace.value(), first -> new Postings())
                .add(graph);
        byRevision.put(graph.revision, graph);
        ThingGraph old = current.put(thing.id(), graph);
        if (old != null) {
            retire(old);
        }
    }

    /** A graph's estimated memory, including its index entries but not the shared terms. */
    private long bytesOf(ThingGraph graph, int[] terms) {
        return 520
                + dictionary.table().node(graph.name).getURI().length()
                + 4L * graph.triples().length
                + 6L * terms.length;
    }

    /** The estimated memory of all graphs, including replaced ones that are still kept. */
    long bytes() {
        return bytes.get() + dictionary.bytes();
    }

    /** Ignores the removal if the Thing has been registered again since. */
    void remove(Delta.Removal removal) {
        ThingGraph graph = current.get(removal.id());
        if (graph != null && graph.revision < removal.revision()) {
            current.remove(removal.id());
            retire(graph);
        }
    }

    private void retire(ThingGraph graph) {
        graph.retire(nextEpoch());
        retired.add(graph);
    }

    /** Makes the changes visible to new readers, and frees the graphs that no reader can see any more. */
    void publish() {
        synchronized (this) {
            epoch++;
        }
        for (long oldest = oldestRead();
                !retired.isEmpty() && retired.getFirst().endEpoch() <= oldest; ) {
            ThingGraph graph = retired.removeFirst();
            int[] terms = PackedTriples.terms(graph.triples());
            bytes.addAndGet(-bytesOf(graph, terms));
            graph.release();
            for (int term : terms) {
                dictionary.releaseGraph(term);
            }
            all.releaseOne();
            byNamespace.computeIfPresent(graph.namespace.value(), (any, graphs) -> graphs.releaseOne() ? null : graphs);
            byRevision.remove(graph.revision);
        }
    }

    /** The published epoch, with the visible Things that have not expired by {@code now}. It has to be closed. */
    synchronized Snapshot open(Visibility visibility, Instant now, QueryBudget budget) {
        readers.merge(epoch, 1, Integer::sum);
        return new Snapshot(this, visibility, epoch, now, budget);
    }

    synchronized void close(long read) {
        readers.computeIfPresent(read, (any, count) -> count == 1 ? null : count - 1);
    }

    private synchronized long nextEpoch() {
        return epoch + 1;
    }

    private synchronized long oldestRead() {
        return readers.isEmpty() ? epoch : readers.firstKey();
    }
}
