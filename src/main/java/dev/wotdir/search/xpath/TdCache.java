package dev.wotdir.search.xpath;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.wotdir.json.TreeSize;
import dev.wotdir.search.QueryBudget;
import dev.wotdir.search.TdSequence;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** The TDs of one query. Only recently used ones stay in memory; nodes and maps hold paths and read them again. */
final class TdCache {
    private static final long CACHE_BYTES = 4 << 20;

    /** Keeps both sides of a join cached, however large they are. */
    private static final int MIN_CACHED = 2;

    private record Cached(JsonNode td, long bytes) {}

    private final TdSequence tds;
    private final QueryBudget budget;
    private final Map<Integer, Cached> cache = new LinkedHashMap<>(16, 0.75f, true);
    private long cachedBytes;

    TdCache(TdSequence tds, QueryBudget budget) {
        this.tds = tds;
        this.budget = budget;
    }

    int size() {
        return tds.size();
    }

    /** The missing node for a Thing that was deleted meanwhile. */
    JsonNode get(int index) {
        budget.check();
        Cached cached = cache.get(index);
        if (cached == null) {
            JsonNode td = tds.get(index).orElse(MissingNode.getInstance());
            cached = new Cached(td, TreeSize.of(td));
            makeRoom(cached.bytes());
            cache.put(index, cached);
        }
        return cached.td();
    }

    private void makeRoom(long bytes) {
        long before = cachedBytes;
        cachedBytes += bytes;
        Iterator<Cached> oldestFirst = cache.values().iterator();
        while (cachedBytes > CACHE_BYTES && cache.size() >= MIN_CACHED) {
            cachedBytes -= oldestFirst.next().bytes();
            oldestFirst.remove();
        }
        budget.hold(cachedBytes - before);
    }
}
