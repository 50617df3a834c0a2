package dev.wotdir.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;

/** JSON Merge Patch, RFC 7396. */
public final class MergePatch {
    /** Treats {@code 1} and {@code 1.0} as different, since a TD keeps its digits. */
    private static final Comparator<JsonNode> AS_WRITTEN =
            (a, b) -> a.getNodeType() == b.getNodeType() && a.asText().equals(b.asText()) ? 0 : 1;

    private MergePatch() {}

    /** Patches {@code target} in place and returns it. Replaced members keep their place; new ones go last. */
    public static ObjectNode apply(ObjectNode target, ObjectNode patch) {
        patch.forEachEntry((name, value) -> {
            if (value.isNull()) {
                target.remove(name);
            } else if (value instanceof ObjectNode nested) {
                target.set(name, apply(target.get(name) instanceof ObjectNode old ? old : Json.object(), nested));
            } else {
                target.set(name, value.deepCopy());
            }
        });
        return target;
    }

    /** The smallest patch from one object to another. It cannot express a null value or a new order. */
    public static ObjectNode diff(ObjectNode before, ObjectNode after) {
        ObjectNode patch = Json.object();
        before.forEachEntry((name, value) -> {
            if (!after.has(name)) {
                patch.putNull(name);
            }
        });
        after.forEachEntry((name, value) -> {
            JsonNode old = before.get(name);
            if (old instanceof ObjectNode from && value instanceof ObjectNode to) {
                ObjectNode nested = diff(from, to);
                if (!nested.isEmpty()) {
                    patch.set(name, nested);
                }
            } else if (old == null || !old.equals(AS_WRITTEN, value)) {
                patch.set(name, value.deepCopy());
            }
        });
        return patch;
    }
}
