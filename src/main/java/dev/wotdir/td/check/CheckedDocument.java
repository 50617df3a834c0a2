package dev.wotdir.td.check;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.Part;
import dev.wotdir.uri.UriTemplate;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The document that is being checked. It may be any JSON value. */
record CheckedDocument(JsonNode json, List<Part> parts, boolean isModel) {
    /** Wider than the standard's, so that a placeholder with a non-ASCII name causes no unrelated findings. */
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{[^{}]++}}");

    static CheckedDocument of(JsonNode document) {
        return new CheckedDocument(document, Part.all(document), DocumentKind.isThingModel(document));
    }

    static boolean hasPlaceholder(String text) {
        return PLACEHOLDER.matcher(text).find();
    }

    Stream<Part> parts(Part.Kind kind) {
        return parts.stream().filter(part -> part.kind() == kind);
    }

    Stream<Place> places() {
        return parts.stream().map(Place::of);
    }

    Stream<Place> places(Part.Kind kind) {
        return parts(kind).map(Place::of);
    }

    Stream<Place> dataSchemas() {
        return parts.stream().filter(Part::isDataSchema).map(Place::of);
    }

    Stream<Place> links(String relation) {
        return places(Part.Kind.LINK).filter(link -> link.at("rel").text().equals(relation));
    }

    /** Whether definitions may come from a model that this one extends. */
    boolean inherits() {
        return isModel && links("tm:extends").findAny().isPresent();
    }

    /** Whether every name that is used must be defined in this document. A model may leave that to its Things. */
    boolean mustDefine(String definitions) {
        return !isModel || (json.has(definitions) && !inherits());
    }

    /** Whether a text is final, that is, has no placeholder to be filled in. */
    boolean isSettled(String text) {
        return !isModel || !hasPlaceholder(text);
    }

    Set<String> uriVariablesIn(String template) {
        return UriTemplate.variables(isModel ? PLACEHOLDER.matcher(template).replaceAll("") : template);
    }

    String base() {
        return json.path("base").asText();
    }
}
