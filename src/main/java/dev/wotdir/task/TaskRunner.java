package dev.wotdir.task;

import dev.wotdir.Refusal;
import dev.wotdir.runtime.Daemons;
import dev.wotdir.runtime.RepeatingJobs;
import dev.wotdir.runtime.Shutdown;
import dev.wotdir.runtime.Unis;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/** Runs tasks as they fall due, each on its own thread, so that a slow one delays no other. */
@Singleton
public class TaskRunner {
    private static final Logger LOG = Logger.getLogger(TaskRunner.class);
    private static final Duration CLAIM_PAUSE = Duration.ofMillis(250);
    private static final Duration EXTEND_PAUSE = Duration.ofSeconds(2);
    private static final Duration MAX_BACK_OFF = Duration.ofMinutes(5);
    private static final int MAX_RUNNING_PER_KIND = 200;

    private final TaskStore tasks;
    private final ClaimStore claims;
    private final RepeatingJobs jobs;
    private final Shutdown shutdown;
    private final Executor threads;

    @Inject
    TaskRunner(TaskStore tasks, ClaimStore claims, RepeatingJobs jobs, Shutdown shutdown) {
        this(tasks, claims, jobs, shutdown, Executors.newCachedThreadPool(Daemons.named("wotdir-task")));
    }

    TaskRunner(TaskStore tasks, ClaimStore claims, RepeatingJobs jobs, Shutdown shutdown, Executor threads) {
        this.threads = threads;
        this.tasks = tasks;
        this.claims = claims;
        this.jobs = jobs;
        this.shutdown = shutdown;
    }

    /**
     * Starts to run the tasks of one kind. At shutdown their claims are left to lapse, and other replicas take over.
     *
     * @param work may block, and returns the pause before the next run. If it throws, the task backs off.
     */
    public <T extends TaskEntity> void start(String kind, Class<T> type, BiFunction<T, TaskClaim, Duration> work) {
        Set<TaskClaim> running = ConcurrentHashMap.newKeySet();
        Consumer<ClaimStore.Claim> begin = claimed -> {
            TaskClaim claim = new TaskClaim(claimed, claims);
            running.add(claim);
            claim.cancelUnlessHeld(!shutdown.hasBegun()); // the shutdown may have begun during the statement
            threads.execute(() -> run(claim, running, () -> work.apply(load(type, claimed, claim), claim)));
        };
        jobs.repeat(
                CLAIM_PAUSE,
                () -> claims.claim(kind, Math.max(0, MAX_RUNNING_PER_KIND - running.size()))
                        .invoke(claimed -> claimed.forEach(begin)));
        jobs.repeat(EXTEND_PAUSE, () -> Unis.forEach(List.copyOf(running), TaskClaim::extend));
        shutdown.whenBegun(() -> running.forEach(claim -> claim.cancelUnlessHeld(false)));
    }

    private <T extends TaskEntity> T load(Class<T> type, ClaimStore.Claim claimed, TaskClaim claim) {
        return claim.await(() -> tasks.find(type, claimed.task().toString())).orElseThrow(CancellationException::new);
    }

    private static void run(TaskClaim claim, Set<TaskClaim> running, Supplier<Duration> work) {
        Duration pause = MAX_BACK_OFF;
        Optional<String> error = Optional.empty();
        try {
            pause = work.get();
        } catch (CancellationException lost) {
            return;
        } catch (Refusal refusal) {
            error = Optional.of(refusal.getMessage());
        } catch (RuntimeException e) {
            LOG.error("A task failed and will be tried again.", e);
            error = Optional.of("The directory failed; its log has the cause.");
        } finally {
            running.remove(claim);
        }
        claim.release(pause, error).subscribe().with(released -> {}, lapsesByItself -> {});
    }
}
