package dev.wotdir.td.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.td.DocumentKind;
import java.util.List;

/** Decides what a valid Thing Model is: one that passes the TM 1.1 schema. */
public final class ModelValidator {
    private static final Schema TM_1_1 = Schema.named("tm-1.1");

    private ModelValidator() {}

    /** One entry for each mistake; none for a valid Thing Model. */
    public static List<Mistake> mistakesIn(JsonNode document) {
        if (!DocumentKind.isThingModel(document)
                && TdValidator.mistakesIn(document).isEmpty()) {
            return List.of(new Mistake("@type", "lacks tm:ThingModel: this is a Thing Description, not a Thing Model"));
        }
        List<Mistake> mistakes = TM_1_1.mistakesIn(document);
        return mistakes.isEmpty() ? mistakes : TM_1_1.mistakesIn(withoutRemovals(document.deepCopy(), false));
    }

    /** The members beside a {@code tm:ref} are a merge patch, in which null removes. W3C's schema overlooks that. */
    private static JsonNode withoutRemovals(JsonNode value, boolean inPatch) {
        boolean isPatch = value.isObject() && (inPatch || value.path("tm:ref").isTextual());
        if (isPatch) {
            ((ObjectNode) value).removeNulls();
        }
        value.forEach(inner -> withoutRemovals(inner, isPatch));
        return value;
    }

    /** Throws a {@link Refusal} with the mistakes, if there are any. */
    public static void require(JsonNode document) {
        List<Mistake> mistakes = mistakesIn(document);
        if (!mistakes.isEmpty()) {
            throw Refusal.invalid(mistakes);
        }
    }
}
