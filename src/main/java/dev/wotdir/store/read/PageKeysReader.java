package dev.wotdir.store.read;

import dev.wotdir.Refusal;
import dev.wotdir.store.Database;
import dev.wotdir.store.ReadBarrier;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.page.Cursor;
import dev.wotdir.thing.page.KeyList;
import dev.wotdir.thing.page.Page;
import dev.wotdir.thing.page.PageKeys;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/** Finds the keys of the Things on a page, without reading their TDs. */
@Singleton
public class PageKeysReader {
    private static final int MAX_WINDOW = 4000;

    private final Database database;
    private final ReadBarrier barrier;
    private final NamespaceSizes sizes;
    private final OutdatedTerms outdated;

    PageKeysReader(Database database, ReadBarrier barrier, NamespaceSizes sizes, OutdatedTerms outdated) {
        this.outdated = outdated;
        this.sizes = sizes;
        this.database = database;
        this.barrier = barrier;
    }

    /**
     * Finding and sorting all matches takes long if they are many. So then the first Things in the page's order are tried
     * first, which nearly always fill it.
     *
     * @param share about what share of the visible Things pass the page's filter, or 0 unless they are known to be many
     */
    public Uni<PageKeys> read(Visibility visibility, Page page, double share) {
        double window = 4 * (page.limit().orElse(Integer.MAX_VALUE) + 1.0) / share;
        boolean skips = page.after().isEmpty() && page.offset() > 0;
        if (!page.isFiltered() || page.counted() || skips || window > MAX_WINDOW) {
            return readAmong(visibility, page, OptionalInt.empty());
        }
        return readAmong(visibility, page, OptionalInt.of((int) window))
                .chain(keys ->
                        keys.more() ? Uni.createFrom().item(keys) : readAmong(visibility, page, OptionalInt.empty()));
    }

    private Uni<PageKeys> readAmong(Visibility visibility, Page page, OptionalInt window) {
        return page.after()
                .map(cursor -> sortKeyOf(visibility, cursor).map(Optional::of))
                .orElseGet(() -> Uni.createFrom().item(Optional.empty()))
                .map(start -> new PageQuery(visibility, sizes.isLarge(visibility), page, start, window))
                .chain(query -> outdated.untilComplete(() -> barrier.readWithHead(query.text(), query.values()))
                        .map(rows -> {
                            Row row = rows.iterator().next();
                            sizes.note(visibility, row.getLong("size"), row.getLong("things"));
                            return pageKeys(page, query.dependsOnRenewals(), row);
                        }));
    }

    private Uni<Object> sortKeyOf(Visibility visibility, Cursor cursor) {
        if (!cursor.hashed() && cursor.order().isByTime()) {
            Instant time = Instant.ofEpochMilli(Long.parseLong(cursor.value()));
            return Uni.createFrom().item(time.atOffset(ZoneOffset.UTC));
        }
        if (!cursor.hashed()) {
            return Uni.createFrom().item(cursor.value());
        }
        SqlBuilder sql = new SqlBuilder();
        String text =
                "SELECT title FROM thing WHERE id = %s AND encode(sha256(convert_to(title, 'UTF8')), 'hex') = %s AND %s"
                        .formatted(
                                sql.bind(cursor.id().value()),
                                sql.bind(cursor.value()),
                                sql.visible("namespace", visibility));
        return database.read(text, sql.values())
                .map(rows -> rows.stream()
                        .findFirst()
                        .orElseThrow(() -> new Refusal(
                                Refusal.Reason.GONE, "The Thing that this page follows has changed. List again."))
                        .getString(0));
    }

    private static PageKeys pageKeys(Page page, boolean dependsOnRenewals, Row row) {
        Buffer keys = row.getBuffer("keys");
        Optional<Cursor> next = Optional.ofNullable(row.getString("id"))
                .filter(id -> keys != null)
                .map(id -> new Cursor(page.order(), row.getString("value"), row.getBoolean("hashed"), new ThingId(id)));
        // Count expired, unswept Things in the tags, so that a tag changes at expiry and not again at the sweep.
        long overdue = row.getLong("overdue");
        long reordered = switch (page.order().key()) {
            case ID, CREATED -> row.getLong("membership");
            case TITLE -> row.getLong("membership") + row.getLong("retitled");
            case MODIFIED -> row.getLong("writes");
        };
        long refiltered = row.getLong(dependsOnRenewals ? "writes" : "changes");
        String suffix = Objects.requireNonNullElse(row.getString("tag_suffix"), "");
        return new PageKeys(
                new KeyList(keys == null ? new byte[0] : keys.getBytes()),
                row.getString("id") != null,
                next,
                ReadBarrier.head(row),
                ((page.isFiltered() ? Math.max(reordered, refiltered) : reordered) + overdue) + suffix,
                (row.getLong("writes") + overdue) + suffix,
                page.counted() ? OptionalLong.of(row.getLong("total")) : OptionalLong.empty());
    }
}
