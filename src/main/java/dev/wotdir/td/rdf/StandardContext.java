package dev.wotdir.td.rdf;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.rdf.node.Iris;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * The TD 1.1 and discovery contexts, built from {@code context/scopes.json}. Each scope there lists its prefixes, the
 * names in its own vocabulary, and its other terms. A scope may refer only to earlier scopes.
 */
final class StandardContext {
    static final Map<String, String> PREFIXES = Json.resource("/context/prefixes.json")
            .propertyStream()
            .collect(Collectors.toUnmodifiableMap(
                    Map.Entry::getKey, prefix -> prefix.getValue().asText()));

    private static final JsonNode SCOPES = Json.resource("/context/scopes.json");

    private final Map<String, ScopedContext.Layer> layers = new HashMap<>();
    private final ActiveContext predeclared = ActiveContext.of(new ScopedContext.Layer());

    private StandardContext() {
        predeclared.layer().prefixes.putAll(PREFIXES);
    }

    static ActiveContext build() {
        StandardContext standard = new StandardContext();
        for (var scope : SCOPES.properties()) {
            ScopedContext.Layer layer = new ScopedContext.Layer();
            standard.fill(layer, scope.getValue());
            standard.layers.put(scope.getKey(), layer);
        }
        return standard.predeclared.with(Objects.requireNonNull(standard.layers.get("thing")));
    }

    /** Whether the IRI's scheme equals a standard prefix. JSON-LD would misread such an IRI as a compact one. */
    static boolean looksPrefixed(String iri) {
        int colon = iri.indexOf(':');
        return colon > 0 && PREFIXES.containsKey(iri.substring(0, colon));
    }

    private void fill(ScopedContext.Layer layer, JsonNode scope) {
        if (scope.has("extends")) {
            fill(layer, SCOPES.path(scope.path("extends").asText()));
        }
        if (scope.has("vocabulary")) {
            layer.vocabulary = expand(scope.path("vocabulary"));
        }
        for (String prefix : Json.strings(scope.path("prefixes"))) {
            String namespace = predeclared.expandReference(prefix + ":");
            layer.prefixes.put(prefix, namespace);
            layer.terms.put(prefix, Term.plain(namespace));
        }
        for (String name : Json.strings(scope.path("names"))) {
            layer.terms.put(name, term(TextNode.valueOf(layer.vocabulary + name)));
        }
        for (var term : scope.path("terms").properties()) {
            layer.terms.put(term.getKey(), term(term.getValue()));
        }
    }

    private Term term(JsonNode row) {
        String iri = expand(row.isTextual() ? row : row.path("iri"));
        var coercion =
                new Term.Coercion(expand(row.path("type")), row.path("language").textValue());
        var container = new Term.Container(
                row.path("container").asText(), row.path("index").asText());
        ScopedContext scoped = layers.get(row.path("scope").asText());
        return new Term(iri, Iris.repaired(iri), false, coercion, container, scoped, true);
    }

    private String expand(JsonNode prefixed) {
        return predeclared.expandReference(prefixed.asText());
    }
}
