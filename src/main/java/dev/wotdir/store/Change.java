package dev.wotdir.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.td.Json;
import dev.wotdir.td.StoredText;
import dev.wotdir.td.ThingId;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/** One entry of the change log. */
public final class Change {
    public enum Kind {
        CREATED,
        UPDATED,
        DELETED;

        /** As in the Events API. */
        public String eventName() {
            return "thing_" + name().toLowerCase(Locale.ROOT);
        }
    }

    private final long revision;
    private final Instant at;
    private final UUID follows;
    private final Kind kind;
    private final ThingId thingId;
    private final Set<String> types;
    private final byte[] idOnly;
    private final byte[] diff;

    Change(ChangeRow row) {
        revision = row.revision;
        at = row.at;
        follows = row.follows;
        kind = Kind.valueOf(row.kind);
        thingId = new ThingId(row.thingId);
        types = Set.copyOf(Json.strings(Json.read(row.types.getBytes(UTF_8))));
        idOnly = Json.bytes(Json.object().put("id", row.thingId));
        diff = row.data == null || row.splice == null
                ? idOnly
                : new StoredText(row.data, row.splice)
                        .with(
                                kind == Kind.CREATED ? Optional.of(row.at) : Optional.empty(),
                                row.at,
                                Optional.ofNullable(row.expires));
    }

    private Change(Change whole) {
        revision = whole.revision;
        at = whole.at;
        follows = whole.follows;
        kind = whole.kind;
        thingId = whole.thingId;
        types = Set.of();
        idOnly = whole.idOnly;
        diff = whole.idOnly;
    }

    /** This change, reduced to the Thing's id unless the subscriber asked for the diff. */
    public Change keeping(boolean withDiff) {
        return withDiff ? this : new Change(this);
    }

    public long revision() {
        return revision;
    }

    /** The token of the revision before this one; see {@link Head#token}. */
    public UUID follows() {
        return follows;
    }

    public Instant at() {
        return at;
    }

    public Kind kind() {
        return kind;
    }

    public ThingId thingId() {
        return thingId;
    }

    /** Every {@code @type} that the Thing had before or after the change. */
    public Set<String> types() {
        return types;
    }

    /**
     * The event's data as UTF-8 JSON, shared between all readers.
     *
     * @param withDiff asks for the whole TD of a creation and the merge patch of an update, rather than the id alone
     */
    public byte[] data(boolean withDiff) {
        return withDiff ? diff : idOnly;
    }

    /** The estimated heap size in bytes. */
    public int size() {
        return 400 + 2 * idOnly.length + diff.length + 80 * types.size();
    }
}
