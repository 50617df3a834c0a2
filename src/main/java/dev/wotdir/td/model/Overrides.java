package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.MergePatch;
import java.util.List;

/** Lays members over a definition. A new title or description ends the translations of the old one. */
final class Overrides {
    private Overrides() {}

    /** Applies a merge patch in place. */
    static ObjectNode apply(ObjectNode target, ObjectNode patch) {
        dropTranslationsDeeply(target, patch);
        return MergePatch.apply(target, patch);
    }

    private static void dropTranslationsDeeply(ObjectNode target, ObjectNode patch) {
        dropTranslations(target, patch);
        patch.forEachEntry((name, value) -> {
            if (target.get(name) instanceof ObjectNode inner && value instanceof ObjectNode innerPatch) {
                dropTranslationsDeeply(inner, innerPatch);
            }
        });
    }

    /** A property that happens to be named {@code title} is an object, and so is left alone. */
    static void dropTranslations(ObjectNode target, ObjectNode override) {
        for (String term : List.of("title", "description")) {
            JsonNode old = target.path(term);
            JsonNode text = override.path(term);
            if ((text.isTextual() || (text.isNull() && old.isTextual())) && !text.equals(old)) {
                target.remove(term + "s");
            }
        }
    }
}
