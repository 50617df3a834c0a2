package dev.wotdir.store.summary;

import static java.util.Collections.nCopies;

import dev.wotdir.Settings;
import dev.wotdir.memory.HeapShares;
import dev.wotdir.runtime.Workers;
import dev.wotdir.store.Batcher;
import dev.wotdir.store.ReadBarrier;
import dev.wotdir.store.log.DeltaReader;
import dev.wotdir.store.summary.SummaryReader.Renewals;
import dev.wotdir.store.summary.SummaryReader.SummaryPart;
import dev.wotdir.thing.Head;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.thing.page.KeyList;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/**
 * Keeps a {@link SummaryTable} of all Things, from the first request for it on. Each scan first applies the changes since
 * the one before, so it sees every acknowledged write. Nothing is done between requests, and renewals are read only for
 * a filter that depends on them.
 */
@Singleton
class Summaries {
    private static final Logger LOG = Logger.getLogger(Summaries.class);

    /** If more Things have changed, a request does not wait for the table. It is loaded again. */
    private static final int MAX_CATCH_UP = 10_000;

    private static final Duration PAUSE_IF_TOO_LARGE = Duration.ofMinutes(10);

    /**
     * The table is at least as new as the head, at which the Things with these keys had expired.
     *
     * @param renewedThrough the stamp up to which it has the times of renewals
     */
    private record State(SummaryTable table, Head head, KeyList expired, long renewedThrough) {}

    private final SummaryReader reader;
    private final ReadBarrier barrier;
    private final DeltaReader deltas;

    /** A function is frozen between requests, so it cannot load the table in the background. */
    private final boolean serverless;

    private final long maxBytes;

    /** Each input says whether its scan needs the renewals. */
    private final Batcher<Boolean, Optional<State>> catchUps = new Batcher<>(
            Long.MAX_VALUE,
            any -> 1,
            needs -> catchUp(needs.contains(true)).map(reached -> nCopies(needs.size(), reached)));

    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    private final AtomicBoolean loading = new AtomicBoolean();
    private volatile Optional<State> state = Optional.empty();
    private volatile Instant nextLoad = Instant.MIN;

    Summaries(SummaryReader reader, ReadBarrier barrier, DeltaReader deltas, Settings settings) {
        this.reader = reader;
        this.barrier = barrier;
        this.deltas = deltas;
        this.serverless = settings.serverless();
        this.maxBytes = HeapShares.of(settings).summaries();
    }

    /** Empty if the table cannot evaluate the filter or is not loaded. In the latter case, loading begins. */
    <T> Uni<Optional<T>> scan(Visibility visibility, Condition filter, Function<SummaryScan, T> work) {
        if (serverless || !SummaryScan.supports(filter)) {
            return nothing();
        }
        return catchUps.submit(SummaryScan.dependsOnRenewals(filter))
                .emitOn(Workers::execute)
                .map(reached -> reached.map(current -> {
                    lock.readLock().lock();
                    try {
                        return work.apply(new SummaryScan(current.table(), current.expired(), visibility, filter));
                    } finally {
                        lock.readLock().unlock();
                    }
                }));
    }

    /** About what share of the visible Things passed a filter at the last scan, or 0 unless they were many. It never waits. */
    double share(Visibility visibility, Condition filter) {
        Optional<State> last = state;
        if (last.isEmpty() || !SummaryScan.supports(filter) || !lock.readLock().tryLock()) {
            return 0;
        }
        try {
            return new SummaryScan(last.get().table(), new KeyList(new byte[0]), visibility, filter).share();
        } finally {
            lock.readLock().unlock();
        }
    }

    boolean isLoaded() {
        return state.isPresent();
    }

    private Uni<Optional<State>> catchUp(boolean withRenewals) {
        if (state.isEmpty()) {
            startLoading();
            return nothing();
        }
        State from = state.orElseThrow();
        // The changes come last, since they bring the times of new Things, and show whether there has been a restore.
        Uni<Long> renewed = withRenewals
                ? applyRenewals(from.table(), from.renewedThrough())
                : Uni.createFrom().item(from.renewedThrough());
        return renewed.chain(stamp -> applyChanges(from.table(), from.head(), stamp))
                .invoke(reached -> {
                    state = reached;
                    if (reached.isEmpty()) {
                        startLoading();
                    }
                });
    }

    private void startLoading() {
        if (Instant.now().isAfter(nextLoad) && loading.compareAndSet(false, true)) {
            load().invoke(loaded -> loaded.ifPresent(whole -> state = loaded))
                    .onTermination()
                    .invoke(() -> loading.set(false))
                    .subscribe()
                    .with(loaded -> {}, failure -> LOG.debug("The summaries were not loaded.", failure));
        }
    }

    /** The parts come from different snapshots, so the changes since before the first one are applied afterwards. */
    private Uni<Optional<State>> load() {
        SummaryTable table = new SummaryTable();
        return barrier.head()
                .chain(start -> applyAll(table, reader::storedAfter, 0, Long.MAX_VALUE)
                        .chain(last -> last.isEmpty() ? nothing() : applyChanges(table, start, start.stamp())));
    }

    /** Returns the stamp that it has reached. */
    private Uni<Long> applyRenewals(SummaryTable table, long stamp) {
        AtomicLong position = new AtomicLong(stamp);
        return Multi.createBy()
                .repeating()
                .uni(() -> reader.renewedAfter(position.get())
                        .emitOn(Workers::execute)
                        .invoke(renewals -> {
                            apply(renewals, table);
                            position.set(renewals.through());
                        }))
                .whilst(Renewals::hasMore)
                .collect()
                .last()
                .map(Renewals::through);
    }

    /** Empty if the table is of no more use, as after a restore or when the log has been trimmed. */
    private Uni<Optional<State>> applyChanges(SummaryTable table, Head from, long renewedThrough) {
        return applyAll(table, reader::changedAfter, from.revision(), from.revision() + MAX_CATCH_UP)
                .chain(last -> last.map(part -> deltas.removals(from, part.head())
                                .map(continuous -> continuous.map(
                                        any -> new State(table, part.head(), part.expired(), renewedThrough))))
                        .orElseGet(Summaries::nothing));
    }

    /** Applies one part after another, and returns the last. Empty if it gave up. */
    private Uni<Optional<SummaryPart>> applyAll(
            SummaryTable table, LongFunction<Uni<SummaryPart>> parts, long start, long maxRevision) {
        AtomicLong position = new AtomicLong(start);
        Supplier<Uni<Optional<SummaryPart>>> step = () -> parts.apply(position.get())
                .emitOn(Workers::execute)
                .map(part -> Optional.of(part)
                        .filter(any ->
                                !part.isIncomplete() && part.head().revision() <= maxRevision && apply(part, table)))
                .invoke(applied -> applied.flatMap(SummaryPart::next).ifPresent(position::set));
        return Multi.createBy()
                .repeating()
                .uni(step::get)
                .whilst(applied -> applied.flatMap(SummaryPart::next).isPresent())
                .collect()
                .last();
    }

    private void apply(Renewals renewals, SummaryTable table) {
        lock.writeLock().lock();
        try {
            renewals.forEach(table::renew);
        } finally {
            lock.writeLock().unlock();
        }
    }

    /** Returns whether the table still fits its share of the heap. */
    private boolean apply(SummaryPart part, SummaryTable table) {
        lock.writeLock().lock();
        try {
            part.forEach(table::set);
            if (table.bytes() <= maxBytes) {
                return true;
            }
        } finally {
            lock.writeLock().unlock();
        }
        nextLoad = Instant.now().plus(PAUSE_IF_TOO_LARGE);
        LOG.info(
                "The heap is too small to keep a summary of each Thing, so facets and maps are counted in the database.");
        return false;
    }

    private static <T> Uni<Optional<T>> nothing() {
        return Uni.createFrom().item(Optional.empty());
    }
}
