package dev.wotdir.directory;

import dev.wotdir.store.cache.ThingCache;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.page.Chunk;
import dev.wotdir.thing.page.Page;
import dev.wotdir.thing.page.PageKeys;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One page of Things. Its keys and their order are fixed, but the TDs are read as they are consumed. A Thing that
 * changes meanwhile appears in its new state, and one that is deleted or moved out of sight is left out.
 */
public final class Listing {
    private final Visibility visibility;
    private final Page page;
    private final PageKeys pageKeys;
    private final ThingCache things;

    Listing(Visibility visibility, Page page, PageKeys pageKeys, ThingCache things) {
        this.visibility = visibility;
        this.page = page;
        this.pageKeys = pageKeys;
        this.things = things;
    }

    /** What was asked for, with all filters as one condition. */
    public Page page() {
        return page;
    }

    /** The same listing with a suffix on its tags, for a listing that depends on more than the Things. */
    public Listing withTagSuffix(String suffix) {
        return new Listing(visibility, page, pageKeys.withTagSuffix(suffix), things);
    }

    public PageKeys pageKeys() {
        return pageKeys;
    }

    /** Each chunk is read when it is asked for, so a slow consumer holds one chunk and no connection. */
    public Multi<Chunk> chunks() {
        return Multi.createBy()
                .repeating()
                .uni(AtomicInteger::new, next -> chunk(next.get()).invoke(chunk -> next.set(chunk.end())))
                .whilst(chunk -> !isLast(chunk));
    }

    public boolean isLast(Chunk chunk) {
        return chunk.end() == pageKeys.keys().size();
    }

    /** The chunk that starts at an index into the page's keys. */
    public Uni<Chunk> chunk(int start) {
        return things.read(visibility, pageKeys, start);
    }
}
