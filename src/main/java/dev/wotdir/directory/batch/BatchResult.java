package dev.wotdir.directory.batch;

import dev.wotdir.directory.Written;
import dev.wotdir.td.ThingId;

/** What has become of one operation of a batch. */
public sealed interface BatchResult {
    /** {@code revision} is the Thing's after the operation, or that of its deletion. */
    record Done(ThingId id, long revision, boolean created) implements BatchResult {
        static Done of(Written written) {
            return new Done(written.thing().id(), written.thing().revision(), written.created());
        }
    }

    /** A {@link Refusal} has the operation's index. Any other failure is a bug. */
    record Failed(Throwable failure) implements BatchResult {}
}
