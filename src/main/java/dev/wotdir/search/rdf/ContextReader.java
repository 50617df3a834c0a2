package dev.wotdir.search.rdf;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.td.Json;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads one {@code @context} value of a TD into a layer. It skips what is invalid, and what would change the standard
 * triples: {@code null}, {@code @base} and new meanings for standard terms.
 */
final class ContextReader {
    /** Every use of a name repeats its IRI, so long ones would multiply the size of a TD. */
    private static final int LONGEST_IRI = 256;

    private static final int LONGEST_DEFINITION_CHAIN = 32;
    private static final int COST_OF_A_TERM = 100;
    private static final List<String> CONTAINERS = List.of("@list", "@language", "@index", "@id", "@type");

    /** A context and its cost: about the bytes that it holds, and the work of reading it. */
    record Reading(Context context, long cost) {}

    private final Map<String, JsonNode> further;
    private final Context outer;
    private final Scope.Layer layer = new Scope.Layer(false);
    private final Context context;
    private final Set<String> included = new HashSet<>();
    private final Map<String, JsonNode> undefined = new HashMap<>();
    private long cost;

    private ContextReader(Context outer, Map<String, JsonNode> further) {
        this.further = further;
        this.outer = outer;
        this.context = outer.with(layer);
    }

    static Reading read(Context outer, String text, Map<String, JsonNode> further) {
        ContextReader reader = new ContextReader(outer, further);
        reader.include(Json.read(text.getBytes(UTF_8)));
        return new Reading(reader.context, reader.cost + text.length());
    }

    private void include(JsonNode entry) {
        if (entry.isArray()) {
            entry.forEach(this::include);
        } else if (entry.isObject()) {
            includeDefinitions(entry);
        } else {
            JsonNode file = further.get(entry.asText());
            if (file != null && included.add(entry.asText())) {
                include(file.path("@context"));
            }
        }
    }

    private void includeDefinitions(JsonNode definitions) {
        include(definitions.path("@import"));
        JsonNode vocabulary = definitions.path("@vocab");
        if (vocabulary.isNull()) {
            layer.vocabulary = "";
        } else if (vocabulary.isTextual()) {
            String iri = context.expandName(vocabulary.textValue());
            if (isUsable(iri)) {
                layer.vocabulary = iri;
            }
        }
        if (definitions.has("@language")) {
            layer.language = Literals.language(definitions.path("@language"));
        }
        definitions.properties().forEach(term -> undefined.put(term.getKey(), term.getValue()));
        definitions.properties().forEach(term -> define(term.getKey(), 0));
    }

    /** A name leaves {@link #undefined} before its dependencies are read, which ends any cycle. */
    private void define(String name, int chain) {
        JsonNode definition = chain < LONGEST_DEFINITION_CHAIN ? undefined.remove(name) : null;
        if (definition == null || name.isEmpty() || Iris.isKeyword(name)) {
            return;
        }
        cost += COST_OF_A_TERM;
        String iri = iri(name, definition, chain);
        if (iri == null) {
            return;
        }
        boolean prefix = definition.isTextual()
                ? !iri.isEmpty() && ":/?#[]@".indexOf(iri.charAt(iri.length() - 1)) >= 0
                : definition.path("@prefix").booleanValue();
        if (prefix && isUsable(iri)) {
            layer.prefixes.put(name, iri);
        } else {
            layer.prefixes.remove(name);
        }
        if (!outer.reserves(name)) {
            layer.terms.put(name, term(iri, definition, chain));
        }
    }

    /** Empty if the definition takes the name's meaning away, absent if it is invalid. */
    private @Nullable String iri(String name, JsonNode definition, int chain) {
        JsonNode id =
                definition.isObject() ? definition.path(definition.has("@reverse") ? "@reverse" : "@id") : definition;
        if (id.isNull()) {
            return "";
        }
        if (!id.isTextual() && !id.isMissingNode()) {
            return null;
        }
        String target = id.asText(name);
        definePrefixOf(target, chain);
        String iri = target.equals(name) ? context.expandUndefined(name) : expand(target, chain);
        return Iris.isKeyword(iri) || isUsable(iri) ? iri : null;
    }

    private Term term(String iri, JsonNode definition, int chain) {
        JsonNode type = definition.path("@type");
        JsonNode language = definition.path("@language");
        String datatype = type.isTextual() ? expand(type.textValue(), chain) : "";
        List<String> declared = Json.strings(definition.path("@container"));
        String container =
                CONTAINERS.stream().filter(declared::contains).findFirst().orElse("");
        String index = definition.path("@index").asText();
        String scope = definition.has("@context") ? Json.text(definition.path("@context")) : "";
        cost += iri.length() + datatype.length() + scope.length();
        return new Term(
                iri,
                Iris.repaired(iri),
                definition.has("@reverse"),
                new Term.Coercion(
                        Iris.isKeyword(datatype) || isUsable(datatype) ? datatype : "",
                        language.isMissingNode() ? null : Literals.language(language)),
                new Term.Container(container, index.length() <= LONGEST_IRI ? index : ""),
                scope.isEmpty() ? null : new Scope.Unread(scope));
    }

    private String expand(String name, int chain) {
        define(name, chain + 1);
        definePrefixOf(name, chain);
        return context.expandName(name);
    }

    private void definePrefixOf(String name, int chain) {
        int colon = name.indexOf(':');
        if (colon > 0) {
            define(name.substring(0, colon), chain + 1);
        }
    }

    private static boolean isUsable(String iri) {
        return iri.length() <= LONGEST_IRI && Iris.hasScheme(iri);
    }
}
