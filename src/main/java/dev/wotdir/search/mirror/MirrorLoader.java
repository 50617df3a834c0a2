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
import dev.wotdir.td.rdf.Conversion;
import dev.wotdir.thing.Head;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Loads and updates the graphs, within the mirror's size limit. It blocks, and runs on the mirror's thread. */
@Singleton
record MirrorLoader(
        ReadBarrier barrier, DeltaReader deltas, SharedRdfConverter converter, MemoryBudget memory, Settings settings) {
    /** The memory for the Things that are converted together, unless one alone needs more. */
    private static final long GROUP_BYTES = 12 << 20;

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
        Delta delta = deltas.after(stamp, revision).await().indefinitely();
        while (!delta.complete()) {
            // The database reads the next updates while these are converted.
            long last = delta.updates().get(delta.updates().size() - 1).stamp();
            CompletableFuture<Delta> next = deltas.after(last, revision).subscribeAsCompletionStage();
            if (!apply(delta.updates(), graphs)) {
                return Optional.empty();
            }
            delta = Uni.createFrom().completionStage(next).await().indefinitely();
        }
        if (!apply(delta.updates(), graphs)) {
            return Optional.empty();
        }
        Head head = delta.head();
        return deltas.removals(from.head(), head).await().indefinitely().map(removals -> {
            removals.forEach(graphs::remove);
            graphs.publish();
            return new State(graphs, head);
        });
    }

    /** False if one of them renews a revision that the graphs lack. */
    private boolean apply(List<Delta.Update> updates, GraphIndex graphs) {
        List<Delta.Update> group = new ArrayList<>();
        long groupBytes = Math.min(GROUP_BYTES, HeapShares.of(settings).budget() / 16);
        long bytes = 0;
        for (Delta.Update thing : updates) {
            if (graphs.holds(thing)) {
                graphs.renew(thing);
                continue;
            }
            if (thing.text().isEmpty()) {
                return false;
            }
            long needed = SharedRdfConverter.TREES * thing.text().get().treeSize();
            if (bytes + needed > groupBytes) {
                put(group, bytes, graphs);
                group.clear();
                bytes = 0;
            }
            group.add(thing);
            bytes += needed;
        }
        put(group, bytes, graphs);
        return true;
    }

    /** Converts Things on all cores, which takes this many bytes, and adds their graphs. */
    private void put(List<Delta.Update> group, long bytes, GraphIndex graphs) {
        if (group.isEmpty()) {
            return;
        }
        try (Account account = memory.open(Share.TRUSTED)) {
            reserve(account, bytes, group.get(0).id());
            List<Conversion> conversions = group.parallelStream()
                    .map(thing -> converter.convert(thing.text().orElseThrow().json()))
                    .toList();
            for (int i = 0; i < group.size(); i++) {
                graphs.put(group.get(i), conversions.get(i));
            }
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
