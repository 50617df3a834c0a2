package dev.wotdir.directory.batch;

import dev.wotdir.Refusal;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Precondition;
import java.util.Optional;

/** One operation of a batch. Its document is still a text, and gets the checks of a single request. */
public sealed interface BatchOperation {
    /** {@code id} is as in the path of a single request. */
    record Put(Optional<ThingId> id, String td, Options options) implements BatchOperation {}

    record Patch(ThingId id, String patch, Options options) implements BatchOperation {}

    record Delete(ThingId id, Options options) implements BatchOperation {}

    /** What was sent in its place is no operation. */
    record Malformed(Refusal refusal) implements BatchOperation {}

    record Options(Precondition precondition, Optional<String> namespace) {
        public static final Options NONE = new Options(Precondition.NONE, Optional.empty());
    }

    /** The text of its TD or patch, or an empty one. */
    default String document() {
        return this instanceof Put put ? put.td() : this instanceof Patch patch ? patch.patch() : "";
    }

    /** An estimate. A string takes a byte for each character, or two if any is not Latin-1. */
    default long heapBytes() {
        String document = document();
        for (int i = 0; i < document.length(); i++) {
            if (document.charAt(i) > 0xFF) {
                return 1000 + 2L * document.length();
            }
        }
        return 1000L + document.length();
    }
}
