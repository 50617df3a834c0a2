package dev.wotdir.search.mirror;

import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.Settings.SparqlMode;
import dev.wotdir.runtime.Daemons;
import dev.wotdir.runtime.RepeatingJobs;
import dev.wotdir.runtime.Serving;
import dev.wotdir.search.QueryBudget;
import dev.wotdir.search.mirror.MirrorLoader.State;
import dev.wotdir.store.ReadBarrier;
import dev.wotdir.thing.Head;
import dev.wotdir.thing.Visibility;
import io.quarkus.runtime.ShutdownEvent;
import io.smallrye.mutiny.Uni;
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

/** Keeps the graphs up to date with the database, on its own thread. They are loaded when first needed. */
@Singleton
public class Mirror {
    private static final Logger LOG = Logger.getLogger(Mirror.class);

    /** Background updates only shorten a query's wait: each query also catches up by itself. */
    private static final Duration FOLLOW_PAUSE = Duration.ofSeconds(1);

    private final SparqlMode mode;
    private final ReadBarrier barrier;
    private final MirrorLoader loader;
    private final RepeatingJobs jobs;
    private final AtomicBoolean started = new AtomicBoolean();
    private final ExecutorService thread = Executors.newSingleThreadExecutor(Daemons.named("wotdir-mirror"));

    /**
     * Records that the last load did not fit.
     *
     * @param revision the directory's revision at that time; a retry is pointless until it changes
     * @param retryAfter in {@link System#nanoTime}; it limits failed loads to a fifth of the time
     */
    private record Overflow(Refusal refusal, long revision, long retryAfter) {
        boolean isWorthRetrying(Head head) {
            return head.revision() != revision && System.nanoTime() - retryAfter > 0;
        }
    }

    private volatile @Nullable State state;
    private volatile @Nullable Overflow overflow;

    /** The next catch-up, which is requested but has not started. Guarded by this. */
    private @Nullable CompletableFuture<State> next;

    Mirror(Settings settings, ReadBarrier barrier, MirrorLoader loader, RepeatingJobs jobs) {
        this.mode = settings.sparql();
        this.barrier = barrier;
        this.loader = loader;
        this.jobs = jobs;
    }

    void start(@Observes Serving serving) {
        if (mode == SparqlMode.EAGER) {
            follow();
        }
    }

    void stop(@Observes ShutdownEvent shutdown) {
        thread.shutdownNow();
    }

    private void follow() {
        if (started.compareAndSet(false, true)) {
            jobs.repeat(FOLLOW_PAUSE, () -> isFull() ? Uni.createFrom().voidItem() : catchUp());
        }
    }

    /** Blocks until the mirror has every write acknowledged before the call. The caller closes the snapshot. */
    public Snapshot open(Visibility visibility, QueryBudget budget) {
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
                Optional<Refusal> full = Optional.ofNullable(overflow).map(Overflow::refusal);
                Refusal notReady = full.orElse(Refusal.unavailable("The RDF mirror is still loading."));
                throw refusal.reason() == Refusal.Reason.TOO_EXPENSIVE ? notReady : refusal;
            }
        }
        return known.graphs().open(visibility, head.now(), budget);
    }

    /** The revision that the mirror has reached, if it is loaded. */
    public Optional<Long> revision() {
        return Optional.ofNullable(state).map(known -> known.head().revision());
    }

    /** Whether the Things did not fit at the last try. */
    public boolean isFull() {
        return overflow != null;
    }

    public long bytes() {
        return Optional.ofNullable(state).map(known -> known.graphs().bytes()).orElse(0L);
    }

    public long limit() {
        return loader.limit();
    }

    /** Joins a catch-up that has not started yet, and so will include every write up to now. */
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
        State reached = advance().orElseGet(this::load);
        state = reached;
        return reached;
    }

    /** Empty if the graphs must be reloaded. The old ones are then freed before the new ones are built. */
    private Optional<State> advance() {
        State known = state;
        try {
            Optional<State> reached = known == null ? Optional.empty() : loader.advance(known);
            if (known != null && reached.isEmpty()) {
                LOG.warn("The database was restored, or its log has moved on; the RDF mirror is being rebuilt.");
                state = null;
            }
            return reached;
        } catch (MirrorLoader.TooLarge withReplacedGraphs) {
            state = null;
            return Optional.empty();
        }
    }

    private State load() {
        Head head = barrier.head().await().indefinitely();
        Overflow earlier = overflow;
        if (earlier != null && !earlier.isWorthRetrying(head)) {
            throw earlier.refusal();
        }
        long start = System.nanoTime();
        try {
            State loaded = loader.load();
            if (earlier != null) {
                LOG.info("The Things fit the RDF mirror again.");
            }
            overflow = null;
            return loaded;
        } catch (MirrorLoader.TooLarge tooLarge) {
            Refusal refusal = Refusal.unavailable(String.valueOf(tooLarge.getMessage()));
            if (earlier == null) {
                LOG.warn(refusal.getMessage() + tooLarge.forOperator);
            }
            overflow = new Overflow(refusal, head.revision(), start + 5 * (System.nanoTime() - start));
            throw refusal;
        }
    }
}
