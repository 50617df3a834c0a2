package dev.wotdir.store.read;

import dev.wotdir.store.ReadBarrier;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.thing.page.Cursor;
import dev.wotdir.thing.page.Order;
import dev.wotdir.thing.page.Page;
import io.vertx.sqlclient.Tuple;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds the one statement that finds a page's keys, its last row, its total and the head, all in one snapshot. */
final class PageQuery {
    /** The condition of the index on titles. */
    private static final String SHORT_TITLE = "octet_length(value) <= " + Cursor.MAX_TITLE_BYTES;

    private static final String LONG_TITLE = "octet_length(value) > " + Cursor.MAX_TITLE_BYTES;

    private final SqlBuilder sql = new SqlBuilder();
    private final Visibility visibility;
    private final boolean large;
    private final Page page;
    private final Order order;
    private final String offset;
    private final String limit;
    private final String text;

    /**
     * @param large see {@link NamespaceSizes}
     * @param start the sort key of the page's cursor, if it has one
     * @param window how many Things from there on to look among, if not all
     */
    PageQuery(Visibility visibility, boolean large, Page page, Optional<Object> start, OptionalInt window) {
        this.visibility = visibility;
        this.large = large;
        this.page = page;
        this.order = page.order();
        this.offset = sql.bind(page.after().isPresent() ? 0L : page.offset()) + "::bigint";
        this.limit = sql.bind(page.limit().orElse(Integer.MAX_VALUE)) + "::bigint";
        this.text = """
                WITH matching AS %s, page AS (%s)
                SELECT %s, counters.*, overdue, %s AS total, %s AS incomplete, last.*,
                    (SELECT string_agg(int8send(key), '') FROM (SELECT key FROM page LIMIT %s) AS kept) AS keys
                FROM head
                CROSS JOIN LATERAL (%s) AS counters (size, changes, writes, membership, retitled, tag_suffix)
                CROSS JOIN (%s) AS unswept (overdue)
                LEFT JOIN (%s) AS last ON true
                """.formatted(
                        window.isPresent() ? matchingAmong(start, window.getAsInt()) : matching(),
                        rows("matching", start, offset, limit),
                        ReadBarrier.COLUMNS,
                        total(),
                        sql.isIncomplete(),
                        limit,
                        counters(),
                        overdue(),
                        lastRow());
    }

    String text() {
        return text;
    }

    Tuple values() {
        return sql.values();
    }

    boolean dependsOnRenewals() {
        return sql.dependsOnRenewals();
    }

    /** A filter's matches are found first. Otherwise the planner might walk the whole sort index to look for them. */
    private String matching() {
        return (page.isFiltered() ? "MATERIALIZED " : "NOT MATERIALIZED ") + passing(page.filter());
    }

    private String passing(Condition filter) {
        String value = order.key().name().toLowerCase(Locale.ROOT);
        String id = order.key() == Order.Key.MODIFIED ? "lease_id" : "id"; // the column in that order's index
        boolean inNamespaceIndex = order.key() == Order.Key.ID
                && filter.equals(Condition.ALWAYS)
                && visibility.namespaces().size() == 1;
        return "(SELECT key, %s AS value, %s AS id FROM live_thing WHERE %1$s IS NOT NULL AND %3$s)"
                .formatted(value, id, sql.where(visibility, large && !inNamespaceIndex, filter));
    }

    /** The matches among the first Things in the page's order, each of which is tested by itself. */
    private String matchingAmong(Optional<Object> start, int window) {
        String first = rows(passing(Condition.ALWAYS) + " AS visible", start, "0", sql.bind(window) + "::int");
        return """
                MATERIALIZED (
                    SELECT first.* FROM (%s) AS first, LATERAL (
                        SELECT FROM (SELECT key, id, types FROM thing WHERE key = first.key OFFSET 0) AS live_thing
                        WHERE %s OFFSET 0) AS passed)""".formatted(first, sql.whereForOne(page.filter()));
    }

    /** Some rows in order, and one more to show whether others follow. Long titles have an index of their own. */
    private String rows(String source, Optional<Object> start, String skipped, String count) {
        String sorting = order.descending() ? "value DESC, id DESC" : "value, id";
        String after = start.map(this::after).orElse("true");
        String select = "(SELECT * FROM %s WHERE %s AND %s ORDER BY %s LIMIT %s + %s + 1)";
        String candidates = (order.key() == Order.Key.TITLE ? Stream.of(SHORT_TITLE, LONG_TITLE) : Stream.of("true"))
                .map(part -> select.formatted(source, part, after, sorting, skipped, count))
                .collect(Collectors.joining(" UNION ALL "));
        return "SELECT * FROM (%s) AS candidates ORDER BY %s OFFSET %s LIMIT %s + 1"
                .formatted(candidates, sorting, skipped, count);
    }

    private String after(Object sortKey) {
        String id = page.after().orElseThrow().id().value();
        return "(value, id) %s (%s, %s)".formatted(order.descending() ? "<" : ">", sql.bind(sortKey), sql.bind(id));
    }

    /**
     * The counters of what is visible, so that a total or a tag says nothing of other namespaces. A sum means something
     * only for one set of namespaces, and the suffix names that set.
     */
    private String counters() {
        if (visibility.isAll()) {
            return "SELECT head.things, head.revision, head.stamp, head.membership, head.retitled, NULL::text";
        }
        return """
                SELECT coalesce(sum(things), 0)::bigint, coalesce(sum(changes), 0)::bigint,
                    coalesce(sum(writes), 0)::bigint, coalesce(sum(membership), 0)::bigint,
                    coalesce(sum(retitled), 0)::bigint,
                    '.' || left(md5(string_agg(token::text, '' ORDER BY name)), 16)
                FROM every_namespace WHERE %s
                """.formatted(sql.visible("name", visibility));
    }

    /** Counts the visible Things that have expired and are not yet swept. There are few, so it starts from those. */
    private String overdue() {
        String expired = "SELECT count(*) FROM lease WHERE expires <= statement_timestamp()";
        String visible = " AND (SELECT %s FROM thing WHERE key = lease.key)";
        return visibility.isAll() ? expired : expired + visible.formatted(sql.visible("namespace", visibility));
    }

    private String total() {
        return page.isFiltered() && page.counted() ? "(SELECT count(*) FROM matching)" : "size - overdue";
    }

    /** The parts of the {@link Cursor} after the page's last row. There is no row unless another page follows. */
    private String lastRow() {
        String hashed = order.key() == Order.Key.TITLE ? LONG_TITLE : "false";
        String value = order.isByTime() ? "(extract(epoch FROM value) * 1000)::bigint::text" : "value";
        return """
                SELECT id, %1$s AS hashed,
                    CASE WHEN %1$s THEN encode(sha256(convert_to(%2$s, 'UTF8')), 'hex') ELSE %2$s END AS value
                FROM (SELECT * FROM page OFFSET greatest(%3$s - 1, 0) LIMIT 1) AS last
                WHERE (SELECT count(*) FROM page) > %3$s
                """.formatted(hashed, value, limit);
    }
}
