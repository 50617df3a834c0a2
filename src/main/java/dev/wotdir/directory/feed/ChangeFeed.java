package dev.wotdir.directory.feed;

import dev.wotdir.Refusal;
import dev.wotdir.Refusal.Reason;
import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.directory.namespace.Visibilities;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.memory.Share;
import dev.wotdir.store.ReadBarrier;
import dev.wotdir.store.log.ChangeLog;
import dev.wotdir.thing.Change;
import dev.wotdir.thing.Head;
import dev.wotdir.thing.Visibility;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Delivers the change log to subscribers. While there are any, one reader follows the log for all of them and keeps its
 * newest part in memory. A subscriber that is further behind reads the log from the database.
 */
@Singleton
public class ChangeFeed {
    /** How soon a write on another replica is noticed. Writes on this one wake the reader at once. */
    private static final long POLL_MILLIS = 50;

    private final Visibilities visibilities;
    private final ChangeLog log;
    private final ReadBarrier barrier;
    private final Vertx vertx;

    // All guarded by this. {@code recent} is null exactly when there are no watches.
    private final Set<Watch> watches = new HashSet<>();
    private final Map<String, Integer> watchesBySubject = new HashMap<>();
    private final Map<Watch, Runnable> waiting = new LinkedHashMap<>();
    private @Nullable RecentChanges recent;
    private long timer;
    private boolean reading;
    private boolean wokenAgain;
    private boolean closing;
    private final Settings settings;
    private final MemoryBudget memory;

    ChangeFeed(
            Visibilities visibilities,
            ChangeLog log,
            ReadBarrier barrier,
            Vertx vertx,
            Settings settings,
            MemoryBudget memory) {
        this.memory = memory;
        this.visibilities = visibilities;
        this.log = log;
        this.barrier = barrier;
        this.vertx = vertx;
        this.settings = settings;
    }

    /** Starts to watch after a revision, or else from now. The caller has to close the watch. */
    public Uni<Watch> watch(Caller caller, OptionalLong after, EventFilter filter) {
        return visibilities.of(caller).chain(visibility -> watch(caller, visibility, after, filter));
    }

    private Uni<Watch> watch(Caller caller, Visibility visibility, OptionalLong after, EventFilter filter) {
        return barrier.head().chain(head -> {
            long start = after.orElse(head.revision());
            if (start > head.revision()) {
                throw Refusal.invalid(
                        "The event id " + start + " is ahead of the directory, which is at " + head.revision() + ".");
            }
            Uni<Long> oldestResumable =
                    start == head.revision() ? Uni.createFrom().item(start) : log.oldestResumable();
            return oldestResumable.map(earliest -> {
                if (start < earliest) {
                    throw gone(start);
                }
                Account account = memory.openLongLived(caller.share());
                return join(new Watch(this, caller, visibility, filter, start, head.revision(), account), head);
            });
        });
    }

    private synchronized Watch join(Watch watch, Head head) {
        if (closing) {
            throw interrupted();
        }
        // With public reading, callers without a token may use only half of the streams.
        boolean anonymous = watch.caller().share() == Share.ANONYMOUS;
        if (watches.size() >= settings.maxStreams() / (anonymous ? 2 : 1)) {
            throw Refusal.unavailable("The server has " + watches.size() + " streams open, its most.");
        }
        watch.caller().subject().ifPresent(subject -> {
            if (watchesBySubject.getOrDefault(subject, 0) >= settings.maxStreamsPerCaller()) {
                throw new Refusal(
                        Reason.RATE_LIMITED, "A caller may have " + settings.maxStreamsPerCaller() + " streams open.");
            }
            watchesBySubject.merge(subject, 1, Integer::sum);
        });
        if (recent == null) {
            recent = new RecentChanges(head);
            timer = vertx.setPeriodic(POLL_MILLIS, tick -> wake());
        }
        watches.add(watch);
        return watch;
    }

    public synchronized int subscribers() {
        return watches.size();
    }

    synchronized void leave(Watch watch) {
        Optional.ofNullable(waiting.remove(watch)).ifPresent(Runnable::run);
        if (watches.remove(watch)) {
            Optional<String> subject = watch.caller().subject();
            subject.ifPresent(
                    key -> watchesBySubject.computeIfPresent(key, (any, open) -> open == 1 ? null : open - 1));
            if (watches.isEmpty()) {
                dropAll();
            }
        }
    }

    /** Returns the next changes after {@code revision}, without a gap. Waits until there is at least one. */
    synchronized Uni<List<Change>> after(Watch watch, long revision) {
        if (recent == null || !watches.contains(watch)) {
            return Uni.createFrom().failure(interrupted());
        }
        if (revision >= recent.newest()) {
            CompletableFuture<Void> arrival = new CompletableFuture<>();
            Context context = vertx.getOrCreateContext();
            waiting.put(watch, () -> context.runOnContext(now -> arrival.complete(null)));
            // A stream without events must also end when its token expires.
            watch.caller().timeLeft().ifPresent(left -> {
                long expiry = vertx.setTimer(
                        Math.max(1, left.toMillis() + 1), late -> arrival.completeExceptionally(Caller.expired()));
                var unused = arrival.thenRun(() -> vertx.cancelTimer(expiry));
            });
            return Uni.createFrom().completionStage(arrival).chain(() -> after(watch, revision));
        }
        List<Change> held = revision < watch.logUntil ? List.of() : recent.after(revision);
        if (held.isEmpty()) {
            watch.logUntil = revision < watch.logUntil ? watch.logUntil : recent.newest();
            return fromLog(revision);
        }
        return Uni.createFrom().item(held);
    }

    /** Polls a condition until it holds. The period is random, so that waiting watches do not all poll together. */
    void whenTrue(BooleanSupplier condition, Runnable then) {
        vertx.setPeriodic(ThreadLocalRandom.current().nextLong(100, 400), poll -> {
            if (condition.getAsBoolean()) {
                vertx.cancelTimer(poll);
                then.run();
            }
        });
    }

    private Uni<List<Change>> fromLog(long revision) {
        return log.after(revision).invoke(changes -> {
            if (changes.isEmpty() || changes.get(0).revision() != revision + 1) {
                throw gone(revision);
            }
        });
    }

    /** Looks for new changes now, rather than at the next poll. */
    public synchronized void wake() {
        RecentChanges target = recent;
        if (target == null) {
            return;
        }
        wokenAgain = reading;
        if (!reading) {
            reading = true;
            long newest = target.newest();
            Uni<Boolean> more = barrier.head()
                    .chain(head -> head.revision() > newest
                            ? log.after(newest).map(changes -> take(target, head, changes))
                            : Uni.createFrom().item(take(target, head, List.of())));
            more.subscribe().with(this::readingEnded, outage -> readingEnded(false)); // the next poll tries again
        }
    }

    /** Adds the changes to {@code recent}, and returns whether the log has more. */
    private synchronized boolean take(RecentChanges target, Head head, List<Change> changes) {
        if (target != recent) {
            return false;
        }
        boolean behind = head.revision() > target.newest();
        if (target.isRolledBackAt(head) || (behind && !target.isContinuedBy(changes))) {
            // The database was restored, or the log was trimmed past us. Subscribers learn which on reconnecting.
            dropAll();
            return false;
        }
        if (behind) {
            target.add(changes, head);
            wakeWaiting();
        }
        return head.revision() > target.newest();
    }

    private synchronized void readingEnded(boolean more) {
        reading = false;
        if (more || wokenAgain) {
            wake();
        }
    }

    private void wakeWaiting() {
        waiting.values().forEach(Runnable::run);
        waiting.clear();
    }

    private void dropAll() {
        if (recent != null) {
            vertx.cancelTimer(timer);
        }
        recent = null;
        watches.clear();
        watchesBySubject.clear();
        wakeWaiting();
    }

    synchronized void close(@Observes ShutdownDelayInitiatedEvent shutdown) {
        closing = true;
        dropAll();
    }

    private static Refusal gone(long revision) {
        return new Refusal(
                Reason.GONE,
                "The events after " + revision + " are no longer kept. List the Things again, and watch from there.");
    }

    private static Refusal interrupted() {
        return new Refusal(Reason.INTERRUPTED, "The event stream has ended here. Resume it after the last event.");
    }
}
