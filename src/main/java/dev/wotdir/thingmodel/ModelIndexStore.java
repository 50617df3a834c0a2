package dev.wotdir.thingmodel;

import dev.wotdir.store.Database;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads pages of models, in the order of their names. */
@Singleton
record ModelIndexStore(Database database) {
    /**
     * Walks the models of one term in order, and looks the other terms up for each. It takes the term whose first model
     * comes last. If 300 models do not fill the page, matches are rare, and the GIN index finds them all for sorting.
     */
    private static final String WITH_TERMS = """
            WITH candidate AS (
                SELECT term, name FROM model_term
                WHERE name > $1 AND term = (
                    SELECT wanted FROM unnest($3::text[]) AS wanted
                    ORDER BY (SELECT min(name) FROM model_term WHERE term = wanted AND name > $1) DESC LIMIT 1)
                ORDER BY name LIMIT CASE WHEN cardinality($3::text[]) > 1 THEN 300 ELSE $2::bigint END),
            walked AS (
                SELECT name FROM candidate
                WHERE NOT EXISTS (
                    SELECT FROM unnest($3::text[]) AS wanted
                    WHERE wanted <> candidate.term
                        AND (SELECT true FROM model_term WHERE term = wanted AND name = candidate.name) IS NULL OFFSET 0)
                LIMIT $2),
            walk AS (
                SELECT cardinality($3::text[]) = 1 OR count(*) = $2 OR (SELECT count(*) FROM candidate) < 300 AS enough
                FROM walked)
            SELECT name FROM walked WHERE (SELECT enough FROM walk)
            UNION ALL SELECT name FROM (
                SELECT name FROM model WHERE string_to_array(terms, E'\\n') @> (SELECT $3::text[]) OFFSET 0) AS indexed
            WHERE NOT (SELECT enough FROM walk) AND name > $1
            ORDER BY name LIMIT $2
            """;

    /** Reads the index entries of each term in $3, and of all terms that begin with one of $4. */
    private static final String WITH_PREFIXES = """
            SELECT name
            FROM (SELECT term, term FROM unnest($3::text[]) AS term
                  UNION ALL SELECT prefix, prefix || chr(1114111) FROM unnest($4::text[]) AS prefix) AS wanted (low, high),
                LATERAL (SELECT DISTINCT name FROM model_term WHERE term BETWEEN low AND high AND name > $1) AS matching
            GROUP BY name HAVING count(*) = cardinality($3::text[]) + cardinality($4::text[])
            ORDER BY name LIMIT $2
            """;

    Uni<List<StoredModel>> page(String after, long limit) {
        String sql = "SELECT name, url, title FROM model WHERE name > $1 ORDER BY name LIMIT $2";
        return database.read(sql, Tuple.of(after, limit)).map(ModelIndexStore::summaries);
    }

    /** Those that have all the terms, and one for each prefix. Empty if a model lacks its terms, so that the page might be incomplete. */
    Uni<Optional<List<StoredModel>>> page(String after, long limit, Set<String> terms, Set<String> prefixes) {
        String sql = """
                SELECT incomplete, name, url, title
                FROM (SELECT (SELECT name FROM model WHERE terms IS NULL ORDER BY name LIMIT 1) IS NOT NULL) AS state (incomplete)
                LEFT JOIN (
                    SELECT name, url, title
                    FROM (%s) AS found, LATERAL (SELECT url, title FROM model WHERE name = found.name OFFSET 0) AS stored
                ) AS page ON true
                ORDER BY name
                """.formatted(prefixes.isEmpty() ? WITH_TERMS : WITH_PREFIXES);
        Tuple values = Tuple.of(after, limit, terms.toArray(String[]::new));
        return database.read(sql, prefixes.isEmpty() ? values : values.addValue(prefixes.toArray(String[]::new)))
                .map(rows -> rows.iterator().next().getBoolean("incomplete")
                        ? Optional.empty()
                        : Optional.of(summaries(rows)));
    }

    private static List<StoredModel> summaries(RowSet<Row> rows) {
        return rows.stream()
                .filter(row -> row.getString("name") != null)
                .map(row -> StoredModel.of(row.getString("name"), row.getString("url"), row.getString("title")))
                .toList();
    }

    Uni<List<String>> namesEndingIn(String segment) {
        return names(
                "SELECT name FROM model WHERE regexp_replace(name, '^.*/', '') = $1 ORDER BY name LIMIT 2",
                Tuple.of(segment));
    }

    /** A few, with those under a folder first. */
    Uni<List<String>> namesWith(String term, String folder) {
        return names(
                "SELECT name FROM model_term WHERE term = $1 ORDER BY NOT starts_with(name, $2), length(name), name LIMIT 5",
                Tuple.of(term, folder));
    }

    private Uni<List<String>> names(String sql, Tuple values) {
        return database.read(sql, values)
                .map(rows -> rows.stream().map(row -> row.getString("name")).toList());
    }
}
