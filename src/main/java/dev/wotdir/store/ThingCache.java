package dev.wotdir.store;

import dev.wotdir.Settings;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Serves Things from memory, and never a stale one: each read first passes the barrier and takes in what has happened
 * since the last. Everything that is held is at least as new as {@code head}.
 */
@Singleton
public class ThingCache {
    /** Further behind than this many writes, forgetting everything is quicker than catching up. */
    private static final int FURTHEST = 5000;

    private final ThingReader reader;
    private final ReadBarrier barrier;
    private final DeltaReader deltas;
    private final Batcher<Boolean, Head> catchingUp = new Batcher<>(
            Long.MAX_VALUE,
            any -> 1,
            callers -> catchUp().map(reached -> Collections.nCopies(callers.size(), reached)));

    // Guarded by this.
    private final CachedThings things;
    private final Set<Load> loads = new HashSet<>();
    private @Nullable Head head;

    /** A read from the database that is under way. What is written meanwhile must not be overwritten by its answer. */
    private static final class Load {
        final Set<ThingId> overtaken = new HashSet<>();
    }

    ThingCache(ThingReader reader, ReadBarrier barrier, DeltaReader deltas, Settings settings) {
        this.reader = reader;
        this.barrier = barrier;
        this.deltas = deltas;
        this.things = new CachedThings(settings.cacheSize()
                .map(size -> size.asLongValue())
                .orElse(Runtime.getRuntime().maxMemory() / 6));
    }

    /** The Thing as it is now. */
    public Uni<Optional<Thing>> find(ThingId id) {
        return catchingUp.submit(true).chain(reached -> {
            Optional<Thing> held = guess(id).filter(thing -> isLive(thing, reached));
            return held.isPresent()
                    ? Uni.createFrom().item(held)
                    : load(reader.find(id), found -> found.stream().toList());
        });
    }

    /** The Things that have the keys from some place on, in that order, up to a bounded number of bytes. */
    public Uni<Chunk> read(Keys keys, int from) {
        return catchingUp
                .submit(true)
                .chain(reached -> held(keys, from, reached)
                        .map(chunk -> Uni.createFrom().item(chunk))
                        .orElseGet(() -> load(reader.read(keys, from), Chunk::things)));
    }

    /** The Thing as it was last seen here, for a write that the database will compare anyway. */
    public synchronized Optional<Thing> guess(ThingId id) {
        return things.get(id);
    }

    /** Takes in this replica's own write. One that a catching up has passed already may have been overtaken. */
    public synchronized void written(Write write, Thing thing) {
        if (write instanceof Write.Delete) {
            things.remove(thing.id());
        } else if (head != null && thing.stamp() > head.stamp()) {
            things.put(thing);
        }
    }

    private synchronized Optional<Chunk> held(Keys keys, int from, Head reached) {
        List<Thing> found = new ArrayList<>();
        for (int bytes = 0; from + found.size() < keys.size() && bytes < ThingReader.MOST_BYTES; ) {
            Optional<Thing> thing = things.get(keys.get(from + found.size())).filter(each -> isLive(each, reached));
            if (thing.isEmpty()) {
                return Optional.empty();
            }
            found.add(thing.get());
            bytes += thing.get().text().utf8().length;
        }
        return Optional.of(new Chunk(from + found.size(), found));
    }

    private static boolean isLive(Thing thing, Head at) {
        return thing.registration().expires().map(at.now()::isBefore).orElse(true);
    }

    private <T> Uni<T> load(Uni<T> query, Function<T, List<Thing>> thingsIn) {
        Load load = new Load();
        synchronized (this) {
            loads.add(load);
        }
        return query.onTermination()
                .invoke((answer, failure, cancelled) ->
                        keep(load, answer == null ? List.of() : thingsIn.apply(answer)));
    }

    private synchronized void keep(Load load, List<Thing> loaded) {
        if (loads.remove(load)) {
            loaded.stream()
                    .filter(thing -> !load.overtaken.contains(thing.id()))
                    .forEach(things::put);
        }
    }

    private Uni<Head> catchUp() {
        Head from;
        synchronized (this) {
            from = head;
        }
        return barrier.head().chain(now -> {
            if (from != null && from.isSameAs(now)) {
                return Uni.createFrom().item(now);
            }
            return from == null || now.stamp() - from.stamp() > FURTHEST
                    ? Uni.createFrom().item(restart(now))
                    : follow(from, from.stamp(), new ArrayList<>());
        });
    }

    private Uni<Head> follow(Head from, long stamp, List<Delta.Touch> touched) {
        return deltas.after(stamp, Long.MAX_VALUE).chain(delta -> {
            touched.addAll(delta.touched());
            return delta.complete()
                    ? deltas.removals(from, delta.head())
                            .map(removals -> removals.map(removed -> apply(touched, removed, delta.head()))
                                    .orElseGet(() -> restart(delta.head())))
                    : follow(from, touched.get(touched.size() - 1).stamp(), touched);
        });
    }

    private synchronized Head apply(List<Delta.Touch> touched, List<Delta.Removal> removed, Head reached) {
        removed.forEach(removal -> things.remove(removal.id()));
        touched.forEach(things::touch);
        for (Load load : loads) {
            removed.forEach(removal -> load.overtaken.add(removal.id()));
            touched.forEach(touch -> load.overtaken.add(touch.id()));
        }
        head = reached;
        return reached;
    }

    private synchronized Head restart(Head reached) {
        things.clear();
        loads.clear();
        head = reached;
        return reached;
    }
}
