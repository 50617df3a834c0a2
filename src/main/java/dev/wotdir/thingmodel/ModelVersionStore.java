package dev.wotdir.thingmodel;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.json.Json;
import dev.wotdir.store.Database;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** Reads the versions of a model: the earlier ones, and the current one. */
@Singleton
record ModelVersionStore(Database database) {
    private static final int MAX_PAGE = 1000;
    private static final int MAX_PAGE_BYTES = 1 << 20;

    /**
     * @param compared false for a version that 0.1.0 has written, whose breaking changes are not stored
     * @param newest whether it is the current one
     */
    record Listed(ModelVersion version, boolean compared, boolean newest) {}

    /** Oldest first, and as many as fit a page. */
    Uni<List<Listed>> list(String name, long after) {
        String sql = """
                SELECT number, version, modified, author, breaking, newest FROM (
                    SELECT *, sum(coalesce(octet_length(breaking), 50000)) OVER (
                        ORDER BY number ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS bytes_before
                    FROM (
                        (SELECT number, version, modified, author, breaking, false AS newest
                         FROM model_version WHERE name = $1 AND number > $2::bigint ORDER BY number LIMIT $3)
                        UNION ALL
                        SELECT number, model_version_of(body), modified, author, breaking, true
                        FROM model WHERE name = $1 AND number > $2::bigint
                        ORDER BY number LIMIT $3) AS following) AS sized
                WHERE coalesce(bytes_before, 0) < $4 ORDER BY number
                """;
        return database.readDocuments(sql, Tuple.of(name, after, MAX_PAGE, MAX_PAGE_BYTES))
                .map(rows -> rows.stream().map(ModelVersionStore::listed).toList());
    }

    private static Listed listed(Row row) {
        Optional<JsonNode> breaking =
                Optional.ofNullable(row.getString("breaking")).map(Json::read);
        List<Mistake> changes = breaking.stream()
                .flatMap(JsonNode::valueStream)
                .map(change -> new Mistake(
                        change.path("field").asText(),
                        change.path("description").asText()))
                .toList();
        ModelVersion version = new ModelVersion(
                row.getInteger("number"),
                Optional.ofNullable(row.getString("version")),
                row.getOffsetDateTime("modified").toInstant(),
                Optional.ofNullable(row.getString("author")),
                changes);
        return new Listed(version, breaking.isPresent(), row.getBoolean("newest"));
    }

    Uni<Optional<String>> body(String name, long number) {
        return text("body", name, number);
    }

    /** The last text that a part had before an earlier version of its whole was replaced. A whole is written first. */
    Uni<Optional<String>> bodyOfPart(String part, String whole, long number) {
        String sql = """
                WITH version AS NOT MATERIALIZED (
                    SELECT name, number, modified, body FROM model
                    UNION ALL SELECT name, number, modified, body FROM model_version)
                SELECT body FROM version
                WHERE name = $1 AND modified < (SELECT modified FROM version WHERE name = $2 AND number = $3::bigint + 1)
                ORDER BY number DESC LIMIT 1
                """;
        return firstText(sql, Tuple.of(part, whole, number));
    }

    /** Empty if the version was not converted from SDF. */
    Uni<Optional<String>> sdf(String name, long number) {
        return text("sdf", name, number);
    }

    private Uni<Optional<String>> text(String column, String name, long number) {
        String sql = """
                SELECT %1$s FROM model WHERE name = $1 AND number = $2::bigint
                UNION ALL SELECT %1$s FROM model_version WHERE name = $1 AND number = $2::bigint
                """.formatted(column);
        return firstText(sql, Tuple.of(name, number));
    }

    private Uni<Optional<String>> firstText(String sql, Tuple values) {
        return database.readDocuments(sql, values)
                .map(rows -> rows.stream().findFirst().map(row -> row.getString(0)));
    }
}
