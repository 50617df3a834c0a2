package dev.wotdir.store.read;

import dev.wotdir.store.Batcher;
import dev.wotdir.store.Database;
import dev.wotdir.store.connection.RewindDetector;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.page.Chunk;
import dev.wotdir.thing.page.KeyList;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Reads Things with their TDs from the database, a limited number of bytes at a time. */
@Singleton
public class ThingReader {
    public static final int MAX_BYTES = 1 << 20;
    private static final int MAX_KEYS = 256;
    private static final int MAX_IDS = 64;

    private final Database database;
    private final RewindDetector rewinds;

    /** Reads many Things in one query. A large Thing comes back with an empty text, and is then read alone. */
    private final Batcher<ThingId, Optional<Thing>> together =
            new Batcher<>(MAX_IDS, id -> 1, ids -> byIds(ids, MAX_BYTES / 16));

    private final Batcher<ThingId, Optional<Optional<Thing>>> alone =
            new Batcher<>(Long.MAX_VALUE, id -> 1, this::first);

    public ThingReader(Database database, RewindDetector rewinds) {
        this.database = database;
        this.rewinds = rewinds;
    }

    /** The Thing's current state. Concurrent lookups share one query. */
    public Uni<Optional<Thing>> find(ThingId id) {
        return together.submit(id)
                .chain(found -> found.isPresent() && found.get().text().utf8().length == 0
                        ? findLarge(id)
                        : Uni.createFrom().item(found));
    }

    /** Reads the first large Thing that is waiting, once for all who want it. The others get no result and retry. */
    private Uni<List<Optional<Optional<Thing>>>> first(List<ThingId> ids) {
        return byIds(ids.subList(0, 1), Integer.MAX_VALUE)
                .map(found -> ids.stream()
                        .map(id -> Optional.of(found.get(0)).filter(any -> id.equals(ids.get(0))))
                        .toList());
    }

    private Uni<Optional<Thing>> findLarge(ThingId id) {
        return alone.submit(id)
                .chain(answer ->
                        answer.map(found -> Uni.createFrom().item(found)).orElseGet(() -> findLarge(id)));
    }

    /** The current states for the first of these ids, up to a limit in bytes: at least one, and empty if absent. */
    public Uni<List<Optional<Thing>>> findFirst(List<ThingId> ids) {
        String sql = """
                SELECT %1$s, CASE WHEN bytes_before < %2$d THEN body ELSE '' END AS body FROM (
                    SELECT %1$s, body, sum(octet_length(body)) OVER (ORDER BY place) - octet_length(body) AS bytes_before
                    FROM unnest(CAST(?1 AS text[])) WITH ORDINALITY AS wanted (wanted_id, place),
                        LATERAL (SELECT * FROM live_thing WHERE id = wanted_id OFFSET 0) AS found) AS sized
                """.formatted(ThingEntity.COLUMNS, MAX_BYTES);
        return inOrder(sql, ids)
                .map(found -> found.stream()
                        .takeWhile(
                                thing -> thing.isEmpty() || thing.get().text().utf8().length > 0)
                        .toList());
    }

    private Uni<List<Optional<Thing>>> byIds(List<ThingId> ids, int maxTextBytes) {
        String sql =
                "SELECT %s, CASE WHEN octet_length(body) <= %d THEN body ELSE '' END AS body FROM live_thing WHERE id = ANY (?1)"
                        .formatted(ThingEntity.COLUMNS, maxTextBytes);
        return inOrder(sql, ids);
    }

    private Uni<List<Optional<Thing>>> inOrder(String sql, List<ThingId> ids) {
        return things(sql, ids.stream().map(ThingId::value).toArray(String[]::new))
                .map(things -> {
                    Map<ThingId, Thing> found = things.stream().collect(Collectors.toMap(Thing::id, thing -> thing));
                    return ids.stream()
                            .map(id -> Optional.ofNullable(found.get(id)))
                            .toList();
                });
    }

    /** The Things for the keys from an index on, in that order, up to a limit in bytes. */
    public Uni<Chunk> read(KeyList keys, int from) {
        if (from == keys.size()) {
            return Uni.createFrom().item(new Chunk(from, List.of()));
        }
        List<Long> wanted = keys.slice(from, Math.min(keys.size(), from + MAX_KEYS));
        String sql = """
                SELECT %1$s, body FROM (
                    SELECT %1$s, body, place,
                        sum(octet_length(body)) OVER (ORDER BY place) - octet_length(body) AS bytes_before
                    FROM unnest(CAST(?1 AS bigint[])) WITH ORDINALITY AS wanted (key, place)
                    JOIN live_thing USING (key)) AS sized
                WHERE bytes_before < %2$d ORDER BY place
                """.formatted(ThingEntity.COLUMNS, MAX_BYTES);
        return things(sql, wanted.toArray(Long[]::new)).map(things -> {
            int covered = things.isEmpty()
                    ? wanted.size()
                    : wanted.indexOf(things.get(things.size() - 1).key()) + 1;
            return new Chunk(from + covered, things);
        });
    }

    private Uni<List<Thing>> things(String sql, Object array) {
        Uni<List<Thing>> found = database.select(
                session -> session.createNativeQuery(sql, ThingEntity.class).setParameter(1, array),
                ThingEntity::toThing);
        return found.invoke(things -> things.forEach(thing -> rewinds.sawStamp(thing.stamp())));
    }
}
