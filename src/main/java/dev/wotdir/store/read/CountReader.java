package dev.wotdir.store.read;

import dev.wotdir.store.Database;
import dev.wotdir.td.Position;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.page.Cluster;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.thing.page.Facet;
import dev.wotdir.thing.page.Grid;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Row;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.stream.Collectors;

/** Counts Things in the database: by the values of their facets, or by their place on a map. */
@Singleton
public class CountReader {
    private final Database database;
    private final NamespaceSizes sizes;
    private final OutdatedTerms outdated;

    CountReader(Database database, NamespaceSizes sizes, OutdatedTerms outdated) {
        this.outdated = outdated;
        this.sizes = sizes;
        this.database = database;
    }

    /**
     * The most frequent first. Most Things have identical lists, so these are grouped before they are unnested.
     *
     * @param lists at least one, and each of {@link Facet#TERM_LISTS} or {@link Facet#NAMESPACES}
     */
    public Uni<List<Facet>> facets(Visibility visibility, Condition filter, List<String> lists, int limit) {
        SqlBuilder sql = new SqlBuilder();
        lists.forEach(sql::uses);
        String counts = """
                SELECT list, value, sum(things)::bigint AS things,
                    row_number() OVER (PARTITION BY list ORDER BY sum(things) DESC, value COLLATE "C") AS rank
                FROM (SELECT %1$s, count(*) FROM (%2$s) AS counted GROUP BY %1$s) AS alike (%3$s, things),
                    LATERAL (VALUES %4$s) AS lists (list, items), jsonb_array_elements_text(items) AS value
                GROUP BY list, value
                """.formatted(
                        lists.stream().map(CountReader::valuesOf).collect(Collectors.joining(", ")),
                        digests(visibility, filter, sql),
                        each(lists, "%s"),
                        each(lists, "('%1$s', %1$s)"));
        String statement =
                "SELECT * FROM (SELECT %s AS incomplete) AS state LEFT JOIN (%s) AS ranked ON rank <= %s::int ORDER BY rank"
                        .formatted(sql.isIncomplete(), counts, sql.bind(limit));
        return outdated.untilComplete(() -> database.read(statement, sql.values()))
                .map(rows -> rows.stream()
                        .filter(row -> row.getString("list") != null)
                        .map(row -> new Facet(row.getString("list"), row.getString("value"), row.getLong("things")))
                        .toList());
    }

    private static String valuesOf(String list) {
        return list.equals(Facet.NAMESPACES) ? "jsonb_build_array(namespace)" : "terms -> '" + list + "'";
    }

    private static String each(List<String> lists, String format) {
        return lists.stream().map(format::formatted).collect(Collectors.joining(", "));
    }

    /** In the order of {@link Grid#cell}. */
    public Uni<List<Cluster>> clusters(Visibility visibility, Condition filter, Grid grid) {
        SqlBuilder sql = new SqlBuilder();
        String cells = """
                SELECT floor(atanh(sind(greatest(-%2$s, least(%2$s, place[1])))) / (2 * pi()) * %3$s) AS cell_row,
                    floor(place[0] / 360 * %3$s) AS cell_column, count(*) AS things, min(key) AS first_key,
                    avg(place[1]) AS latitude, avg(place[0]) AS longitude,
                    min(place[0]) AS west, min(place[1]) AS south, max(place[0]) AS east, max(place[1]) AS north
                FROM (%1$s) AS counted WHERE place IS NOT NULL GROUP BY 1, 2 LIMIT %4$s
                """.formatted(
                        digests(visibility, filter, sql),
                        Grid.MAX_LATITUDE,
                        sql.bind(grid.cellsAcross()) + "::int",
                        Grid.MAX_CLUSTERS + 1);
        String statement =
                "SELECT * FROM (SELECT %s AS incomplete) AS state LEFT JOIN (%s) AS cells ON true ORDER BY cell_row, cell_column"
                        .formatted(sql.isIncomplete(), cells);
        return outdated.untilComplete(() -> database.read(statement, sql.values()))
                .map(rows -> {
                    if (rows.size() > Grid.MAX_CLUSTERS) {
                        throw Grid.tooManyClusters();
                    }
                    return rows.stream()
                            .filter(row -> row.getLong("things") != null)
                            .map(CountReader::cluster)
                            .toList();
                });
    }

    private static Cluster cluster(Row row) {
        return new Cluster(
                row.getLong("things"),
                new Position(row.getDouble("latitude"), row.getDouble("longitude")),
                new Condition.InBox(
                        row.getDouble("west"), row.getDouble("south"), row.getDouble("east"), row.getDouble("north")),
                row.getLong("first_key"));
    }

    /** Selects the Things to count. If those are all Things, it reads the table {@code thing} only for namespaces. */
    private String digests(Visibility visibility, Condition filter, SqlBuilder sql) {
        String select = """
                SELECT key, terms, place, CASE WHEN NOT EXISTS (SELECT FROM namespace) THEN 'default'
                    ELSE (SELECT namespace FROM thing WHERE key = digest.key) END AS namespace
                FROM digest WHERE\s""";
        String all =
                select + "NOT EXISTS (SELECT FROM lease WHERE key = digest.key AND expires <= statement_timestamp())";
        boolean unfiltered = filter.equals(Condition.ALWAYS);
        if (unfiltered && visibility.isAll()) {
            return all;
        }
        String some = select
                + "key IN (SELECT key FROM live_thing WHERE %s)"
                        .formatted(sql.where(visibility, !unfiltered && sizes.isLarge(visibility), filter));
        // Until there are namespaces, default has all Things.
        return unfiltered && visibility.includes(NamespaceName.DEFAULT)
                ? "%s AND NOT %3$s UNION ALL %s AND %3$s".formatted(all, some, "EXISTS (SELECT FROM namespace)")
                : some;
    }
}
