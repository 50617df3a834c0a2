package dev.wotdir.td.rdf;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** The contexts parsed so far, shared by all threads. It is cleared when it is full. */
final class ContextCache {
    private static final long CAPACITY = 8_000_000;

    /** A minimum cost, which limits the number of entries and the number of contexts that one TD can apply. */
    private static final long MIN_COST = 1_000;

    private record Key(ActiveContext outer, ScopedContext.Unread context) {}

    private final ContextReader.Known known;
    private final Map<Key, ContextReader.Reading> readings = new ConcurrentHashMap<>();
    private final AtomicLong held = new AtomicLong();

    ContextCache(ContextReader.Known known) {
        this.known = known;
    }

    ContextReader.Reading read(ActiveContext outer, ScopedContext.Unread context) {
        Key key = new Key(outer, context);
        ContextReader.Reading reading = readings.get(key);
        if (reading == null) {
            reading = ContextReader.read(outer, context, known);
            readings.put(key, reading);
            if (held.addAndGet(cost(reading)) > CAPACITY) {
                held.set(0);
                readings.clear();
            }
        }
        return reading;
    }

    static long cost(ContextReader.Reading reading) {
        return Math.max(MIN_COST, reading.cost());
    }
}
