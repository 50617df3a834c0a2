package dev.wotdir.directory.feed;

import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.memory.Account;
import dev.wotdir.thing.Change;
import dev.wotdir.thing.Visibility;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.util.List;

/**
 * One subscriber's position in the change log. The subscriber pulls, so a slow one holds a single batch and delays
 * nobody. Call {@link #next} only after the previous call has completed, and {@link #close} at the end.
 */
public final class Watch implements AutoCloseable {
    /**
     * The visible changes that passed the filter, which may be none.
     *
     * @param position the last revision that was examined
     */
    public record Batch(List<Change> changes, long position) {}

    private final ChangeFeed feed;
    private final Caller caller;
    private final Visibility visibility;
    private final EventFilter filter;
    private final long replayEnd;
    private final Account account;
    private volatile long position;
    private volatile boolean closed;

    /**
     * Up to this revision it reads the log, and not the feed's memory. An erasure rewrites events only in the log, and a
     * replay must neither get the old ones nor a mix. Guarded by the feed.
     */
    long logUntil;

    Watch(
            ChangeFeed feed,
            Caller caller,
            Visibility visibility,
            EventFilter filter,
            long position,
            long replayEnd,
            Account account) {
        this.account = account;
        this.replayEnd = replayEnd;
        this.logUntil = replayEnd;
        this.caller = caller;
        this.feed = feed;
        this.visibility = visibility;
        this.filter = filter;
        this.position = position;
    }

    Caller caller() {
        return caller;
    }

    public long position() {
        return position;
    }

    /** Whether it is still behind the revision that was the newest when it started. */
    public boolean isReplaying() {
        return position < replayEnd;
    }

    /** Waits for changes. Fails with a {@link Refusal} when the subscriber has to connect or list again. */
    public Uni<Batch> next() {
        account.tryResize(0);
        return read();
    }

    private Uni<Batch> read() {
        return feed.after(this, position).chain(changes -> {
            caller.require(Scope.READ); // the token may have expired since
            List<Change> kept = filter.apply(visibility.view(changes));
            long bytes = 2 * kept.stream().mapToLong(Change::size).sum(); // a second copy is made when they are sent
            if (!closed && account.couldFit(bytes) && !account.tryResize(bytes)) {
                account.tryResize(0);
                return readWhenThereIsRoom(bytes);
            }
            account.resize(bytes);
            position = changes.get(changes.size() - 1).revision();
            return Uni.createFrom().item(new Batch(kept, position));
        });
    }

    /** Waits for memory. The log keeps the changes, so the subscriber falls behind but misses nothing. */
    private Uni<Batch> readWhenThereIsRoom(long bytes) {
        return Uni.createFrom()
                .emitter(emitter ->
                        feed.whenTrue(() -> closed || account.tryResize(bytes), () -> emitter.complete(null)))
                .chain(this::read);
    }

    /** The changes one at a time, on demand. The watch is closed when the stream ends. */
    public Multi<Change> changes() {
        Multi<Batch> batches = Multi.createBy().repeating().uni(this::next).indefinitely();
        Multi<Change> changes = batches.concatMap(batch -> Multi.createFrom().iterable(batch.changes()));
        return changes.onTermination().invoke(this::close);
    }

    @Override
    public void close() {
        closed = true;
        account.close();
        feed.leave(this);
    }
}
