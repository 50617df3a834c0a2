package dev.wotdir.directory;

import dev.wotdir.Refusal;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/** Work that repeats in the background and never overlaps itself. Nothing may depend on its being on time. */
public final class Chore {
    private static final Logger LOG = Logger.getLogger(Chore.class);

    private final Vertx vertx;
    private final Duration pause;
    private final Supplier<Uni<Boolean>> round;
    private volatile boolean stopped;

    /** A round says whether more work is waiting, in which case the next one follows without the pause. */
    public Chore(Vertx vertx, Duration pause, Supplier<Uni<Boolean>> round) {
        this.vertx = vertx;
        this.pause = pause;
        this.round = round;
    }

    public void start() {
        schedule(false);
    }

    public void startAtOnce() {
        schedule(true);
    }

    public void stop() {
        stopped = true;
    }

    private void schedule(boolean atOnce) {
        if (!stopped) {
            vertx.setTimer(atOnce ? 1 : Math.max(1, pause.toMillis()), timer -> run());
        }
    }

    private void run() {
        if (!stopped) {
            Uni.createFrom().deferred(round::get).subscribe().with(this::schedule, failure -> {
                if (!stopped && !(failure instanceof Refusal)) {
                    LOG.error("Background work failed and will be tried again.", failure);
                }
                schedule(false);
            });
        }
    }
}
