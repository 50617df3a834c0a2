package dev.wotdir.store;

import dev.wotdir.td.StoredText;
import dev.wotdir.td.ThingDescription;
import dev.wotdir.td.ThingId;
import java.util.Optional;

/** What is to happen to one Thing, provided that it still is as the writer saw it. */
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

    /** Removes the Thing, with an event, if it has expired. Every other write does that first, too. */
    record Sweep(ThingId id) implements Write {}
}
