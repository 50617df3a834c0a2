package dev.wotdir.store.history;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.Registration;
import dev.wotdir.td.Timestamps;
import dev.wotdir.thing.StoredText;
import dev.wotdir.thing.Thing;
import java.util.Optional;

/**
 * What is left of a Thing's update events after an erasure. The earlier ones keep only their removals, and the last
 * gets the whole TD. So a subscriber who applies them to any earlier version ends with the current one.
 */
final class ErasedEvents {
    private final Thing current;
    private final ObjectNode td;

    ErasedEvents(Thing current) {
        this.current = current;
        this.td = current.text().json();
    }

    /** The revision that created the Thing. Events before it are of an earlier Thing with the same id. */
    long key() {
        return current.key();
    }

    /** The merge patch of the current version's event. */
    StoredText last(ObjectNode patch) {
        ObjectNode whole = withRemovals(td.deepCopy(), patch);
        whole.withObjectProperty(Registration.MEMBER)
                .put("created", Timestamps.format(current.registration().created()));
        return StoredText.of(whole);
    }

    private static ObjectNode withRemovals(ObjectNode target, ObjectNode patch) {
        patch.forEachEntry((name, value) -> {
            if (value.isNull()) {
                target.putIfAbsent(name, value);
            } else if (value instanceof ObjectNode nested && target.get(name) instanceof ObjectNode inner) {
                withRemovals(inner, nested);
            }
        });
        return target;
    }

    /** The merge patch of an earlier event. Empty if the id is all that it needs. */
    Optional<StoredText> earlier(ObjectNode patch) {
        ObjectNode removals = removals(patch, td);
        if (removals.isEmpty()) {
            return Optional.empty();
        }
        ObjectNode kept = Json.object().put("id", current.id().value());
        kept.setAll(removals);
        kept.withObjectProperty(Registration.MEMBER);
        return Optional.of(StoredText.of(kept));
    }

    /**
     * A value in the place of what is now an object counts as a removal too, since the last event would otherwise be
     * merged into the object that the value had replaced.
     */
    private static ObjectNode removals(ObjectNode patch, JsonNode now) {
        ObjectNode removals = Json.object();
        patch.forEachEntry((name, value) -> {
            if (value instanceof ObjectNode nested) {
                ObjectNode inner = now.path(name).isObject() ? removals(nested, now.path(name)) : Json.object();
                if (!inner.isEmpty()) {
                    removals.set(name, inner);
                }
            } else if (value.isNull() || now.path(name).isObject()) {
                removals.putNull(name);
            }
        });
        return removals;
    }
}
