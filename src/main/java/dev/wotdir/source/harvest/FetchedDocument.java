package dev.wotdir.source.harvest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.outbound.Answer;
import dev.wotdir.uri.References;
import java.net.URI;
import java.util.Map;
import java.util.Optional;

/** A response that is not a Thing Link. {@code single} is its document, unless it is a list. */
record FetchedDocument(Answer answer, Optional<ObjectNode> single, boolean linked) {
    private static final int MAX_LINKS = 3;

    boolean is(String type) {
        return single.stream()
                .flatMap(td -> Json.strings(td.path("@type")).stream())
                .anyMatch(name -> name.equals(type)
                        || name.endsWith(":" + type)
                        || (name.contains("/wot/discovery") && name.endsWith("#" + type)));
    }

    /** Follows Thing Links until it reaches another kind of document. */
    static FetchedDocument of(Answer first, SourceClient client, AnswerReader reader) {
        Answer answer = first;
        for (int links = 0; ; links++) {
            Optional<ObjectNode> single = AnswerReader.text(answer).startsWith("{")
                    ? Optional.of(reader.inspect(reader.documents(answer).get(0)))
                    : Optional.empty();
            FetchedDocument target = new FetchedDocument(answer, single, links > 0);
            if (!target.is("ThingLink")) {
                return target;
            }
            if (links > MAX_LINKS) {
                throw Refusal.invalid("The Thing Link leads through more than " + MAX_LINKS + " others.");
            }
            answer = client.get(describedBy(single.orElseThrow(), answer.url()), Map.of());
        }
    }

    private static String describedBy(JsonNode link, URI from) {
        return link.path("links")
                .valueStream()
                .filter(each -> each.path("rel").asText().equalsIgnoreCase("describedby"))
                .map(each -> References.inThing(link, each.path("href").asText()))
                .map(href -> References.resolve(from.toString(), href))
                .findFirst()
                .orElseThrow(() -> Refusal.invalid("The Thing Link has no describedby link."));
    }
}
