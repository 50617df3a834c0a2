package dev.wotdir.thing.history;

import dev.wotdir.td.ThingId;
import dev.wotdir.thing.NamespaceName;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;

/**
 * One change of a Thing.
 *
 * @param author the subject of the writer's token. Empty for an expiry, without authentication, and where not known.
 */
public record HistoryEntry(
        long revision, Instant time, Kind kind, ThingId id, Optional<String> author, NamespaceName namespace) {
    /** The names are stored in the history, and in lower case in backups. */
    public enum Kind {
        CREATED,
        UPDATED,
        DELETED,
        EXPIRED;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
