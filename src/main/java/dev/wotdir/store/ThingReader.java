package dev.wotdir.store;

import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

/** Reads whole Things, a bounded number of bytes at a time. */
@Singleton
public class ThingReader {
    private static final int MOST_BYTES = 1 << 20;
    private static final int MOST_KEYS = 256;
    private static final int MOST_IDS = 64;

    private final Database database;
    private final Batcher<ThingId, Optional<Thing>> lookups = new Batcher<>(MOST_IDS, id -> 1, this::byIds);

    ThingReader(Database database) {
        this.database = database;
    }

    /** The Thing as it is now. Lookups that wait at the same time share one query. */
    public Uni<Optional<Thing>> find(ThingId id) {
        return lookups.submit(id);
    }

    /**
     * The Things that have these keys, in that order, but for those that have gone since. Each chunk is read when it
     * is asked for, so a slow consumer holds one chunk and no connection.
     */
    public Multi<List<Thing>> read(Keys keys) {
        return Multi.createBy()
                .repeating()
                .uni(AtomicInteger::new, next -> chunk(keys, next))
                .until(Optional::isEmpty)
                .map(Optional::orElseThrow);
    }

    /** Ids of Things that have expired and are still to be swept, the longest overdue first. */
    public Uni<List<ThingId>> overdue(int most) {
        return database.query(session -> session.createNativeQuery(
                                "SELECT id FROM lease WHERE expires <= statement_timestamp() ORDER BY expires LIMIT ?1",
                                String.class)
                        .setParameter(1, most)
                        .getResultList())
                .map(ids -> ids.stream().map(ThingId::new).toList());
    }

    private Uni<List<Optional<Thing>>> byIds(List<ThingId> ids) {
        String[] values = ids.stream().map(ThingId::value).toArray(String[]::new);
        return things("SELECT " + ThingRow.COLUMNS + " FROM live_thing WHERE id = ANY (?1)", values)
                .map(things -> {
                    Map<ThingId, Thing> found = things.stream().collect(Collectors.toMap(Thing::id, thing -> thing));
                    return ids.stream()
                            .map(id -> Optional.ofNullable(found.get(id)))
                            .toList();
                });
    }

    private Uni<Optional<List<Thing>>> chunk(Keys keys, AtomicInteger next) {
        int from = next.get();
        if (from == keys.size()) {
            return Uni.createFrom().item(Optional.empty());
        }
        List<Long> wanted = keys.slice(from, Math.min(keys.size(), from + MOST_KEYS));
        String sql = """
                SELECT %s FROM (
                    SELECT *, sum(octet_length(body)) OVER (ORDER BY place) - octet_length(body) AS bytes_before
                    FROM unnest(CAST(?1 AS bigint[])) WITH ORDINALITY AS wanted (key, place)
                    JOIN live_thing USING (key)) AS sized
                WHERE bytes_before < %d ORDER BY place
                """.formatted(ThingRow.COLUMNS, MOST_BYTES);
        return things(sql, wanted.toArray(Long[]::new)).map(things -> {
            next.addAndGet(
                    things.isEmpty()
                            ? wanted.size()
                            : wanted.indexOf(things.get(things.size() - 1).key()) + 1);
            return Optional.of(things);
        });
    }

    private Uni<List<Thing>> things(String sql, Object array) {
        return database.query(session -> session.createNativeQuery(sql, ThingRow.class)
                        .setParameter(1, array)
                        .getResultList())
                .map(rows -> rows.stream().map(ThingRow::toThing).toList());
    }
}
