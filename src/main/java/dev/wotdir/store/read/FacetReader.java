package dev.wotdir.store.read;

import dev.wotdir.store.Database;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.thing.page.Facet;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.stream.Collectors;

/** Counts Things by the values in some lists of their search terms. */
@Singleton
public class FacetReader {
    /** Only this many of the most frequent values are returned for each list. */
    private static final int MAX_VALUES = 1000;

    private final Database database;
    private final NamespaceSizes sizes;
    private final OutdatedTerms outdated;

    FacetReader(Database database, NamespaceSizes sizes, OutdatedTerms outdated) {
        this.outdated = outdated;
        this.sizes = sizes;
        this.database = database;
    }

    /**
     * The most frequent first. Most Things have identical lists, so these are grouped before they are unnested.
     *
     * @param lists at least one, and each a constant of {@link SearchTerms}
     */
    public Uni<List<Facet>> count(Visibility visibility, Condition filter, List<String> lists) {
        SqlBuilder sql = new SqlBuilder();
        lists.forEach(sql::uses);
        String counts = """
                SELECT list, value, sum(things)::bigint AS things,
                    row_number() OVER (PARTITION BY list ORDER BY sum(things) DESC, value COLLATE "C") AS rank
                FROM (SELECT %1$s, count(*) FROM (%2$s) AS counted GROUP BY %1$s) AS alike (%3$s, things),
                    LATERAL (VALUES %4$s) AS lists (list, items), jsonb_array_elements_text(items) AS value
                GROUP BY list, value
                """.formatted(
                        each(lists, "terms -> '%s'"),
                        terms(visibility, filter, sql),
                        each(lists, "%s"),
                        each(lists, "('%1$s', %1$s)"));
        String statement =
                "SELECT * FROM (SELECT %s AS incomplete) AS state LEFT JOIN (%s) AS ranked ON rank <= %d ORDER BY rank"
                        .formatted(sql.isIncomplete(), counts, MAX_VALUES);
        return outdated.untilComplete(() -> database.read(statement, sql.values()))
                .map(rows -> rows.stream()
                        .filter(row -> row.getString("list") != null)
                        .map(row -> new Facet(row.getString("list"), row.getString("value"), row.getLong("things")))
                        .toList());
    }

    private static String each(List<String> lists, String format) {
        return lists.stream().map(format::formatted).collect(Collectors.joining(", "));
    }

    /** Selects the terms of the Things to count. If those are all Things, it need not read the table {@code thing}. */
    private String terms(Visibility visibility, Condition filter, SqlBuilder sql) {
        String all = "SELECT terms FROM digest WHERE"
                + " NOT EXISTS (SELECT FROM lease WHERE key = digest.key AND expires <= statement_timestamp())";
        boolean unfiltered = filter.equals(Condition.ALWAYS);
        if (unfiltered && visibility.isAll()) {
            return all;
        }
        String some = "SELECT terms FROM digest WHERE key IN (SELECT key FROM live_thing WHERE %s)"
                .formatted(sql.where(visibility, !unfiltered && sizes.isLarge(visibility), filter));
        // Until there are namespaces, default has all Things.
        return unfiltered && visibility.includes(NamespaceName.DEFAULT)
                ? "%s AND NOT %3$s UNION ALL %s AND %3$s".formatted(all, some, "EXISTS (SELECT FROM namespace)")
                : some;
    }
}
