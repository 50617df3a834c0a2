package dev.wotdir.store.history;

import dev.wotdir.store.Database;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.history.HistoryEntry;
import dev.wotdir.thing.history.HistoryFilter;
import dev.wotdir.thing.history.HistoryPage;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Row;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Lists the changes in the history. */
@Singleton
public class HistoryReader {
    private final Database database;
    private final HistoryRetention retention;

    HistoryReader(Database database, HistoryRetention retention) {
        this.database = database;
        this.retention = retention;
    }

    /** Up to {@code limit} changes before a revision. A move into sight is a creation, and one out of it a deletion. */
    public Uni<HistoryPage> list(Visibility visibility, HistoryFilter filter, long before, int limit) {
        if (retention.readable().isZero()) {
            return Uni.createFrom().item(new HistoryPage(List.of(), OptionalLong.empty()));
        }
        HistoryQuery query = new HistoryQuery(visibility, filter, retention.readable(), before, limit + 1);
        return database.readDocuments(query.text(), query.values()).map(rows -> {
            List<HistoryEntry> entries =
                    rows.stream().limit(limit).map(HistoryReader::entry).toList();
            return new HistoryPage(
                    entries,
                    rows.size() > limit ? OptionalLong.of(entries.get(limit - 1).revision()) : OptionalLong.empty());
        });
    }

    private static HistoryEntry entry(Row row) {
        return new HistoryEntry(
                row.getLong("revision"),
                row.getOffsetDateTime("at").toInstant(),
                HistoryEntry.Kind.valueOf(row.getString("kind")),
                new ThingId(row.getString("id")),
                Optional.ofNullable(row.getString("author")),
                NamespaceName.of(row.getString("namespace")));
    }
}
