package dev.wotdir.search;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.access.Caller;
import dev.wotdir.directory.Catalog;
import dev.wotdir.directory.Listing;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.page.Chunk;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.thing.page.Page;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

/** The TDs that meet a condition, read from the database a chunk at a time. Not thread-safe. */
public final class StoredTds implements TdSequence {
    /** Enough for a query that walks the sequence in a few places at once. */
    private static final int MAX_CHUNKS = 4;

    private final Listing listing;
    private final QueryBudget budget;
    private final Deque<Window> windows = new ArrayDeque<>();

    private record Window(int start, int end, Map<Long, Thing> byKey) {
        long bytes() {
            return byKey.values().stream()
                    .mapToLong(thing -> thing.text().utf8().length)
                    .sum();
        }
    }

    public StoredTds(Catalog catalog, Caller caller, Condition condition, QueryBudget budget) {
        this.listing = budget.await(catalog.list(caller, Page.all(condition)));
        this.budget = budget;
        budget.hold(listing.pageKeys().keys().bytes());
    }

    @Override
    public int size() {
        return listing.pageKeys().keys().size();
    }

    @Override
    public Optional<JsonNode> get(int index) {
        budget.check();
        return Optional.ofNullable(
                        windowAt(index).byKey().get(listing.pageKeys().keys().get(index)))
                .map(this::view);
    }

    /** The tree is garbage once the query moves on, so it must fit the budget but is not counted as kept. */
    private JsonNode view(Thing thing) {
        AtomicLong parsed = new AtomicLong();
        return thing.view(bytes -> budget.allow(parsed.addAndGet(bytes)));
    }

    private Window windowAt(int index) {
        for (Window window : windows) {
            if (window.start() <= index && index < window.end()) {
                return window;
            }
        }
        // When reading backwards, start the chunk earlier, or each TD would cost a query.
        boolean backwards = !windows.isEmpty() && windows.getFirst().start() == index + 1;
        Window window = read(backwards ? Math.max(0, index - 100) : index);
        return index < window.end() ? window : read(index);
    }

    private Window read(int start) {
        Chunk chunk = budget.await(listing.chunk(start));
        windows.addFirst(new Window(
                start, chunk.end(), chunk.things().stream().collect(Collectors.toMap(Thing::key, thing -> thing))));
        if (windows.size() > MAX_CHUNKS) {
            budget.release(windows.removeLast().bytes());
        }
        budget.hold(windows.getFirst().bytes());
        return windows.getFirst();
    }
}
