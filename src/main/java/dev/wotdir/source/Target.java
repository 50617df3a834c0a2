package dev.wotdir.source;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.outbound.Answer;
import dev.wotdir.td.Json;
import dev.wotdir.td.References;
import java.net.URI;
import java.util.Map;
import java.util.Optional;

/** A response that is not a Thing Link. {@code single} is its document, unless it is a list. */
record Target(Answer answer, Optional<ObjectNode> single, boolean linked) {
    private static final int MOST_LINKS = 3;

    boolean is(String type) {
        return single.stream()
                .flatMap(td -> Json.strings(td.path("@type")).stream())
                .anyMatch(name -> name.equals(type)
                        || name.endsWith(":" + type)
                        || (name.contains("/wot/discovery") && name.endsWith("#" + type)));
    }

    /** Follows Thing Links until it reaches another kind of document. */
    static Target of(Answer first, Remote remote, Answers answers) {
        Answer answer = first;
        for (int links = 0; ; links++) {
            Optional<ObjectNode> single = Answers.text(answer).startsWith("{")
                    ? Optional.of(answers.parseObject(answers.documents(answer).get(0)))
                    : Optional.empty();
            Target target = new Target(answer, single, links > 0);
            if (!target.is("ThingLink")) {
                return target;
            }
            if (links > MOST_LINKS) {
                throw Refusal.invalid("The Thing Link leads through more than " + MOST_LINKS + " others.");
            }
            answer = remote.get(describedBy(single.orElseThrow(), answer.url()), Map.of());
        }
    }

    private static String describedBy(JsonNode link, URI from) {
        return link.path("links")
                .valueStream()
                .filter(each -> each.path("rel").asText().equalsIgnoreCase("describedby"))
                .map(each -> References.resolve(
                        from.toString(),
                        References.inThing(link, each.path("href").asText())))
                .findFirst()
                .orElseThrow(() -> Refusal.invalid("The Thing Link has no describedby link."));
    }
}
