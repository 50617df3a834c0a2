package dev.wotdir.search;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.directory.Caller;
import dev.wotdir.directory.Catalog;
import dev.wotdir.directory.Listing;
import dev.wotdir.store.Chunk;
import dev.wotdir.store.Condition;
import dev.wotdir.store.Page;
import dev.wotdir.store.Thing;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The TDs that meet a condition, read from the database a chunk at a time. For one query's thread. */
public final class StoredTds implements TdSequence {
    /** Enough for a query that walks the sequence in a few places at once. */
    private static final int MOST_CHUNKS = 4;

    private final Listing listing;
    private final Budget budget;
    private final Deque<Window> windows = new ArrayDeque<>();

    private record Window(int start, int end, Map<Long, Thing> byKey) {}

    public StoredTds(Catalog catalog, Caller caller, Condition condition, Budget budget) {
        this.listing = budget.await(catalog.list(caller, Page.all(condition)));
        this.budget = budget;
    }

    @Override
    public int size() {
        return listing.roster().keys().size();
    }

    @Override
    public Optional<JsonNode> get(int index) {
        budget.check();
        return Optional.ofNullable(
                        windowAt(index).byKey().get(listing.roster().keys().get(index)))
                .map(Thing::view);
    }

    private Window windowAt(int index) {
        for (Window window : windows) {
            if (window.start() <= index && index < window.end()) {
                return window;
            }
        }
        // Going backwards, start a little earlier, or each TD would cost a query.
        boolean backwards = !windows.isEmpty() && windows.getFirst().start() == index + 1;
        Window window = read(backwards ? Math.max(0, index - 100) : index);
        return index < window.end() ? window : read(index);
    }

    private Window read(int start) {
        Chunk chunk = budget.await(listing.chunk(start));
        windows.addFirst(new Window(
                start, chunk.end(), chunk.things().stream().collect(Collectors.toMap(Thing::key, thing -> thing))));
        if (windows.size() > MOST_CHUNKS) {
            windows.removeLast();
        }
        return windows.getFirst();
    }
}
