package dev.wotdir.td.model;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.json.Json;
import dev.wotdir.json.Pointers;
import dev.wotdir.td.Contexts;
import dev.wotdir.uri.UriTemplate;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * What the definitions that one model imports by {@code tm:ref} depend on in their own models (TD 1.1, section 9.3.2):
 * terms of the context, security definitions, schema definitions and URI variables. Where the importing model uses a name
 * for something else, the imported one gets a number.
 */
final class Dependencies {
    private static final String CONTEXT = "@context";
    private static final String SECURITY = "securityDefinitions";
    private static final String SCHEMAS = "schemaDefinitions";
    private static final String VARIABLES = "uriVariables";
    private static final List<String> GROUPS = List.of(SECURITY, SCHEMAS, VARIABLES);
    private static final Set<String> WITH_TERM_VALUES = Set.of("@type", "@id", "unit", "scheme", "subprotocol", "rel");
    private static final Set<String> WITH_PLAIN_VALUES = Set.of("const", "default", "enum", "titles", "descriptions");

    /**
     * The model that a definition comes from.
     *
     * @param definitionAt gives what it has at a pointer once it is resolved, with the dependencies of that brought too
     */
    record Origin(String address, Collection<Model> lineage, Function<JsonPointer, JsonNode> definitionAt) {}

    private record Name(String origin, String group, String name) {}

    private final ExpansionBudget budget;

    /** By group and name. The terms of contexts are a group too. */
    private final ObjectNode taken = Json.object();

    private final ObjectNode brought = Json.object();
    private final Set<String> contextUrls = new LinkedHashSet<>();
    private final Map<Name, String> localNames = new HashMap<>();
    private final Map<String, ObjectNode> termsByOrigin = new HashMap<>();
    private final Set<String> withUrlsBrought = new HashSet<>();

    Dependencies(ExpansionBudget budget) {
        this.budget = budget;
    }

    void reserveNamesOf(JsonNode model) {
        collectTerms(model, taken.withObjectProperty(CONTEXT));
        GROUPS.forEach(group -> model.path(group).forEachEntry(taken.withObjectProperty(group)::set));
    }

    private static void collectTerms(JsonNode model, ObjectNode terms) {
        Json.oneOrMany(model.path(CONTEXT)).forEach(entry -> entry.forEachEntry(terms::set));
    }

    /** Notes what a definition needs, and returns a copy of it that uses the local names. */
    JsonNode bring(JsonNode definition, Origin origin) {
        return rewritten("", definition, origin);
    }

    private JsonNode rewritten(String member, JsonNode value, Origin origin) {
        budget.spendValue(value, 0);
        if (value.isArray()) {
            ArrayNode items = Json.array();
            value.forEach(item -> items.add(rewritten(member, item, origin)));
            return items;
        }
        if (!value.isObject()) {
            return value.isTextual() ? TextNode.valueOf(localText(member, value.asText(), origin)) : value;
        }
        ObjectNode members = Json.object();
        boolean holdsNames = member.equals("properties") || member.equals(VARIABLES);
        value.forEachEntry((name, inner) -> {
            if (holdsNames) {
                members.set(name, rewritten("", inner, origin));
            } else {
                members.set(
                        localTerm(name, origin),
                        WITH_PLAIN_VALUES.contains(name) ? inner : rewritten(name, inner, origin));
            }
        });
        return members;
    }

    private String localText(String member, String text, Origin origin) {
        return switch (member) {
            case "security", "allOf", "oneOf" -> localDefinition(SECURITY, text, origin);
            case "schema" -> localDefinition(SCHEMAS, text, origin);
            case "href" -> {
                UriTemplate.variables(text).stream()
                        .filter(variable -> !taken.path(VARIABLES).has(variable))
                        .forEach(variable -> localDefinition(VARIABLES, variable, origin));
                yield text;
            }
            case "@type" -> {
                if (!text.contains(":") && !termsOf(origin).has(text)) {
                    bringContextUrls(origin);
                }
                yield localTerm(text, origin);
            }
            default ->
                WITH_TERM_VALUES.contains(member) || (member.contains(":") && !member.equals(Expansion.REF))
                        ? localTerm(text, origin)
                        : text;
        };
    }

    private String localDefinition(String group, String name, Origin origin) {
        return local(
                new Name(origin.address(), group, name),
                () -> origin.definitionAt().apply(Pointers.to(group, name)));
    }

    /** For a term or a compact IRI. A prefix that the origin does not define may come from a context that it names. */
    private String localTerm(String text, Origin origin) {
        ObjectNode terms = termsOf(origin);
        int colon = text.indexOf(':');
        String term = colon < 0 || terms.has(text) ? text : text.substring(0, colon);
        if (term.startsWith("@") || text.startsWith("//", term.length() + 1)) {
            return text;
        }
        if (!terms.has(term)) {
            if (colon > 0 && !Contexts.isStandardPrefix(term)) {
                bringContextUrls(origin);
            }
            return text;
        }
        return local(new Name(origin.address(), CONTEXT, term), () -> rewritten("@id", terms.path(term), origin))
                + text.substring(term.length());
    }

    private ObjectNode termsOf(Origin origin) {
        return termsByOrigin.computeIfAbsent(origin.address(), address -> {
            ObjectNode terms = Json.object();
            origin.lineage().forEach(model -> collectTerms(model.json(), terms));
            return terms;
        });
    }

    private void bringContextUrls(Origin origin) {
        if (withUrlsBrought.add(origin.address())) {
            origin.lineage().stream()
                    .flatMap(model -> Json.strings(model.json().path(CONTEXT)).stream())
                    .filter(url -> !url.equals(Contexts.TD_1_0) && !url.equals(Contexts.TD_1_1))
                    .forEach(contextUrls::add);
        }
    }

    /** The name stands for itself while its definition is read, which ends a definition that refers to itself. */
    private String local(Name name, Supplier<JsonNode> read) {
        String known = localNames.putIfAbsent(name, name.name());
        if (known != null) {
            return known;
        }
        JsonNode definition = read.get();
        if (definition.isMissingNode()) {
            return name.name();
        }
        ObjectNode group = taken.withObjectProperty(name.group());
        String local = name.name();
        for (int number = 2; group.has(local) && !group.path(local).equals(definition); number++) {
            budget.spendValue(TextNode.valueOf(local), 0);
            local = name.name() + number;
        }
        if (group.putIfAbsent(local, definition) == null) {
            brought.withObjectProperty(name.group()).set(local, definition);
        }
        localNames.put(name, local);
        return local;
    }

    void addTo(ObjectNode resolved) {
        for (String group : GROUPS) {
            if (brought.has(group) && !resolved.path(group).isValueNode()) {
                brought.path(group).forEachEntry(resolved.withObjectProperty(group)::putIfAbsent);
            }
        }
        Json.strings(resolved.path(CONTEXT)).forEach(contextUrls::remove);
        if (brought.has(CONTEXT) || !contextUrls.isEmpty()) {
            ArrayNode contexts = Json.array().addAll(Json.oneOrMany(resolved.path(CONTEXT)));
            contextUrls.forEach(contexts::add);
            resolved.set(CONTEXT, contexts.addAll(Json.oneOrMany(brought.path(CONTEXT))));
        }
    }
}
