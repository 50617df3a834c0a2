package dev.wotdir.store;

import dev.wotdir.td.StoredText;
import dev.wotdir.td.ThingDescription;
import dev.wotdir.td.ThingId;
import java.util.Optional;

/** A change to one Thing. It is applied only if the Thing still has the revision that the writer saw. */
public sealed interface Write {
    ThingId id();

    record Create(ThingDescription td, Optional<String> owner) implements Write {
        @Override
        public ThingId id() {
            return td.id();
        }
    }

    /** A write to a Thing that exists. */
    sealed interface Edit extends Write {
        Thing current();

        @Override
        default ThingId id() {
            return current().id();
        }
    }

    record Replace(Thing current, ThingDescription td, StoredText diff, Optional<String> owner) implements Edit {}

    record Renew(Thing current) implements Edit {}

    record Delete(Thing current) implements Edit {}

    /** Deletes the Thing and logs the event, if it has expired. Every other write also does this first. */
    record Sweep(ThingId id) implements Write {}
}
