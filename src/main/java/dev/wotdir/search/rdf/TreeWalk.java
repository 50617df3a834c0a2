package dev.wotdir.search.rdf;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.td.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** JSON-LD's expansion and RDF serialisation in a single pass over one TD. */
final class TreeWalk {
    private final TripleSet triples;
    private final Resources resources;
    private final ContextBudget budget;

    /**
     * Where a value stands.
     *
     * @param scalars the context for strings, numbers and booleans
     * @param objects the same without the scopes of the subject's types, which do not reach other nodes
     */
    private record Place(Term.Coercion coercion, Context scalars, Context objects) {}

    TreeWalk(TripleSet triples, Resources resources, ContextBudget budget) {
        this.triples = triples;
        this.resources = resources;
        this.budget = budget;
    }

    /** Describes a node whose identity is settled, so that an {@code @id} in the object is plain data. */
    void describe(Node subject, JsonNode object, Context outer) {
        Context context = budget.withEmbedded(outer, object);
        describe(subject, object, Members.of(object, context), context, "");
    }

    private void describe(Node subject, JsonNode object, Members untyped, Context context, String identifyingName) {
        List<Term> scopedTypes = addTypes(subject, untyped, context);
        Context typed = context;
        for (Term type : scopedTypes) {
            typed = budget.within(typed, type);
        }
        for (Members.Member member : (scopedTypes.isEmpty() ? untyped : Members.of(object, typed)).all()) {
            if (member.term().predicate() != null) {
                addProperty(subject, member, typed, context);
            } else if (!member.name().equals(identifyingName)) {
                addKeyword(subject, member, context);
            }
        }
    }

    /** Returns the types that bring a scope, in the order in which those apply. */
    private List<Term> addTypes(Node subject, Members members, Context context) {
        Map<String, Term> scoped = new TreeMap<>();
        for (Members.Member member : members.all()) {
            if (!member.term().is("@type")) {
                continue;
            }
            for (JsonNode name : Json.oneOrMany(member.value())) {
                Term term = name.isTextual() ? context.term(name.textValue()) : null;
                Node type = name.isTextual() ? type(name.textValue(), term, context) : null;
                if (type != null) {
                    triples.add(subject, RDF.Nodes.type, type);
                }
                // A type that is named like a standard member must not change what the other members mean.
                if (term != null && term.scope() instanceof Scope.Unread) {
                    scoped.put(name.textValue(), term);
                }
            }
        }
        return List.copyOf(scoped.values());
    }

    private @Nullable Node type(String name, @Nullable Term term, Context context) {
        return term != null ? term.predicate() : resources.repaired(context.expandUndefined(name));
    }

    private void addKeyword(Node subject, Members.Member member, Context context) {
        switch (member.term().iri()) {
            case "@id" -> {
                Term data = Term.plain(context.vocabulary() + member.name());
                addProperty(subject, new Members.Member(member.name(), data, member.value()), context, context);
            }
            case "@nest" -> Json.oneOrMany(member.value()).forEach(nested -> describe(subject, nested, context));
            case "@graph", "@included" ->
                values(member.value(), new Place(Term.Coercion.NONE, context, context), unlinked -> {});
            case "@reverse" -> {
                for (Members.Member reverse :
                        Members.of(member.value(), context).all()) {
                    objects(reverse, context, context, object -> link(subject, reverse.term(), object, true));
                }
            }
            default -> {}
        }
    }

    private void addProperty(Node subject, Members.Member member, Context typed, Context untyped) {
        objects(member, typed, untyped, object -> link(subject, member.term(), object, false));
    }

    private void link(Node subject, Term term, Node object, boolean reversed) {
        Node predicate = term.predicate();
        if (predicate == null) {
            return;
        }
        if (term.reverse() == reversed) {
            triples.add(subject, predicate, object);
        } else if (!object.isLiteral()) {
            triples.add(object, predicate, subject);
        }
    }

    private void objects(Members.Member member, Context typed, Context untyped, Consumer<Node> out) {
        Term term = member.term();
        JsonNode value = member.value();
        Context scalars = budget.within(typed, term);
        Term rescoped = term.scope() == null ? null : scalars.term(member.name());
        Place place = new Place(
                (rescoped != null ? rescoped : term).coercion(),
                scalars,
                typed.depth() == untyped.depth() ? scalars : budget.within(untyped, term));
        String container = term.container().keyword();
        if (term.coercion().type().equals("@json")) {
            out.accept(Literals.string(Json.text(value), ""));
        } else if (container.equals("@list") && !value.isNull() && !value.has("@list")) {
            out.accept(list(value, place));
        } else if (container.isEmpty() || container.equals("@list") || !value.isObject()) {
            values(value, place, out);
        } else if (container.equals("@language")) {
            languageMap(value, out);
        } else {
            indexMap(value, term.container().index(), typed, place, out);
        }
    }

    private static void languageMap(JsonNode map, Consumer<Node> out) {
        for (var entry : map.properties()) {
            String language = Literals.language(entry.getKey());
            Json.strings(entry.getValue()).forEach(text -> out.accept(Literals.string(text, language)));
        }
    }

    private void indexMap(JsonNode map, String indexName, Context context, Place place, Consumer<Node> out) {
        Term index = indexName.isEmpty() ? null : context.meaning(indexName);
        for (var entry : map.properties()) {
            if (index == null || entry.getKey().equals("@none")) {
                values(entry.getValue(), place, out);
                continue;
            }
            Node key = scalar(TextNode.valueOf(entry.getKey()), index.coercion(), context);
            values(entry.getValue(), place, item -> {
                out.accept(item);
                if (!item.isLiteral()) {
                    link(item, index, key, false);
                }
            });
        }
    }

    private void values(JsonNode value, Place place, Consumer<Node> out) {
        if (value.isArray()) {
            value.forEach(item -> values(item, place, out));
        } else if (value.isObject()) {
            object(value, place, out);
        } else if (!value.isNull()) {
            out.accept(scalar(value, place.coercion(), place.scalars()));
        }
    }

    private void object(JsonNode object, Place place, Consumer<Node> out) {
        Context context = budget.withEmbedded(place.objects(), object);
        Members members = Members.of(object, context);
        JsonNode value = members.wrapped("@value");
        JsonNode list = members.wrapped("@list");
        JsonNode set = members.wrapped("@set");
        if (value != null) {
            if (!value.isNull()) {
                out.accept(literal(value, members, context));
            }
        } else if (list != null) {
            out.accept(list(list, new Place(place.coercion(), context, context)));
        } else if (set != null) {
            values(set, new Place(place.coercion(), context, context), out);
        } else {
            out.accept(node(object, members, context));
        }
    }

    private Node node(JsonNode object, Members members, Context context) {
        Members.Member id = members.first("@id");
        Node named = id != null && id.value().isTextual()
                ? resources.repaired(context.expandReference(id.value().textValue()))
                : null;
        Node node = named != null ? named : resources.blank();
        describe(node, object, members, context, id != null && named != null ? id.name() : "");
        return node;
    }

    private Node list(JsonNode content, Place place) {
        List<Node> items = new ArrayList<>();
        for (JsonNode item : Json.oneOrMany(content)) {
            if (item.isArray()) {
                items.add(list(item, place));
            } else {
                values(item, place, items::add);
            }
        }
        Node rest = RDF.Nodes.nil;
        for (int i = items.size() - 1; i >= 0; i--) {
            Node cell = resources.blank();
            triples.add(cell, RDF.Nodes.first, items.get(i));
            triples.add(cell, RDF.Nodes.rest, rest);
            rest = cell;
        }
        return rest;
    }

    private static Node literal(JsonNode value, Members members, Context context) {
        String type = members.text("@type");
        if (value.isContainerNode() || type.equals("@json")) {
            return Literals.string(Json.text(value), "");
        }
        return Literals.of(
                value, type.isEmpty() ? "" : context.expandName(type), Literals.language(members.text("@language")));
    }

    private Node scalar(JsonNode value, Term.Coercion coercion, Context context) {
        boolean name = coercion.type().equals("@vocab");
        if (!value.isTextual() || !(name || coercion.type().equals("@id"))) {
            return Literals.of(
                    value, coercion.type(), coercion.language() != null ? coercion.language() : context.language());
        }
        String text = value.textValue();
        Term term = name ? context.term(text) : null;
        Node node = term != null
                ? term.predicate()
                : resources.exact(name ? context.expandUndefined(text) : context.expandReference(text));
        return node != null ? node : Literals.string(text, "");
    }
}
