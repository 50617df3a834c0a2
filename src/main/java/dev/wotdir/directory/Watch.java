package dev.wotdir.directory;

import dev.wotdir.store.Change;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.util.List;

/**
 * One subscriber's place in the change log. The subscriber pulls, so a slow one holds a single batch and delays no one.
 * Call {@link #next} again only after it has answered, and {@link #close} in the end.
 */
public final class Watch implements AutoCloseable {
    /**
     * The changes that passed the filter, which may be none.
     *
     * @param position the revision up to which the log has been looked through
     */
    public record Batch(List<Change> changes, long position) {}

    private final ChangeFeed feed;
    private final Caller caller;
    private final EventFilter filter;
    private final long present;
    private volatile long position;

    Watch(ChangeFeed feed, Caller caller, EventFilter filter, long position, long present) {
        this.present = present;
        this.caller = caller;
        this.feed = feed;
        this.filter = filter;
        this.position = position;
    }

    Caller caller() {
        return caller;
    }

    public long position() {
        return position;
    }

    /** Whether it has yet to reach the revision that was the newest when it began. */
    public boolean isReplaying() {
        return position < present;
    }

    /** Waits for changes. Fails with a {@link Refusal} when the subscriber has to connect or list again. */
    public Uni<Batch> next() {
        return feed.after(this, position).map(changes -> {
            caller.require(Scope.READ); // the token may have expired since
            position = changes.get(changes.size() - 1).revision();
            return new Batch(changes.stream().filter(filter::keeps).toList(), position);
        });
    }

    /** The same, a change at a time and on demand. The watch closes when the stream ends. */
    public Multi<Change> changes() {
        return Multi.createBy()
                .repeating()
                .uni(this::next)
                .indefinitely()
                .onItem()
                .transformToMultiAndConcatenate(batch -> Multi.createFrom().iterable(batch.changes()))
                .onTermination()
                .invoke(this::close);
    }

    @Override
    public void close() {
        feed.leave(this);
    }
}
