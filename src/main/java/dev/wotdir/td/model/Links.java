package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.Refusal;
import dev.wotdir.uri.Percent;
import dev.wotdir.uri.References;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The links between models, and between the Things that are made of them. */
final class Links {
    static final String EXTENDS = "tm:extends";
    static final String SUBMODEL = "tm:submodel";

    private Links() {}

    static List<ObjectNode> withRelation(JsonNode document, String relation) {
        return document.path("links")
                .valueStream()
                .filter(link -> has(link, relation))
                .map(ObjectNode.class::cast)
                .toList();
    }

    static boolean has(JsonNode link, String relation) {
        return relation(link).equals(relation);
    }

    /** The name of the part that a link gives, after this many earlier parts. */
    static String instanceName(JsonNode link, int earlier) {
        return link.path("instanceName").asText("part" + (earlier + 1));
    }

    /** Rewrites the {@code tm:submodel} links that a child inherits, so that they lead to the same models from there. */
    static void rebaseSubmodels(ObjectNode resolved, Model parent, Model child, ModelCache models) {
        boolean inFolders = Stream.of(parent, child)
                .anyMatch(model -> model.name().orElse("").contains("/"));
        for (ObjectNode link : withRelation(resolved, SUBMODEL)) {
            // A leading placeholder may stand for an absolute URL.
            if (link.get("href") instanceof TextNode href && !href.asText().startsWith("{{")) {
                models.budget().spendText(parent.address());
                boolean wholeName = parent.name().isPresent() && ModelNames.isWhole(href.asText());
                String target = References.resolve(wholeName ? "" : parent.address(), href.asText());
                boolean byName = inFolders && References.scheme(target).isEmpty() && !target.startsWith("/");
                link.put(
                        "href",
                        models.storedBeside(href.asText(), parent)
                                .flatMap(Model::name)
                                .map(name -> ModelNames.PATH + Percent.encode(name))
                                .orElse(byName ? ModelNames.PATH + target : target));
            }
        }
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

    /** Removes the links that pass a test, and {@code links} itself if that leaves none. */
    static void remove(ObjectNode document, Predicate<JsonNode> unwanted) {
        if (document.get("links") instanceof ArrayNode links
                && links.removeIf(unwanted).isEmpty()) {
            document.remove("links");
        }
    }

    static String relation(JsonNode link) {
        return link.path("rel").asText();
    }
}
