package dev.wotdir.search.mirror;

import dev.wotdir.Settings;
import dev.wotdir.access.Audit;
import dev.wotdir.directory.view.SharedRdfConverter;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.HeapShares;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.memory.Share;
import dev.wotdir.store.ReadBarrier;
import dev.wotdir.store.log.Delta;
import dev.wotdir.store.log.DeltaReader;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Head;
import dev.wotdir.thing.StoredText;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Loads and updates the graphs, within the mirror's size limit. It blocks, and runs on the mirror's thread. */
@Singleton
record MirrorLoader(
        ReadBarrier barrier, DeltaReader deltas, SharedRdfConverter converter, MemoryBudget memory, Settings settings) {
    /** The graphs, and the head that their published epoch corresponds to. */
    record State(GraphIndex graphs, Head head) {}

    /** The graphs have exceeded their limit and must be discarded. */
    static final class TooLarge extends RuntimeException {
        /** More about the cause, for the log only: callers in any namespace get the message. */
        final String forOperator;

        TooLarge(String sentence, String forOperator) {
            super(sentence, null, false, false);
            this.forOperator = forOperator;
        }
    }

    long limit() {
        return HeapShares.of(settings).mirror();
    }

    State load() {
        Optional<State> loaded = Optional.empty();
        while (loaded.isEmpty()) {
            loaded = advance(new State(new GraphIndex(), barrier.head().await().indefinitely()), 0, 0);
        }
        return loaded.get();
    }

    /** Empty if the database was restored, or its log trimmed, since that state. */
    Optional<State> advance(State from) {
        return advance(from, from.head().stamp(), from.head().revision());
    }

    private Optional<State> advance(State from, long stamp, long revision) {
        GraphIndex graphs = from.graphs();
        Delta delta;
        long after = stamp;
        do {
            delta = deltas.after(after, revision).await().indefinitely();
            for (Delta.Update thing : delta.updates()) {
                if (thing.text().isEmpty() && !graphs.holds(thing)) {
                    return Optional.empty();
                }
                put(thing, graphs);
                after = thing.stamp();
            }
        } while (!delta.complete());
        Head head = delta.head();
        return deltas.removals(from.head(), head).await().indefinitely().map(removals -> {
            removals.forEach(graphs::remove);
            graphs.publish();
            return new State(graphs, head);
        });
    }

    private void put(Delta.Update thing, GraphIndex graphs) {
        try (Account account = memory.open(Share.TRUSTED)) {
            graphs.put(thing, () -> {
                StoredText text = thing.text().orElseThrow();
                reserve(account, SharedRdfConverter.TREES * text.treeSize(), thing.id());
                return converter.convert(text.json());
            });
        }
        if (graphs.bytes() > limit()) {
            throw new TooLarge(
                    "The Things need more than the " + limit()
                            + " bytes that WOTDIR_MIRROR_SIZE allows the RDF mirror, so SPARQL is not available.",
                    "");
        }
    }

    /** Waits for memory, since failing would discard everything loaded so far. */
    private static void reserve(Account account, long bytes, ThingId id) {
        if (!account.couldFit(bytes)) {
            throw new TooLarge(
                    "A Thing is too large to convert to RDF, so SPARQL is not available. It needs a larger heap, or a"
                            + " larger WOTDIR_MEMORY_BUDGET and WOTDIR_MIRROR_SIZE.",
                    " Its id is " + Audit.quoted(id.value()) + ".");
        }
        while (!account.tryResize(bytes) && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
        }
    }
}
