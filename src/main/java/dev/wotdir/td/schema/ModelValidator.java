package dev.wotdir.td.schema;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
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
        return TM_1_1.mistakesIn(document);
    }
}
