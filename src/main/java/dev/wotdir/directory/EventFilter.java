package dev.wotdir.directory;

import dev.wotdir.store.Change;
import dev.wotdir.td.ThingId;
import java.util.Optional;
import java.util.Set;

/** Which changes a subscriber wants; {@code type} is an {@code @type} that the Thing had before or after. */
public record EventFilter(Set<Change.Kind> kinds, Optional<ThingId> id, Optional<String> type) {
    boolean keeps(Change change) {
        return kinds.contains(change.kind())
                && id.map(change.thingId()::equals).orElse(true)
                && type.map(change.types()::contains).orElse(true);
    }
}
