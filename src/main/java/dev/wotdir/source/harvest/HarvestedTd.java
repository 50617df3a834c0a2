package dev.wotdir.source.harvest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.outbound.Call;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.Part;
import dev.wotdir.td.webthings.WebThingsConverter;
import dev.wotdir.uri.References;
import java.net.URI;
import java.util.Set;
import java.util.UUID;

/** Turns a document that a device served into a TD with an absolute base and a stable id. */
final class HarvestedTd {
    private HarvestedTd() {}

    /**
     * @param from where it was read
     * @param idSource a stable text to derive an id from, if the document has none
     * @param single whether it is the only document at that address
     * @param taken the ids of the documents before it
     */
    static ObjectNode of(ObjectNode document, URI from, String idSource, boolean single, Set<String> taken) {
        if (!AnswerReader.describesThing(document)) {
            throw Refusal.invalid("It is no TD, since it has no title.");
        }
        boolean relative =
                DocumentKind.isWebThing(document) || Part.all(document).stream().anyMatch(HarvestedTd::hasRelativeHref);
        if (relative || document.has("base")) {
            String base = document.path("base").asText();
            document.put("base", References.resolve(Call.withoutQuery(from), base));
        }
        ObjectNode td = (ObjectNode) WebThingsConverter.converted(document);
        String name = idSource + (single ? "" : " " + td.path("title").asText());
        for (int attempt = 0; !td.has("id"); attempt++) {
            String id = "urn:uuid:" + UUID.nameUUIDFromBytes((name + " " + attempt).getBytes(UTF_8));
            if (single || !taken.contains(id)) {
                td.put("id", id);
            }
        }
        return td;
    }

    private static boolean hasRelativeHref(Part part) {
        JsonNode href = part.json().path("href");
        return part.kind() != Part.Kind.THING
                && !href.isMissingNode()
                && References.scheme(href.asText()).isEmpty();
    }
}
