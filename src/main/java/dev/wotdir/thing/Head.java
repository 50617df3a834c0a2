package dev.wotdir.thing;

import java.time.Instant;
import java.util.UUID;

/**
 * The state of the whole directory at one moment.
 *
 * @param revision rises by one with each change
 * @param stamp rises with each change and each renewal
 * @param token random; it distinguishes this revision from one with the same number after a restore
 * @param now the database's clock, which alone decides what has expired
 */
public record Head(long revision, long stamp, UUID token, long things, Instant now) {
    /** Whether nothing was written or renewed between the two heads. */
    public boolean isSameAs(Head other) {
        return stamp == other.stamp && token.equals(other.token);
    }
}
