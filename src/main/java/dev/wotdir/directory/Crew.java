package dev.wotdir.directory;

import dev.wotdir.Daemons;
import dev.wotdir.Refusal;
import dev.wotdir.store.Task;
import dev.wotdir.store.TaskStore;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.jboss.logging.Logger;

/** Works on the tasks of one kind as they fall due, each on a thread of its own, so that a slow one delays no other. */
public final class Crew {
    private static final Logger LOG = Logger.getLogger(Crew.class);
    private static final Duration CLAIM_PAUSE = Duration.ofMillis(250);
    private static final Duration EXTEND_PAUSE = Duration.ofSeconds(2);
    private static final Duration LONGEST_BACK_OFF = Duration.ofMinutes(5);
    private static final int MOST_AT_ONCE = 200;

    private final Task.Kind kind;
    private final TaskStore store;
    private final Function<Lease, Duration> work;
    private final Set<Lease> leases = ConcurrentHashMap.newKeySet();
    private final List<Chore> chores;
    private final ExecutorService threads = Executors.newCachedThreadPool(Daemons.named("wotdir-task"));
    private volatile boolean stopped;

    /** {@code work} blocks, and answers with the pause before the next run; a {@link Refusal} makes the task back off. */
    public Crew(Task.Kind kind, TaskStore store, Vertx vertx, Function<Lease, Duration> work) {
        this.kind = kind;
        this.store = store;
        this.work = work;
        chores = List.of(new Chore(vertx, CLAIM_PAUSE, this::claim), new Chore(vertx, EXTEND_PAUSE, this::extend));
    }

    public void start() {
        chores.forEach(Chore::start);
    }

    /** The leases lapse, and other replicas take the tasks over. */
    public void stop() {
        stopped = true;
        chores.forEach(Chore::stop);
        leases.forEach(lease -> lease.loseUnless(false));
    }

    /** Each claim has a holder of its own, so a lease that lapsed is lost even if this replica takes the task again. */
    private Uni<Boolean> claim() {
        UUID holder = UUID.randomUUID();
        return store.claim(kind, holder, Math.max(0, MOST_AT_ONCE - leases.size()))
                .map(tasks -> {
                    for (Task task : tasks) {
                        Lease lease = new Lease(task, holder, store);
                        leases.add(lease);
                        lease.loseUnless(!stopped); // the claim may have been under way at the stop
                        threads.execute(() -> run(lease));
                    }
                    return false;
                });
    }

    private Uni<Boolean> extend() {
        return Multi.createFrom()
                .iterable(List.copyOf(leases))
                .onItem()
                .transformToUniAndConcatenate(Lease::extend)
                .collect()
                .last()
                .replaceWith(false);
    }

    private void run(Lease lease) {
        Duration pause = LONGEST_BACK_OFF;
        Optional<String> error = Optional.empty();
        try {
            pause = work.apply(lease);
        } catch (CancellationException lost) {
            return;
        } catch (Refusal refusal) {
            error = Optional.of(refusal.getMessage());
        } catch (RuntimeException e) {
            LOG.error("A task failed and will be tried again.", e);
            error = Optional.of("The directory failed; its log has the cause.");
        } finally {
            leases.remove(lease);
        }
        lease.release(pause, error).subscribe().with(released -> {}, lapsesByItself -> {});
    }
}
