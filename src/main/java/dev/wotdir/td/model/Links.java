package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import java.util.List;
import java.util.function.Predicate;

/** The links between models, and between the Things that are made of them. */
final class Links {
    static final String EXTENDS = "tm:extends";
    static final String SUBMODEL = "tm:submodel";

    private Links() {}

    static List<ObjectNode> withRelation(JsonNode document, String relation) {
        return document.path("links")
                .valueStream()
                .filter(link -> relation(link).equals(relation))
                .map(ObjectNode.class::cast)
                .toList();
    }

    static String href(JsonNode link, ReferenceChain chain) {
        if (!link.path("href").isTextual()) {
            throw chain.broken("A " + relation(link) + " link has no href");
        }
        return link.path("href").asText();
    }

    static void add(ObjectNode td, String relation, String href, String type) {
        if (td.has("links") && !td.path("links").isArray()) {
            throw Refusal.invalidField("links", "must be an array");
        }
        ObjectNode link = td.withArrayProperty("links").addObject();
        link.put("rel", relation).put("href", href).put("type", type);
    }

    /** Removes the links whose relation passes a test, and {@code links} itself if that leaves none. */
    static void remove(ObjectNode document, Predicate<String> unwanted) {
        if (document.get("links") instanceof ArrayNode links
                && links.removeIf(link -> unwanted.test(relation(link))).isEmpty()) {
            document.remove("links");
        }
    }

    private static String relation(JsonNode link) {
        return link.path("rel").asText();
    }
}
