package dev.wotdir.directory.feed;

import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Change;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Which events a subscriber wants.
 *
 * @param type an {@code @type} that the Thing had before or after the change
 * @param diff whether the events carry the TD or the patch, and not only the id
 */
public record EventFilter(Set<Change.Kind> kinds, Optional<ThingId> id, Optional<String> type, boolean diff) {
    List<Change> apply(List<Change> changes) {
        return changes.stream()
                .filter(this::keeps)
                .map(change -> change.withDataIf(diff))
                .toList();
    }

    private boolean keeps(Change change) {
        return kinds.contains(change.kind())
                && id.map(change.thingId()::equals).orElse(true)
                && type.map(change.types()::contains).orElse(true);
    }
}
