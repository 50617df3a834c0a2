package dev.wotdir.directory.feed;

import dev.wotdir.thing.Change;
import dev.wotdir.thing.Head;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;

/** The newest changes, up to a fixed number of bytes. Not thread-safe. */
final class RecentChanges {
    private static final int MAX_BYTES = 8 << 20;
    private static final int BATCH_BYTES = 256 << 10;

    private final NavigableMap<Long, Change> changes = new TreeMap<>();
    private long bytes;
    private long newest;
    private Optional<UUID> newestToken;

    /** Starts empty, at this head. */
    RecentChanges(Head head) {
        newest = head.revision();
        newestToken = Optional.of(head.token());
    }

    long newest() {
        return newest;
    }

    /** Whether this head is older than the newest change held, or differs from it, as after a restore. */
    boolean isRolledBackAt(Head head) {
        return head.revision() < newest || (head.revision() == newest && !isNewest(head.token()));
    }

    /** Whether these changes from the log directly follow the newest change held. */
    boolean isContinuedBy(List<Change> later) {
        return !later.isEmpty()
                && later.get(0).revision() == newest + 1
                && isNewest(later.get(0).follows());
    }

    private boolean isNewest(UUID token) {
        return newestToken.map(token::equals).orElse(true);
    }

    /** Adds changes that were read after {@code head} was, ignoring those that are newer than it. */
    void add(List<Change> later, Head head) {
        for (Change change : later) {
            if (change.revision() <= head.revision()) {
                changes.put(change.revision(), change);
                bytes += change.size();
                newest = change.revision();
            }
        }
        newestToken = Optional.of(head.token()).filter(token -> newest == head.revision());
        while (bytes > MAX_BYTES) {
            bytes -= Objects.requireNonNull(changes.pollFirstEntry()).getValue().size();
        }
    }

    /** A batch of the changes after a revision; empty if the first of them is no longer held. */
    List<Change> after(long revision) {
        List<Change> batch = new ArrayList<>();
        int size = 0;
        for (Change next = changes.get(revision + 1); next != null && size < BATCH_BYTES; ) {
            batch.add(next);
            size += next.size();
            next = changes.get(next.revision() + 1);
        }
        return batch;
    }
}
