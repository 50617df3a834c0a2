package dev.wotdir.store.cache;

import dev.wotdir.Settings;
import dev.wotdir.memory.HeapShares;
import dev.wotdir.runtime.Serving;
import dev.wotdir.store.Batcher;
import dev.wotdir.store.ReadBarrier;
import dev.wotdir.store.log.Delta;
import dev.wotdir.store.log.DeltaReader;
import dev.wotdir.store.read.ThingReader;
import dev.wotdir.store.write.Write;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Head;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.page.Chunk;
import dev.wotdir.thing.page.KeyList;
import dev.wotdir.thing.page.PageKeys;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * Serves Things from memory, but never a stale one: before answering, it passes the read barrier and applies the
 * changes since {@code head}. Every cached Thing is at least as new as {@code head}.
 */
@Singleton
public class ThingCache {
    /** If it is further behind, clearing the cache is quicker than catching up. */
    private static final int MAX_CATCH_UP_ROWS = 20_000;

    /** A page with more Things than this is cached only in free space, so that a full scan evicts nothing. */
    private static final int MAX_PAGE_SIZE = 1000;

    /** No real head follows from this one, so the first catch-up clears the cache, as after a restore. */
    private static final Head UNKNOWN = new Head(Long.MAX_VALUE, Long.MAX_VALUE, new UUID(0, 0), 0, Instant.EPOCH);

    private final ThingReader reader;
    private final ReadBarrier barrier;
    private final DeltaReader deltas;
    private final Batcher<Boolean, Head> catchUps = Batcher.sharing(this::catchUp);

    /** Guarded by this. */
    private final ThingLru things;

    private final Set<Load> loads = new HashSet<>();
    private final RestoreDetector restores = new RestoreDetector(MAX_CATCH_UP_ROWS);
    private Head head = UNKNOWN;

    /** A database read in progress, with the Things that changed meanwhile. Its result for those is not cached. */
    private static final class Load {
        final Set<ThingId> changed = new HashSet<>();
    }

    ThingCache(ThingReader reader, ReadBarrier barrier, DeltaReader deltas, Settings settings) {
        this.reader = reader;
        this.barrier = barrier;
        this.deltas = deltas;
        this.things = new ThingLru(HeapShares.of(settings).cache());
    }

    /** Writes are cached only once the head is known. If this fails, the first cache hit tries again. */
    void start(@Observes Serving serving) {
        catchUps.submit(true).subscribe().with(reached -> {}, unavailable -> {});
    }

    /** The Thing's current state, if it is visible. */
    public Uni<Optional<Thing>> find(Visibility visibility, ThingId id) {
        return find(id).map(found -> found.filter(visibility::sees));
    }

    /** A miss needs no barrier, since it reads the database anyway. */
    private Uni<Optional<Thing>> find(ThingId id) {
        if (peek(id).isEmpty()) {
            return load(id);
        }
        return catchUps.submit(true).chain(reached -> {
            Optional<Thing> cached = peek(id).filter(thing -> isLive(thing, reached));
            return cached.isPresent() ? Uni.createFrom().item(cached) : load(id);
        });
    }

    /** The current states for the first of some distinct ids, up to a limit in bytes: at least one. */
    public Uni<List<Optional<Thing>>> findFirst(Visibility visibility, List<ThingId> ids) {
        Uni<List<Optional<Thing>>> found = peek(ids.get(0)).isEmpty()
                ? load(ids)
                : catchUps.submit(true)
                        .chain(reached -> cachedStates(ids, reached)
                                .map(cached -> Uni.createFrom().item(cached))
                                .orElseGet(() -> load(ids)));
        return found.map(states ->
                states.stream().map(state -> state.filter(visibility::sees)).toList());
    }

    private synchronized Optional<List<Optional<Thing>>> cachedStates(List<ThingId> ids, Head reached) {
        return cached(ids.size(), index -> things.get(ids.get(index)), reached)
                .map(found -> found.stream().map(Optional::of).toList());
    }

    private Uni<List<Optional<Thing>>> load(List<ThingId> ids) {
        return load(
                reader.findFirst(ids),
                found -> found.stream().flatMap(Optional::stream).toList(),
                things::put);
    }

    /** The Things of a page from an index on, in order, up to a limit in bytes. One may have moved out of sight. */
    public Uni<Chunk> read(Visibility visibility, PageKeys page, int from) {
        Uni<Chunk> read = read(page, from);
        return visibility.isAll() ? read : read.map(chunk -> chunk.keeping(visibility::sees));
    }

    private Uni<Chunk> read(PageKeys page, int from) {
        KeyList keys = page.keys();
        Consumer<Thing> put = keys.size() > MAX_PAGE_SIZE ? things::putIfRoom : things::put;
        // For the first chunk, the query that found the keys serves as the barrier.
        Uni<Head> current = from == 0 && isAt(page.head()) ? Uni.createFrom().item(page.head()) : catchUps.submit(true);
        return current.chain(reached -> cachedChunk(keys, from, reached)
                .map(chunk -> Uni.createFrom().item(chunk))
                .orElseGet(() -> load(reader.read(keys, from), Chunk::things, put)));
    }

    /** The cached Thing, which may be stale. That is enough for a write, since the commit compares revisions. */
    public Optional<Thing> peek(Visibility visibility, ThingId id) {
        return peek(id).filter(visibility::sees);
    }

    private synchronized Optional<Thing> peek(ThingId id) {
        return things.get(id);
    }

    /** Caches this replica's own write. One that is older than {@code head} is skipped: a newer state may exist. */
    public synchronized void written(Write write, Thing thing) {
        if (write.action() == Write.Action.DELETE) {
            things.remove(thing.id());
        } else if (noteIfAhead(thing)) {
            things.put(thing);
        }
    }

    /** Whether a state is newer than {@code head}. If so, the next catch-up has to confirm it. */
    private boolean noteIfAhead(Thing thing) {
        boolean ahead = thing.stamp() > head.stamp();
        if (ahead) {
            restores.add(thing);
        }
        return ahead;
    }

    private synchronized boolean isAt(Head other) {
        return head.isSameAs(other) && restores.isEmpty();
    }

    private synchronized Optional<Chunk> cachedChunk(KeyList keys, int from, Head reached) {
        return cached(keys.size() - from, index -> things.get(keys.get(from + index)), reached)
                .map(found -> new Chunk(from + found.size(), found));
    }

    /** The first of {@code count} Things, up to a limit in bytes. Empty unless all of those are cached and live. */
    private static Optional<List<Thing>> cached(int count, IntFunction<Optional<Thing>> lookUp, Head reached) {
        List<Thing> found = new ArrayList<>();
        for (int bytes = 0; found.size() < count && bytes < ThingReader.MAX_BYTES; ) {
            Optional<Thing> thing = lookUp.apply(found.size()).filter(each -> isLive(each, reached));
            if (thing.isEmpty()) {
                return Optional.empty();
            }
            found.add(thing.get());
            bytes += thing.get().text().utf8().length;
        }
        return Optional.of(found);
    }

    private static boolean isLive(Thing thing, Head at) {
        return thing.registration().expires().map(at.now()::isBefore).orElse(true);
    }

    private Uni<Optional<Thing>> load(ThingId id) {
        return load(reader.find(id), found -> found.stream().toList(), things::put);
    }

    private <T> Uni<T> load(Uni<T> query, Function<T, List<Thing>> thingsIn, Consumer<Thing> put) {
        Load load = new Load();
        synchronized (this) {
            loads.add(load);
        }
        return query.onTermination()
                .invoke((result, failure, cancelled) ->
                        finish(load, result == null ? List.of() : thingsIn.apply(result), put));
    }

    private synchronized void finish(Load load, List<Thing> loaded, Consumer<Thing> put) {
        if (!loads.remove(load)) {
            return; // the cache was cleared meanwhile
        }
        for (Thing thing : loaded) {
            if (!load.changed.contains(thing.id())) {
                noteIfAhead(thing);
                put.accept(thing);
            }
        }
    }

    private Uni<Head> catchUp() {
        Head from;
        Map<ThingId, Long> expected;
        synchronized (this) {
            from = head;
            expected = restores.expected();
        }
        return barrier.head().chain(now -> {
            if (from.isSameAs(now) && expected.isEmpty()) {
                return Uni.createFrom().item(now);
            }
            return rowsBetween(from, now) > MAX_CATCH_UP_ROWS
                    ? Uni.createFrom().item(clear(now))
                    : readUpdates(from, expected, from.stamp(), new ArrayList<>());
        });
    }

    /** An upper bound: a catch-up reads each revision, and each Thing once however often it was renewed. */
    private static long rowsBetween(Head from, Head to) {
        return Math.max(to.revision() - from.revision(), Math.min(to.stamp() - from.stamp(), to.things()));
    }

    private Uni<Head> readUpdates(Head from, Map<ThingId, Long> expected, long stamp, List<Delta.Update> updates) {
        return deltas.after(stamp, Long.MAX_VALUE).chain(delta -> {
            updates.addAll(delta.updates());
            if (!delta.complete()) {
                return readUpdates(
                        from, expected, updates.get(updates.size() - 1).stamp(), updates);
            }
            return deltas.removals(from, delta.head()).map(removals -> {
                boolean continuous =
                        removals.isPresent() && RestoreDetector.allFound(expected, updates, removals.get());
                return continuous ? apply(updates, removals.get(), delta.head()) : clear(delta.head());
            });
        });
    }

    private synchronized Head apply(List<Delta.Update> updates, List<Delta.Removal> removals, Head reached) {
        removals.forEach(removal -> things.remove(removal.id()));
        updates.forEach(things::update);
        for (Load load : loads) {
            removals.forEach(removal -> load.changed.add(removal.id()));
            updates.forEach(update -> load.changed.add(update.id()));
        }
        restores.confirm(reached.stamp());
        head = reached;
        return reached;
    }

    private synchronized Head clear(Head reached) {
        things.clear();
        loads.clear();
        restores.confirm(Long.MAX_VALUE);
        head = reached;
        return reached;
    }
}
