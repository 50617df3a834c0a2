package dev.wotdir.td.rdf;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.rdf.node.Iris;
import dev.wotdir.td.rdf.node.Literals;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Reads the term definitions of one context object into the newest layer of a context. */
final class Definitions {
    static final int COST_OF_A_TERM = 100;

    /** Every use of a term repeats its IRI, so long IRIs would multiply the size of a TD. */
    private static final int MAX_IRI_LENGTH = 256;

    static final String NO_IRI =
            "is ignored, since it gives no absolute IRI of at most " + MAX_IRI_LENGTH + " characters";
    static final String NOT_PROTECTED = "is not enforced: a later definition replaces a protected one";

    private static final int MAX_DEFINITION_CHAIN = 32;
    private static final List<String> CONTAINERS = List.of("@list", "@language", "@index", "@id", "@type");
    private static final Set<String> MEMBERS = Set.of(
            "@id",
            "@reverse",
            "@type",
            "@container",
            "@context",
            "@direction",
            "@index",
            "@language",
            "@nest",
            "@prefix",
            "@protected");

    private final JsonNode definitions;
    private final String url;
    private final ActiveContext context;
    private final ActiveContext outer;
    private final BiConsumer<String, String> warn;
    private final Set<String> begun = new HashSet<>();
    private long cost;

    /**
     * @param url of the file that contains them, or empty
     * @param outer the context that they are applied to
     * @param warn receives a field and a description
     */
    Definitions(
            JsonNode definitions,
            String url,
            ActiveContext context,
            ActiveContext outer,
            BiConsumer<String, String> warn) {
        this.definitions = definitions;
        this.url = url;
        this.context = context;
        this.outer = outer;
        this.warn = warn;
    }

    /** Returns an estimate of their memory and of the work to read them. */
    long read() {
        definitions.fieldNames().forEachRemaining(name -> define(name, 0));
        return cost;
    }

    /** A name is added to {@link #begun} before its dependencies are defined, which breaks cycles. */
    private void define(String name, int chain) {
        JsonNode definition = definitions.get(name);
        if (definition == null || name.isEmpty() || Iris.isKeyword(name) || begun.contains(name)) {
            return;
        }
        if (chain >= MAX_DEFINITION_CHAIN) {
            warn.accept(name, "comes too late for a term that needs it through " + MAX_DEFINITION_CHAIN + " others");
            return;
        }
        begun.add(name);
        cost += COST_OF_A_TERM;
        String iri = iri(name, definition, chain);
        if (iri == null) {
            warn.accept(name, NO_IRI);
            return;
        }
        boolean prefix = definition.isTextual()
                ? Iris.isBlank(iri) || (!iri.isEmpty() && ":/?#[]@".indexOf(iri.charAt(iri.length() - 1)) >= 0)
                : definition.path("@prefix").booleanValue();
        ScopedContext.Layer layer = context.layer();
        if (prefix && !Iris.isKeyword(iri)) {
            layer.prefixes.put(name, iri);
        } else if (StandardContext.PREFIXES.containsKey(name)) {
            layer.prefixes.remove(name);
        } else {
            layer.prefixes.put(name, "");
        }
        (outer.reserves(name) ? layer.redefined : layer.terms).put(name, term(name, iri, definition, chain));
    }

    /** Returns an empty string for a definition that is null, and null for one that is invalid. */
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
        String iri = target.equals(name) ? expandOwnName(name) : expand(target, chain);
        boolean blank = Iris.isBlank(iri) && iri.length() <= MAX_IRI_LENGTH;
        return Iris.isKnownKeyword(iri) || blank || isUsable(iri) ? iri : null;
    }

    /** A term such as {@code a:b} uses the IRI of {@code a}, even if {@code a} is not declared as a prefix. */
    private String expandOwnName(String name) {
        int colon = name.indexOf(':');
        Term prefix = colon > 0 && !name.startsWith("//", colon + 1) ? context.term(name.substring(0, colon)) : null;
        return prefix != null && !prefix.standard()
                ? prefix.iri() + name.substring(colon + 1)
                : context.expandUndefined(name);
    }

    private Term term(String name, String iri, JsonNode definition, int chain) {
        definition.fieldNames().forEachRemaining(member -> {
            if (!MEMBERS.contains(member)) {
                warn.accept(name + "." + member, "is no member of a term definition, and is ignored");
            }
        });
        if (definition.path("@protected").booleanValue()) {
            warn.accept(name + ".@protected", NOT_PROTECTED);
        }
        Term.Container container = container(name, definition);
        Term.Coercion coercion = coercion(name, definition, container, chain);
        String scope = definition.has("@context") ? Json.text(definition.path("@context")) : "";
        cost += iri.length() + coercion.type().length() + scope.length();
        ScopedContext scoped = scope.isEmpty() ? null : new ScopedContext.Unread(scope, url);
        return new Term(iri, Iris.repaired(iri), definition.has("@reverse"), coercion, container, scoped, false);
    }

    private Term.Coercion coercion(String name, JsonNode definition, Term.Container container, int chain) {
        JsonNode declared = definition.path("@type");
        String type = declared.isTextual() ? expand(declared.textValue(), chain) : "";
        if (!Iris.isKnownKeyword(type) && !isUsable(type)) {
            if (!declared.isMissingNode()) {
                warn.accept(name + ".@type", NO_IRI);
            }
            type = container.keyword().equals("@type") ? "@id" : "";
        }
        JsonNode language = definition.path("@language");
        if (language.isTextual() && Literals.language(language).isEmpty()) {
            warn.accept(name + ".@language", Literals.NO_LANGUAGE);
        }
        return new Term.Coercion(type, language.isMissingNode() ? null : Literals.language(language));
    }

    private Term.Container container(String name, JsonNode definition) {
        List<String> declared = Json.strings(definition.path("@container"));
        String keyword =
                CONTAINERS.stream().filter(declared::contains).findFirst().orElse("");
        if (declared.contains("@graph")) {
            warn.accept(
                    name + ".@container",
                    "is a graph container, which is ignored: its values are read as plain nodes, without graph names");
            keyword = keyword.equals("@id") ? "@index" : keyword;
        } else if (!declared.stream().allMatch(each -> each.equals("@set") || CONTAINERS.contains(each))) {
            warn.accept(name + ".@container", "is no container of JSON-LD, and is ignored");
        }
        String index = definition.path("@index").asText();
        if (index.length() > MAX_IRI_LENGTH) {
            warn.accept(name + ".@index", NO_IRI);
            index = "";
        }
        return new Term.Container(keyword, index);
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

    static boolean isUsable(String iri) {
        return iri.length() <= MAX_IRI_LENGTH && Iris.hasScheme(iri);
    }
}
