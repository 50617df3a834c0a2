package dev.wotdir.store.write;

import dev.wotdir.Refusal;
import dev.wotdir.thing.Thing;

/** What has become of one write. */
public sealed interface CommitResult {
    /** It is durable. This is the Thing's new state; a deleted Thing has the revision of its deletion. */
    record Applied(Thing thing) implements CommitResult {}

    /** Its namespace is unknown or full. */
    record Refused(Refusal refusal) implements CommitResult {}

    /** It was not applied, because the Thing is not as the writer saw it. */
    record Stale() implements CommitResult {}

    /** It was not applied because another write of its atomic batch was not. */
    record Skipped() implements CommitResult {}
}
