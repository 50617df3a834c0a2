package dev.wotdir.search.mirror;

import dev.wotdir.Daemons;
import dev.wotdir.Refusal;
import dev.wotdir.Serving;
import dev.wotdir.Settings;
import dev.wotdir.Settings.SparqlMode;
import dev.wotdir.directory.Chore;
import dev.wotdir.search.Budget;
import dev.wotdir.store.Delta;
import dev.wotdir.store.DeltaReader;
import dev.wotdir.store.Head;
import dev.wotdir.store.ReadBarrier;
import io.quarkus.runtime.ShutdownEvent;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Keeps the graphs in step with the database, on a thread of its own, from the first time that they are needed. */
@Singleton
public class Mirror {
    private static final Logger LOG = Logger.getLogger(Mirror.class);

    /** Following only spares queries the wait; each catches up by itself. */
    private static final Duration FOLLOW_PAUSE = Duration.ofSeconds(1);

    private final SparqlMode mode;
    private final ReadBarrier barrier;
    private final DeltaReader deltas;
    private final Converter converter;
    private final Chore following;
    private final AtomicBoolean started = new AtomicBoolean();
    private final ExecutorService thread = Executors.newSingleThreadExecutor(Daemons.named("wotdir-mirror"));

    /** The graphs, and the head that their published epoch is as of. */
    private record State(Graphs graphs, Head head) {}

    private volatile @Nullable State state;

    /** The catching up that has been asked for and has not begun. Guarded by this. */
    private @Nullable CompletableFuture<State> next;

    Mirror(Settings settings, ReadBarrier barrier, DeltaReader deltas, Converter converter, Vertx vertx) {
        this.mode = settings.sparql();
        this.barrier = barrier;
        this.deltas = deltas;
        this.converter = converter;
        this.following = new Chore(vertx, FOLLOW_PAUSE, () -> catchUp().replaceWith(false));
    }

    void start(@Observes Serving serving) {
        if (mode == SparqlMode.EAGER) {
            follow();
        }
    }

    void stop(@Observes ShutdownEvent shutdown) {
        following.stop();
        thread.shutdownNow();
    }

    private void follow() {
        if (started.compareAndSet(false, true)) {
            following.start();
        }
    }

    /** Blocks until the mirror holds every write that was acknowledged before the call. The caller closes the snapshot. */
    public Snapshot open(Budget budget) {
        if (mode == SparqlMode.OFF) {
            throw new Refusal(Refusal.Reason.SWITCHED_OFF, "SPARQL is switched off in this directory.");
        }
        follow();
        Head head = budget.await(barrier.head());
        State known = state;
        if (known == null || !known.head().isSameAs(head)) {
            try {
                known = budget.await(catchUp());
            } catch (Refusal refusal) {
                throw refusal.reason() == Refusal.Reason.TOO_EXPENSIVE
                        ? new Refusal(Refusal.Reason.UNAVAILABLE, "The RDF mirror is still loading.")
                        : refusal;
            }
        }
        return known.graphs().open(head.now(), budget);
    }

    /** The revision that the mirror has reached, if it is loaded. */
    public Optional<Long> revision() {
        return Optional.ofNullable(state).map(known -> known.head().revision());
    }

    /** Joins a round that has yet to begin, and so will see everything up to now. */
    private synchronized Uni<State> catchUp() {
        if (next == null) {
            next = CompletableFuture.supplyAsync(this::round, thread);
        }
        return Uni.createFrom().completionStage(next.copy());
    }

    private State round() {
        synchronized (this) {
            next = null;
        }
        State known = state;
        Optional<State> reached = known == null
                ? Optional.empty()
                : advance(known, known.head().stamp(), known.head().revision());
        if (known != null && reached.isEmpty()) {
            LOG.warn("The database was restored, or its log has moved on; the RDF mirror is being rebuilt.");
        }
        while (reached.isEmpty()) {
            known = state = null; // frees the old graphs before the new ones are built
            reached = advance(new State(new Graphs(), barrier.head().await().indefinitely()), 0, 0);
        }
        state = reached.get();
        return reached.get();
    }

    /** Takes in what was stamped after {@code stamp}. Empty if the database's history no longer continues the state's. */
    private Optional<State> advance(State from, long stamp, long revision) {
        Graphs graphs = from.graphs();
        Delta delta;
        long after = stamp;
        do {
            delta = deltas.after(after, revision).await().indefinitely();
            for (Delta.Touch thing : delta.touched()) {
                if (thing.text().isEmpty() && !graphs.holds(thing)) {
                    return Optional.empty();
                }
                graphs.put(
                        thing,
                        () -> converter.convert(thing.text().orElseThrow().json()));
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
}
