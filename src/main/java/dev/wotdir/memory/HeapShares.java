package dev.wotdir.memory;

import dev.wotdir.CannotStart;
import dev.wotdir.Settings;
import io.quarkus.runtime.configuration.MemorySize;

/** The bytes that the memory budget, the RDF mirror, the cache and the summaries may hold. By default they fit the heap together. */
public record HeapShares(long budget, long mirror, long cache, long summaries) {
    private static final long MEGABYTE = 1 << 20;

    /** For classes, schemas, small caches of a fixed size, and rows on their way from the database. */
    private static final long FIXED = 48 * MEGABYTE;

    /** Enough to replace a TD of the default maximum size. */
    private static final long USEFUL_BUDGET = 110 * MEGABYTE;

    private static final long MIN_BUDGET = 8 * MEGABYTE;

    public static HeapShares of(Settings settings) {
        long heap = Runtime.getRuntime().maxMemory();
        long budget = settings.memoryBudget()
                .map(MemorySize::asLongValue)
                .orElse(Math.max(heap / 5, Math.min(USEFUL_BUDGET, heap / 2)));
        if (budget < MIN_BUDGET) {
            throw new CannotStart("WOTDIR_MEMORY_BUDGET must be at least 8M.");
        }
        long rest = Math.max(12 * MEGABYTE, heap / 10 * 9 - FIXED - budget);
        return new HeapShares(
                budget,
                settings.mirrorSize().map(MemorySize::asLongValue).orElse(rest / 3 * 2),
                settings.cacheSize().map(MemorySize::asLongValue).orElse(rest / 3),
                rest / 12);
    }
}
