package dev.wotdir.store.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.json.Json;
import dev.wotdir.td.Registration;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.StoredText;
import dev.wotdir.thing.history.CompressedText;
import dev.wotdir.thing.history.HistoryEntry;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** Reads one snapshot a page at a time: namespaces, Things, history, models, their versions and tasks. Not thread-safe. */
public final class SnapshotReader implements AutoCloseable {
    /** Selects the rows after a key, up to about 256 KiB. A row that is larger than that ends its page. */
    private static final String PAGE = """
            SELECT * FROM (
                SELECT *, %2$s::text AS place, sum(%4$s) OVER (
                    ORDER BY %2$s ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS bytes_before
                FROM (SELECT %5$s FROM %1$s WHERE %2$s > ?::%3$s ORDER BY %2$s LIMIT 250) AS following) AS sized
            WHERE coalesce(bytes_before, 0) < 262144 ORDER BY %2$s
            """;

    /** The body is selected as text, since the driver would transfer bytes in hexadecimal. */
    private static final String THINGS = """
            SELECT place, key, revision, stamp, namespace, owner, created, modified, changed, expires, splice,
                round(extract(epoch FROM ttl) * 1000)::bigint AS ttl_millis, convert_from(body, 'UTF8') AS body
            FROM (%s) AS page,
                LATERAL (SELECT stamp, modified, changed, expires, ttl FROM lease WHERE key = page.key OFFSET 0) AS leased
            ORDER BY key
            """.formatted(PAGE.formatted(
            "thing", "key", "bigint", "octet_length(body)", "key, revision, namespace, owner, created, splice, body"));

    /** {@code default} always exists, so only its quota is worth a line. */
    private static final String NAMESPACES = PAGE.formatted(
            "(SELECT * FROM namespace WHERE name <> 'default' OR max_things IS NOT NULL) AS made",
            "name",
            "text",
            "100",
            "name, max_things::bigint");

    private static final String HISTORY =
            PAGE.formatted("history", "revision", "bigint", "coalesce(old_size, 0) + octet_length(thing_id)", """
            revision, at, kind, thing_id, author, namespace, moved_from, expired, old_revision, old_key, old_owner,
            old_created, old_modified, old_expires, old_splice, old_size, old_body""");

    private static final String MODEL_TEXT = "name, number, modified, author, breaking, sdf, body";
    private static final String MODEL_BYTES =
            "octet_length(body) + coalesce(octet_length(sdf), 0) + coalesce(octet_length(breaking), 0)";
    private static final String MODELS =
            PAGE.formatted("model", "name", "text", MODEL_BYTES, "url, owner, part_of, " + MODEL_TEXT);

    private static final String MODEL_VERSIONS =
            PAGE.formatted("model_version", "key", "bigint", MODEL_BYTES, "key, " + MODEL_TEXT);
    private static final String TASKS = PAGE.formatted(
            "task",
            "id",
            "uuid",
            "octet_length(concat(url, settings, progress, last_error))",
            "id, kind, url, owner, settings, progress, position, created, due, failures, last_success, last_error");

    /** A table's query, and the key that it has been read up to. */
    private record Scan(String sql, Transaction.RowReader<Entry> reader, String after) {}

    private record Placed(String place, Entry entry) {}

    private final Transaction transaction;
    private final Entry.Directory directory;
    private final Deque<Scan> scans = new ArrayDeque<>(List.of(
            new Scan(NAMESPACES, SnapshotReader::namespace, ""),
            new Scan(THINGS, SnapshotReader::thing, "0"),
            new Scan(HISTORY, SnapshotReader::change, "0"),
            new Scan(MODELS, SnapshotReader::model, ""),
            new Scan(MODEL_VERSIONS, SnapshotReader::modelText, "0"),
            new Scan(TASKS, SnapshotReader::task, new UUID(0, 0).toString())));

    SnapshotReader(Transaction transaction) {
        this.transaction = transaction;
        String sql = """
                SELECT identity.id, head.revision, head.stamp, date_trunc('milliseconds', now()) AS taken,
                    start.revision AS start_revision, start.at AS start_at
                FROM identity, head, history_start AS start
                """;
        this.directory = transaction.query(sql, SnapshotReader::directory).get(0);
    }

    private static Entry.Directory directory(ResultSet row) throws SQLException {
        Instant taken = time(row, "taken").orElseThrow();
        return new Entry.Directory(
                row.getObject("id", UUID.class),
                row.getLong("revision"),
                row.getLong("stamp"),
                taken,
                new Entry.HistoryStart(
                        row.getLong("start_revision"), time(row, "start_at").orElseThrow()));
    }

    public Entry.Directory directory() {
        return directory;
    }

    /** The next entries; none at the end. */
    public List<Entry> nextPage() {
        while (!scans.isEmpty()) {
            Scan scan = scans.removeFirst();
            List<Placed> page = transaction.query(
                    scan.sql(),
                    row -> new Placed(row.getString("place"), scan.reader().read(row)),
                    scan.after());
            if (!page.isEmpty()) {
                Placed last = page.get(page.size() - 1);
                scans.addFirst(new Scan(scan.sql(), scan.reader(), last.place()));
                return page.stream().map(Placed::entry).toList();
            }
        }
        return List.of();
    }

    @Override
    public void close() {
        transaction.close();
    }

    private static Entry namespace(ResultSet row) throws SQLException {
        return new Entry.Namespace(
                NamespaceName.of(row.getString("name")), Optional.ofNullable(row.getObject("max_things", Long.class)));
    }

    private static Entry thing(ResultSet row) throws SQLException {
        return new Entry.Thing(
                row.getLong("key"),
                row.getLong("revision"),
                row.getLong("stamp"),
                NamespaceName.of(row.getString("namespace")),
                text(row, "owner"),
                new Registration(
                        time(row, "created").orElseThrow(),
                        time(row, "modified").orElseThrow(),
                        time(row, "expires")),
                time(row, "changed"),
                Optional.ofNullable(row.getObject("ttl_millis", Long.class)).map(Duration::ofMillis),
                new StoredText(row.getString("body").getBytes(UTF_8), row.getInt("splice")));
    }

    private static Entry change(ResultSet row) throws SQLException {
        HistoryEntry entry = new HistoryEntry(
                row.getLong("revision"),
                time(row, "at").orElseThrow(),
                HistoryEntry.Kind.valueOf(row.getString("kind")),
                new ThingId(row.getString("thing_id")),
                text(row, "author"),
                NamespaceName.of(row.getString("namespace")));
        return new Entry.Change(
                entry,
                text(row, "moved_from").map(NamespaceName::of),
                time(row, "expired"),
                row.getObject("old_revision") == null ? Optional.empty() : Optional.of(version(row)));
    }

    private static Entry.Version version(ResultSet row) throws SQLException {
        return new Entry.Version(
                row.getLong("old_key"),
                row.getLong("old_revision"),
                text(row, "old_owner"),
                new Registration(
                        time(row, "old_created").orElseThrow(),
                        time(row, "old_modified").orElseThrow(),
                        time(row, "old_expires")),
                CompressedText.read(row.getBytes("old_body"), row.getInt("old_size"), row.getInt("old_splice")));
    }

    private static Entry model(ResultSet row) throws SQLException {
        return new Entry.Model(text(row, "url"), text(row, "owner"), text(row, "part_of"), modelText(row));
    }

    private static Entry.ModelText modelText(ResultSet row) throws SQLException {
        return new Entry.ModelText(
                row.getString("name"),
                row.getLong("number"),
                time(row, "modified"),
                text(row, "author"),
                text(row, "breaking"),
                text(row, "sdf"),
                row.getString("body"));
    }

    private static Entry task(ResultSet row) throws SQLException {
        return new Entry.Task(
                row.getString("kind").equals("WEBHOOK"),
                row.getObject("id", UUID.class),
                row.getString("url"),
                text(row, "owner"),
                Json.read(row.getString("settings")),
                Json.read(row.getString("progress")),
                row.getLong("position"),
                row.getInt("failures"),
                time(row, "last_success"),
                text(row, "last_error"),
                time(row, "created").orElseThrow(),
                time(row, "due").orElseThrow());
    }

    private static Optional<String> text(ResultSet row, String column) throws SQLException {
        return Optional.ofNullable(row.getString(column));
    }

    private static Optional<Instant> time(ResultSet row, String column) throws SQLException {
        return Optional.ofNullable(row.getObject(column, OffsetDateTime.class)).map(OffsetDateTime::toInstant);
    }
}
