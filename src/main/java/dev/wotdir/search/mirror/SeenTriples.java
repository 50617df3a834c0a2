package dev.wotdir.search.mirror;

import java.util.HashSet;
import java.util.Set;

/** Removes duplicates from the union of the graphs. Few triples have to be kept, since most nodes are in one graph. */
final class SeenTriples {
    private static final int BYTES_PER_TRIPLE = 80;

    private record Ids(int subject, int predicate, int object) {}

    private final Snapshot snapshot;
    private Set<Ids> seen = new HashSet<>();

    SeenTriples(Snapshot snapshot) {
        this.snapshot = snapshot;
    }

    /** Whether this is the triple's first graph. */
    boolean add(int subject, int predicate, int object) {
        if (!snapshot.isShared(subject) || !snapshot.isShared(object)) {
            return true;
        }
        snapshot.budget.allow((long) BYTES_PER_TRIPLE * seen.size());
        return seen.add(new Ids(subject, predicate, object));
    }

    void clear() {
        if (!seen.isEmpty()) {
            seen = new HashSet<>();
        }
    }
}
