package dev.wotdir.store.history;

import dev.wotdir.store.read.SqlBuilder;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.history.HistoryFilter;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Builds the statement for a page of the history. It is a union of parts that each read an index in order. */
final class HistoryQuery {
    private static final String CHANGES =
            "SELECT revision, at, %s AS kind, thing_id AS id, author, %s AS namespace FROM history WHERE %s";

    /** A Thing's oldest version that can be read, if its own change is not in the history. */
    private static final String FIRST_VERSION = """
            SELECT revision, modified AS at, CASE WHEN revision = key THEN 'CREATED' ELSE 'UPDATED' END AS kind, id,
                NULL::text AS author, namespace
            FROM ((SELECT * FROM (%1$s) AS earlier WHERE id = %3$s AND ended_at >= %4$s ORDER BY ended_by LIMIT 1)
                  UNION ALL SELECT * FROM (%2$s) AS current WHERE id = %3$s
                  ORDER BY ended_by LIMIT 1) AS first
            WHERE %5$s
            """;

    private final SqlBuilder sql = new SqlBuilder();
    private final Visibility visibility;
    private final String text;

    HistoryQuery(Visibility visibility, HistoryFilter filter, Duration retention, long before, int limit) {
        this.visibility = visibility;
        String cutoff = Versions.ago(sql.bind(retention.toMillis()));
        Optional<String> id = filter.id().map(thing -> sql.bind(thing.value()));
        Optional<String> since = filter.since().map(this::bind);
        Optional<String> until = filter.until().map(this::bind);

        List<String> conditions = new ArrayList<>(List.of("revision < " + sql.bind(before)));
        id.ifPresent(value -> conditions.add("id = " + value));
        since.ifPresent(time -> conditions.add("at >= " + time));
        until.ifPresent(time -> conditions.add("at <= " + time));
        filter.author().ifPresent(author -> conditions.add("author = " + sql.bind(author)));
        // A constant, since the planner has to see that the partial index applies.
        filter.kind().ifPresent(kind -> conditions.add("kind = '" + kind.name() + "'"));

        List<String> parts = visibleChanges("at >= " + cutoff + revisionsBetween(since, until));
        id.ifPresent(value -> parts.add(
                FIRST_VERSION.formatted(Versions.EARLIER, Versions.CURRENT, value, cutoff, visible("namespace"))));
        String newest = " ORDER BY revision DESC LIMIT " + sql.bind(limit);
        String where = String.join(" AND ", conditions);
        this.text = parts.stream()
                .map(part -> "(SELECT * FROM (" + part + ") AS part WHERE " + where + newest + ")")
                .collect(Collectors.joining(" UNION ALL ", "SELECT * FROM (", ") AS parts" + newest));
    }

    String text() {
        return text;
    }

    Tuple values() {
        return sql.values();
    }

    private String bind(Instant time) {
        return sql.bind(time.atOffset(ZoneOffset.UTC));
    }

    /** Turns times into revisions, which all the indexes are ordered by. */
    private static String revisionsBetween(Optional<String> since, Optional<String> until) {
        String first = " AND revision >= (SELECT revision FROM history WHERE at >= %s ORDER BY at, revision LIMIT 1)";
        String last =
                " AND revision <= (SELECT revision FROM history WHERE at <= %s ORDER BY at DESC, revision DESC LIMIT 1)";
        return since.map(first::formatted).orElse("")
                + until.map(last::formatted).orElse("");
    }

    private List<String> visibleChanges(String kept) {
        if (visibility.isAll()) {
            return new ArrayList<>(List.of(CHANGES.formatted("kind", "namespace", kept)));
        }
        String after = visible("namespace");
        String before = "moved_from IS NOT NULL AND " + visible("moved_from");
        String within = "%s AND (moved_from IS NULL OR %s)".formatted(after, before);
        String gained = "%s AND moved_from IS NOT NULL AND NOT (%s)".formatted(after, before);
        String lost = "%s AND NOT (%s)".formatted(before, after);
        return new ArrayList<>(List.of(
                CHANGES.formatted("kind", "namespace", kept + " AND " + within),
                CHANGES.formatted("'CREATED'::text", "namespace", kept + " AND " + gained),
                CHANGES.formatted("'DELETED'::text", "moved_from", kept + " AND " + lost)));
    }

    private String visible(String column) {
        return sql.visible(column, visibility);
    }
}
