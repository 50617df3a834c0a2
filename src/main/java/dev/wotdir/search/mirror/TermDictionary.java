package dev.wotdir.search.mirror;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the IRIs and literals of all graphs. One thread changes it while others read. An id is used again once no
 * graph has its term, and so while no reader can find it in a graph of its epoch.
 */
final class TermDictionary {
    /** Stands for a term that no graph has. */
    static final int ABSENT = Integer.MIN_VALUE;

    /**
     * The terms by id. A reader may keep one, since it has all that were published before it was read.
     *
     * @param uses how many graphs have each term, with the replaced ones that are still kept
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Table(@Nullable IndexedNode[] terms, int[] uses) {
        Node node(int id) {
            return Objects.requireNonNull(terms[id]).node;
        }
    }

    private final Map<Node, IndexedNode> byNode = new ConcurrentHashMap<>();
    private final Deque<Integer> freeIds = new ArrayDeque<>();
    private volatile Table table = new Table(new IndexedNode[1024], new int[1024]);
    private volatile long bytes;

    Table table() {
        return table;
    }

    /** The estimated memory. */
    long bytes() {
        return bytes;
    }

    /** The term's id, or {@link #ABSENT}. */
    int find(Node node) {
        IndexedNode term = byNode.get(node);
        return term == null ? ABSENT : term.id;
    }

    /** The term's id. A new term must then be given a graph. */
    int add(Node node) {
        IndexedNode term = byNode.get(node);
        if (term == null) {
            term = new IndexedNode(node, freeIds.isEmpty() ? byNode.size() : freeIds.pop());
            if (term.id == table.uses.length) {
                int length = term.id + term.id / 2;
                table = new Table(Arrays.copyOf(table.terms, length), Arrays.copyOf(table.uses, length));
            }
            table.terms[term.id] = term;
            byNode.put(node, term);
            count(term.bytes());
        }
        return term.id;
    }

    void addGraph(int id, ThingGraph graph) {
        table.uses[id]++;
        Objects.requireNonNull(table.terms[id]).graphs.add(graph);
    }

    /** Counts a released graph, and forgets the term if that was its last. */
    void releaseGraph(int id) {
        IndexedNode term = Objects.requireNonNull(table.terms[id]);
        if (--table.uses[id] > 0) {
            term.graphs.releaseOne();
            return;
        }
        byNode.remove(term.node);
        table.terms[id] = null;
        freeIds.push(id);
        count(-term.bytes());
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // one thread writes
    private void count(long added) {
        bytes += added;
    }
}
