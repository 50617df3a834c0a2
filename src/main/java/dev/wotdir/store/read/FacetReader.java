package dev.wotdir.store.read;

import dev.wotdir.store.Database;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.thing.page.Facet;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;

/** Counts Things by type, protocol and security scheme. */
@Singleton
public class FacetReader {
    /** Only this many of the most frequent values are returned for each list. */
    private static final int MAX_VALUES = 1000;

    private final Database database;
    private final NamespaceSizes sizes;

    FacetReader(Database database, NamespaceSizes sizes) {
        this.sizes = sizes;
        this.database = database;
    }

    /** The most frequent first. Most Things have identical lists, so these are grouped before they are unnested. */
    public Uni<List<Facet>> count(Visibility visibility, Condition filter) {
        SqlBuilder sql = new SqlBuilder();
        String statement = """
                SELECT * FROM (
                    SELECT list, value, sum(things)::bigint AS things,
                        row_number() OVER (PARTITION BY list ORDER BY sum(things) DESC, value COLLATE "C") AS rank
                    FROM (SELECT terms -> 'types' AS types, terms -> 'protocols' AS protocols,
                              terms -> 'schemes' AS schemes, count(*) AS things
                          FROM (%s) AS counted GROUP BY 1, 2, 3) AS alike,
                        LATERAL (VALUES ('types', types), ('protocols', protocols), ('schemes', schemes)) AS lists (list, items),
                        jsonb_array_elements_text(items) AS value
                    GROUP BY list, value) AS ranked
                WHERE rank <= %d ORDER BY rank
                """.formatted(terms(visibility, filter, sql), MAX_VALUES);
        return database.read(statement, sql.values())
                .map(rows -> rows.stream()
                        .map(row -> new Facet(row.getString("list"), row.getString("value"), row.getLong("things")))
                        .toList());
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
