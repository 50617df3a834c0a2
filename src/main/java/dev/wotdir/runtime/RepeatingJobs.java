package dev.wotdir.runtime;

import dev.wotdir.Refusal;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/** Repeats background jobs until shutdown. A job never overlaps itself, and nothing may rely on its being on time. */
@Singleton
public class RepeatingJobs {
    private static final Logger LOG = Logger.getLogger(RepeatingJobs.class);

    private final Vertx vertx;
    private final Shutdown shutdown;

    public RepeatingJobs(Vertx vertx, Shutdown shutdown) {
        this.vertx = vertx;
        this.shutdown = shutdown;
    }

    /** Runs a job after each pause. */
    public void repeat(Duration pause, Supplier<Uni<?>> job) {
        schedule(pause, pause, () -> job.get().replaceWith(false));
    }

    /** Runs a job after {@code delay}, and then after each pause. If it returns true, it runs again at once. */
    public void schedule(Duration delay, Duration pause, Supplier<Uni<Boolean>> job) {
        if (!shutdown.hasBegun()) {
            vertx.setTimer(Math.max(1, delay.toMillis()), timer -> run(pause, job));
        }
    }

    private void run(Duration pause, Supplier<Uni<Boolean>> job) {
        if (shutdown.hasBegun()) {
            return;
        }
        Uni<Boolean> outcome = Uni.createFrom().deferred(job::get);
        outcome.subscribe().with(more -> schedule(more ? Duration.ZERO : pause, pause, job), failure -> {
            if (!shutdown.hasBegun() && !(failure instanceof Refusal)) {
                LOG.error("Background work failed and will be tried again.", failure);
            }
            schedule(pause, pause, job);
        });
    }
}
