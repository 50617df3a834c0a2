package dev.wotdir.store;

import dev.wotdir.Refusal;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides which Things a page of a listing holds, without reading their documents. */
@Singleton
public class RosterReader {
    /** The condition of the index on titles. */
    private static final String SHORT_TITLE = "octet_length(title) <= 512";

    private static final String LONG_TITLE = "octet_length(title) > 512";

    private final Database database;

    RosterReader(Database database) {
        this.database = database;
    }

    public Uni<Roster> read(Page page) {
        return page.after()
                .map(cursor -> sortKeyOf(cursor).map(Optional::of))
                .orElseGet(() -> Uni.createFrom().item(Optional.empty()))
                .chain(start -> {
                    Sql sql = new Sql();
                    return database.execute(statement(page, start, sql), sql.values());
                })
                .map(rows -> roster(page, rows.iterator().next()));
    }

    private Uni<Object> sortKeyOf(Cursor cursor) {
        if (!cursor.hashed()) {
            return Uni.createFrom()
                    .item(
                            isTime(cursor.order())
                                    ? Instant.ofEpochMilli(Long.parseLong(cursor.value()))
                                            .atOffset(ZoneOffset.UTC)
                                    : cursor.value());
        }
        String sql = "SELECT title FROM thing WHERE id = $1 AND encode(sha256(convert_to(title, 'UTF8')), 'hex') = $2";
        return database.execute(sql, Tuple.of(cursor.id().value(), cursor.value()))
                .map(rows -> rows.stream()
                        .findFirst()
                        .orElseThrow(() -> new Refusal(
                                Refusal.Reason.GONE, "The Thing that this page follows has changed. List again."))
                        .getString(0));
    }

    /** One more row than the page holds is selected, to learn whether another page follows. */
    private static String statement(Page page, Optional<Object> start, Sql sql) {
        Order order = page.order();
        String column = order.key().name().toLowerCase(Locale.ROOT);
        // The index on modified is the lease's, and so is the id in it.
        String id = order.key() == Order.Key.MODIFIED ? "lease_id" : "id";
        String sorting = order.descending() ? "value DESC, id DESC" : "value, id";
        String condition = start.map(value -> "(%s, %s) %s (%s, %s)"
                        .formatted(
                                column,
                                id,
                                order.descending() ? "<" : ">",
                                sql.bind(value),
                                sql.bind(page.after().orElseThrow().id().value())))
                .orElse("true");
        String offset = sql.bind(page.after().isPresent() ? 0L : page.offset()) + "::bigint";
        String limit = sql.bind(page.limit().orElse(Integer.MAX_VALUE)) + "::bigint";
        String candidates = (order.key() == Order.Key.TITLE ? Stream.of(SHORT_TITLE, LONG_TITLE) : Stream.of("true"))
                .map(part -> """
                        (SELECT * FROM (SELECT key, %s AS value, %s AS id FROM live_thing WHERE %s AND %s) AS part
                         ORDER BY %s LIMIT %s + %s + 1)
                        """.formatted(column, id, part, condition, sorting, offset, limit))
                .collect(Collectors.joining("UNION ALL"));
        String hashed = order.key() == Order.Key.TITLE ? "octet_length(value) > 512" : "false";
        String value = isTime(order) ? "(extract(epoch FROM value) * 1000)::bigint::text" : "value";
        return """
                WITH page AS (SELECT * FROM (%1$s) AS candidates ORDER BY %2$s OFFSET %3$s LIMIT %4$s + 1)
                SELECT revision, stamp, membership, retitled, things, last.*,
                    (SELECT count(*) FROM lease WHERE expires <= statement_timestamp()) AS overdue,
                    (SELECT string_agg(int8send(key), '') FROM (SELECT key FROM page LIMIT %4$s) AS kept) AS keys
                FROM head LEFT JOIN (
                    SELECT id, %5$s AS hashed,
                        CASE WHEN %5$s THEN encode(sha256(convert_to(%6$s, 'UTF8')), 'hex') ELSE %6$s END AS value
                    FROM (SELECT * FROM page OFFSET %4$s - 1 LIMIT 1) AS last
                    WHERE (SELECT count(*) FROM page) > %4$s) AS last ON true
                """.formatted(candidates, sorting, offset, limit, hashed, value);
    }

    private static boolean isTime(Order order) {
        return order.key() == Order.Key.CREATED || order.key() == Order.Key.MODIFIED;
    }

    private static Roster roster(Page page, Row row) {
        Buffer keys = row.getBuffer("keys");
        Optional<Cursor> next = Optional.ofNullable(row.getString("id"))
                .map(id -> new Cursor(page.order(), row.getString("value"), row.getBoolean("hashed"), new ThingId(id)));
        long overdue = row.getLong("overdue");
        long reordered = switch (page.order().key()) {
            case ID, CREATED -> row.getLong("membership");
            case TITLE -> Math.max(row.getLong("membership"), row.getLong("retitled"));
            case MODIFIED -> row.getLong("stamp");
        };
        return new Roster(
                new Keys(keys == null ? new byte[0] : keys.getBytes()),
                next,
                row.getLong("revision"),
                reordered + "-" + overdue,
                row.getLong("stamp") + "-" + overdue,
                page.counted() ? OptionalLong.of(row.getLong("things") - overdue) : OptionalLong.empty());
    }
}
