package dev.wotdir.td.rdf;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.rdf.node.Literals;
import dev.wotdir.td.rdf.node.TripleSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.RDF;

/** Converts the values of members for {@link TreeWalk}: arrays, lists, maps and their contents. */
record ValueWalk(TreeWalk nodes, TripleSet triples, Scalars scalars, ContextBudget budget) {
    /**
     * The position of a value.
     *
     * @param near the context for scalars, value objects and references
     * @param nested the same without the scoped contexts that do not propagate
     */
    private record Place(
            Member member, Term.Coercion coercion, ActiveContext near, ActiveContext nested, TreeWalk.Given given) {
        Place inside(ActiveContext context) {
            return new Place(member, coercion, context, context.forNestedNode(), given);
        }

        Place inMap(ActiveContext context, TreeWalk.Given byKey) {
            return new Place(member, coercion, context, context, byKey);
        }
    }

    /** Passes each RDF term of the member's value to {@code out}. */
    void of(Member member, Consumer<Node> out) {
        JsonNode value = member.value();
        Place place = placeOf(member);
        String container = member.term().container().keyword();
        if (member.term().coercion().type().equals("@json")) {
            Node literal = scalars.json(value, member);
            out.accept(container.equals("@list") ? linked(List.of(literal)) : literal);
        } else if (container.equals("@list") && !value.isNull() && !isListObject(value, place)) {
            out.accept(list(value, place));
        } else if (container.isEmpty() || container.equals("@list") || !value.isObject()) {
            values(value, place, out);
        } else {
            value.forEachEntry((key, entry) -> entry(container, key, entry, place, out));
        }
    }

    /** Adds the triples of nodes that nothing links to, as in {@code @graph}. Lists and plain values are dropped. */
    void unlinked(Member member) {
        Place place = placeOf(member);
        for (JsonNode item : Json.oneOrMany(member.value())) {
            if (item.isObject() && !isListObject(item, place)) {
                values(item, place, node -> {});
            } else {
                scalars.warnings().add(member, "has an item that is no node, and is dropped");
            }
        }
    }

    private Place placeOf(Member member) {
        ActiveContext outer = member.context();
        ActiveContext near = budget.within(outer, member);
        Term rescoped = member.term().scope() == null ? null : near.term(member.name());
        Term.Coercion coercion = (rescoped != null ? rescoped : member.term()).coercion();
        ActiveContext nested = outer.isPropagated() ? near : budget.within(outer.forNestedNode(), member);
        return new Place(member, coercion, near, nested, TreeWalk.Given.NOTHING);
    }

    private static boolean isListObject(JsonNode value, Place place) {
        return value.isObject() && Members.of(value, place.near()).first("@list") != null;
    }

    private void entry(String container, String key, JsonNode entry, Place place, Consumer<Node> out) {
        ActiveContext context = place.member().context();
        Term alias = context.term(key);
        boolean keyless = key.equals("@none") || (alias != null && alias.is("@none"));
        switch (container) {
            case "@language" -> texts(entry, keyless ? "" : scalars.language(key, place.member()), place, out);
            case "@id" -> {
                Node id = keyless ? null : scalars.identified(key, context.insideExtension(), place.member());
                values(entry, place.inMap(place.nested(), new TreeWalk.Given(id, null)), out);
            }
            case "@type" ->
                values(entry, keyless ? place.inMap(place.nested(), TreeWalk.Given.NOTHING) : ofType(key, place), out);
            default -> {
                // Unlike JSON-LD, keep a type's scoped context out of the entries, where it would replace the
                // standard's.
                Place inMap = place.near().inExtension() ? place.inMap(place.near(), TreeWalk.Given.NOTHING) : place;
                values(entry, inMap, keyless ? out : indexing(key, place.member(), out));
            }
        }
    }

    private void texts(JsonNode entry, String language, Place place, Consumer<Node> out) {
        for (JsonNode text : Json.oneOrMany(entry)) {
            if (text.isTextual()) {
                out.accept(Literals.string(text.textValue(), language));
            } else if (!text.isNull()) {
                scalars.warnings().add(place.member(), "is a language map, so what is no string in it is dropped");
            }
        }
    }

    private Place ofType(String key, Place place) {
        Term type = place.nested().term(key);
        ActiveContext context = type != null && type.scope() instanceof ScopedContext.Unread
                ? budget.onNodeOf(place.nested(), type, place.member())
                : place.nested();
        return place.inMap(context, new TreeWalk.Given(null, scalars.type(key, place.near(), place.member())));
    }

    /** Adds the key to each item as the value of the term's index property, if the term has one. */
    private Consumer<Node> indexing(String key, Member member, Consumer<Node> out) {
        String name = member.term().container().index();
        ActiveContext context =
                member.term().standard() ? member.context() : member.context().insideExtension();
        Term index = name.isEmpty() ? null : context.meaning(name);
        Node predicate = index == null ? null : index.predicate();
        if (index == null || predicate == null) {
            return out;
        }
        Node value = scalars.of(TextNode.valueOf(key), index.coercion(), context, member);
        return item -> {
            out.accept(item);
            if (!item.isLiteral()) {
                triples.add(item, predicate, value);
            }
        };
    }

    private void values(JsonNode value, Place place, Consumer<Node> out) {
        if (value.isArray()) {
            value.forEach(item -> values(item, place, out));
        } else if (value.isObject()) {
            object(value, place, out);
        } else if (!value.isNull()) {
            Node node = scalars.of(value, place.coercion(), place.near(), place.member());
            if (place.given().type() != null && !node.isLiteral()) {
                triples.add(node, RDF.Nodes.type, place.given().type());
            }
            out.accept(node);
        }
    }

    private void object(JsonNode object, Place place, Consumer<Node> out) {
        ActiveContext context = budget.withEmbedded(isNested(object, place) ? place.nested() : place.near(), object);
        Members members = Members.of(object, context);
        JsonNode value = members.wrapped("@value");
        JsonNode list = members.wrapped("@list");
        JsonNode set = members.wrapped("@set");
        Member type = value != null || list != null || set != null ? members.first("@type") : null;
        if (type != null && (value == null || !type.value().isTextual())) {
            scalars.warnings().add(type, "is ignored: only an @value has a type, which is one string");
        }
        if (value != null) {
            Optional.ofNullable(scalars.ofValueObject(value, members, context, place.member()))
                    .ifPresent(out);
        } else if (list != null) {
            out.accept(list(list, place.inside(context)));
        } else if (set != null) {
            values(set, place.inside(context), out);
        } else if (!members.hasOnly("@language")) {
            out.accept(nodes.node(object, members, context, place.given()));
        }
    }

    /** Whether non-propagating contexts stop before this object: it is neither a value object nor a bare reference. */
    private static boolean isNested(JsonNode object, Place place) {
        if (place.near().isPropagated()) {
            return true;
        }
        Members members = Members.of(object, place.near());
        return members.first("@value") == null && !(object.size() == 1 && members.first("@id") != null);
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
        return linked(items);
    }

    private Node linked(List<Node> items) {
        Node rest = RDF.Nodes.nil;
        for (int i = items.size() - 1; i >= 0; i--) {
            Node cell = scalars.resources().blank();
            triples.add(cell, RDF.Nodes.first, items.get(i));
            triples.add(cell, RDF.Nodes.rest, rest);
            rest = cell;
        }
        return rest;
    }
}
