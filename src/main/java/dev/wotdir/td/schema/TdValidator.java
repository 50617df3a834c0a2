package dev.wotdir.td.schema;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.td.Contexts;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.ThingId;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Decides what a valid TD is: one that passes the TD 1.1 schema or, with only the 1.0 context, the 1.0 schema. */
public final class TdValidator {
    private static final Schema TD_1_1 = Schema.named("td-1.1");
    private static final Schema TD_1_0 = Schema.named("td-1.0");
    private static final Schema REGISTRATION = Schema.named("registration");
    private static final Pattern BARE_UUID = Pattern.compile(ThingId.UUID_SYNTAX);

    private TdValidator() {}

    /** One entry for each mistake; none for a valid TD. */
    public static List<Mistake> mistakesIn(JsonNode document) {
        List<Mistake> mistakes = TD_1_1.mistakesIn(document);
        if (!mistakes.isEmpty()
                && !Contexts.names(document, Contexts.TD_1_1)
                && Contexts.names(document, Contexts.TD_1_0)) {
            List<Mistake> asVersion10 = TD_1_0.mistakesIn(document);
            mistakes = asVersion10.size() < mistakes.size() ? asVersion10 : mistakes;
        }
        if (!mistakes.isEmpty() && DocumentKind.isThingModel(document)) {
            return List.of(new Mistake("@type", "is tm:ThingModel: this is a Thing Model, not a Thing Description"));
        }
        return Stream.concat(mistakes.stream(), REGISTRATION.mistakesIn(document).stream())
                .map(mistake -> withAdvice(mistake, document))
                .toList();
    }

    /** Throws a {@link Refusal} with the mistakes, if there are any. */
    public static void require(JsonNode document) {
        List<Mistake> mistakes = mistakesIn(document);
        if (mistakes.isEmpty()) {
            return;
        }
        if (DocumentKind.isWebThing(document)) {
            throw Refusal.invalid(
                    "This is a Mozilla WebThings description, not a W3C Thing Description. Convert it first.",
                    mistakes);
        }
        if (DocumentKind.isSdf(document)) {
            throw Refusal.invalid("This is an SDF file, not a Thing Description. Store it as a model.", mistakes);
        }
        throw Refusal.invalid(mistakes);
    }

    private static Mistake withAdvice(Mistake mistake, JsonNode document) {
        String id = document.path("id").asText();
        return mistake.field().equals("id") && BARE_UUID.matcher(id).matches()
                ? new Mistake("id", "is a bare UUID, which is no URI: write urn:uuid:" + id)
                : mistake;
    }
}
