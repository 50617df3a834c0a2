package dev.wotdir.thing.history;

import dev.wotdir.Refusal;
import dev.wotdir.td.Timestamps;
import dev.wotdir.uri.QueryParameters;
import java.time.Instant;
import java.util.Optional;

/** A point in the directory's past. What has happened at that very point is included. */
public sealed interface HistoryPoint {
    record AtRevision(long revision) implements HistoryPoint {}

    record AtTime(Instant time) implements HistoryPoint {}

    /** Reads the parameters {@code revision} and {@code at}. Empty if neither is given. */
    static Optional<HistoryPoint> parse(Optional<String> revision, Optional<String> at) {
        if (revision.isPresent() && at.isPresent()) {
            throw Refusal.invalid("Give either revision or at, not both.");
        }
        return revision.isPresent()
                ? Optional.of(new AtRevision(QueryParameters.wholeNumber("revision", revision.get(), 0)))
                : at.map(text -> new AtTime(Timestamps.parseParameter("at", text)));
    }
}
