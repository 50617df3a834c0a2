package dev.wotdir.directory;

import dev.wotdir.store.Chunk;
import dev.wotdir.store.Roster;
import dev.wotdir.store.ThingCache;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One page of Things. Its keys and their order are fixed, but the TDs are read as they are consumed. A Thing that
 * changes meanwhile appears in its new state, and one that is deleted is left out.
 */
public final class Listing {
    private final Roster roster;
    private final ThingCache things;

    Listing(Roster roster, ThingCache things) {
        this.roster = roster;
        this.things = things;
    }

    public Roster roster() {
        return roster;
    }

    /** Each chunk is read when it is asked for, so a slow consumer holds one chunk and no connection. */
    public Multi<Chunk> chunks() {
        return Multi.createBy()
                .repeating()
                .uni(AtomicInteger::new, next -> chunk(next.get()).invoke(chunk -> next.set(chunk.end())))
                .whilst(chunk -> !isLast(chunk));
    }

    public boolean isLast(Chunk chunk) {
        return chunk.end() == roster.keys().size();
    }

    /** The chunk that starts at an index into the page's keys. */
    public Uni<Chunk> chunk(int start) {
        return things.read(roster, start);
    }
}
