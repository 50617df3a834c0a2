package dev.wotdir.store.summary;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.store.Database;
import dev.wotdir.store.ReadBarrier;
import dev.wotdir.store.read.OutdatedTerms;
import dev.wotdir.store.summary.ThingSummary.FacetValue;
import dev.wotdir.td.Position;
import dev.wotdir.thing.Head;
import dev.wotdir.thing.page.Facet;
import dev.wotdir.thing.page.KeyList;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** Reads the summaries of Things, a part at a time. */
@Singleton
record SummaryReader(ReadBarrier barrier, Database database) {
    private static final int MAX_ROWS = 2000;
    private static final int MAX_BYTES = 1 << 20;

    private static final String LISTS =
            Facet.TERM_LISTS.stream().map("terms -> '%s'"::formatted).collect(Collectors.joining(", "));

    /** Each row of the source has an id, and a rising {@code step} that the next part can start after. */
    private static final String PART = """
            SELECT %s, %s AS incomplete, found.*,
                CASE WHEN coalesce(bytes_before, 0) = 0 THEN
                    (SELECT string_agg(int8send(key), '') FROM lease WHERE expires <= statement_timestamp()) END AS expired,
                coalesce(step < (%s), false) AS more
            FROM head LEFT JOIN (
                SELECT *, coalesce(sum(100 + coalesce(octet_length(lists) + octet_length(words), 0))
                    OVER (ORDER BY step ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING), 0) AS bytes_before
                FROM (%s) AS source LEFT JOIN LATERAL (
                    SELECT place[0] AS longitude, place[1] AS latitude, jsonb_build_array(%s)::text AS lists,
                        ' ' || coalesce(terms ->> 'find', '') AS words,
                        (SELECT modified FROM lease WHERE key = source.key)
                    FROM digest WHERE key = source.key OFFSET 0) AS summary ON true
            ) AS found ON bytes_before < %d
            ORDER BY step
            """;

    private static final String STORED = part(
            "SELECT max(key) FROM thing",
            "SELECT key AS step, id, key, namespace FROM thing WHERE key > $1 ORDER BY key LIMIT " + MAX_ROWS);

    private static final String CHANGED = part("SELECT max(revision) FROM change", """
            SELECT step, id, key, namespace
            FROM (SELECT revision, thing_id FROM change WHERE revision > $1 ORDER BY revision LIMIT %d) AS log (step, id)
            LEFT JOIN LATERAL (SELECT key, namespace FROM thing WHERE id = log.id OFFSET 0) AS stored ON true
            """.formatted(MAX_ROWS));

    private static String part(String lastStep, String source) {
        return PART.formatted(ReadBarrier.COLUMNS, OutdatedTerms.EXIST, lastStep, source, LISTS, MAX_BYTES);
    }

    /** Every Thing whose key is above this one. */
    Uni<SummaryPart> storedAfter(long key) {
        return barrier.readWithHead(STORED, Tuple.of(key)).map(SummaryPart::new);
    }

    /** The present state of every Thing that has changed after this revision. */
    Uni<SummaryPart> changedAfter(long revision) {
        return barrier.readWithHead(CHANGED, Tuple.of(revision)).map(SummaryPart::new);
    }

    /** Some of the Things that were last written or renewed after this stamp, the earliest first. */
    Uni<Renewals> renewedAfter(long stamp) {
        return database.read(
                        "SELECT stamp, id, modified FROM lease WHERE stamp > $1 ORDER BY stamp LIMIT " + MAX_ROWS,
                        Tuple.of(stamp))
                .map(rows -> new Renewals(
                        rows,
                        rows.stream()
                                .mapToLong(row -> row.getLong("stamp"))
                                .max()
                                .orElse(stamp)));
    }

    /** @param through the stamp that the next part starts after */
    record Renewals(RowSet<Row> rows, long through) {
        boolean hasMore() {
            return rows.size() == MAX_ROWS;
        }

        /** Passes each id with its time. */
        void forEach(BiConsumer<String, Instant> action) {
            rows.forEach(row -> action.accept(row.getString("id"), modified(row)));
        }
    }

    private static Instant modified(Row row) {
        return row.getOffsetDateTime("modified").toInstant();
    }

    /** The result of one statement, and so of one snapshot. */
    record SummaryPart(RowSet<Row> rows) {
        Head head() {
            return ReadBarrier.head(first());
        }

        /** Whether some Things have outdated search terms, which will change without a revision. */
        boolean isIncomplete() {
            return first().getBoolean("incomplete");
        }

        /** The Things that have expired and are not yet swept. */
        KeyList expired() {
            Buffer keys = first().getBuffer("expired");
            return new KeyList(keys == null ? new byte[0] : keys.getBytes());
        }

        /** What the next part starts after, unless this is the last. */
        Optional<Long> next() {
            return rows.stream()
                    .reduce((earlier, later) -> later)
                    .filter(last -> last.getBoolean("more"))
                    .map(last -> last.getLong("step"));
        }

        /** Passes each id with its summary, or with none if that Thing is gone. */
        void forEach(BiConsumer<String, Optional<ThingSummary>> action) {
            rows.stream()
                    .filter(row -> row.getString("id") != null)
                    .forEach(row -> action.accept(
                            row.getString("id"),
                            Optional.ofNullable(row.getLong("key")).map(key -> summary(key, row))));
        }

        private Row first() {
            return rows.iterator().next();
        }

        private static ThingSummary summary(long key, Row row) {
            List<FacetValue> values =
                    new ArrayList<>(List.of(new FacetValue(Facet.NAMESPACES, row.getString("namespace"))));
            JsonNode lists = Json.read(row.getString("lists"));
            for (int i = 0; i < lists.size(); i++) {
                for (JsonNode value : lists.path(i)) {
                    values.add(new FacetValue(Facet.TERM_LISTS.get(i), value.asText()));
                }
            }
            Optional<Position> position = Optional.ofNullable(row.getDouble("latitude"))
                    .map(latitude -> new Position(latitude, row.getDouble("longitude")));
            return new ThingSummary(key, row.getString("words"), modified(row), position, values);
        }
    }
}
