package dev.wotdir.store.cache;

import dev.wotdir.store.log.Delta;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Thing;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The most recently used Things, up to a number of bytes. An older state never replaces a newer. Not thread-safe. */
final class ThingLru {
    private static final int MAX_THING_BYTES = 64 << 10;
    private static final int OVERHEAD = 700;

    private final long maxBytes;
    private final LinkedHashMap<ThingId, Thing> byId = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<Long, Thing> byKey = new HashMap<>();
    private long bytes;

    ThingLru(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    Optional<Thing> get(ThingId id) {
        return Optional.ofNullable(byId.get(id));
    }

    Optional<Thing> get(long key) {
        return Optional.ofNullable(byKey.get(key));
    }

    void put(Thing thing) {
        if (get(thing.id()).filter(held -> held.stamp() >= thing.stamp()).isPresent()) {
            return;
        }
        remove(thing.id());
        if (thing.text().utf8().length <= MAX_THING_BYTES) {
            byId.put(thing.id(), thing);
            byKey.put(thing.key(), thing);
            bytes += sizeOf(thing);
        }
        while (bytes > maxBytes) {
            remove(byId.keySet().iterator().next());
        }
    }

    void putIfRoom(Thing thing) {
        if (bytes + sizeOf(thing) <= maxBytes) {
            put(thing);
        }
    }

    /** Applies a renewal. A Thing whose TD has changed is removed instead. */
    void update(Delta.Update update) {
        get(update.id()).filter(held -> held.stamp() < update.stamp()).ifPresent(held -> {
            if (held.revision() == update.revision()) {
                put(held.renewed(update.stamp(), update.registration()));
            } else {
                remove(held.id());
            }
        });
    }

    void remove(ThingId id) {
        Thing removed = byId.remove(id);
        if (removed != null) {
            byKey.remove(removed.key());
            bytes -= sizeOf(removed);
        }
    }

    void clear() {
        byId.clear();
        byKey.clear();
        bytes = 0;
    }

    private static int sizeOf(Thing thing) {
        return OVERHEAD + thing.id().value().length() + thing.text().utf8().length;
    }
}
