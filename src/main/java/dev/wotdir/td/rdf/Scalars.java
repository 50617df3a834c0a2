package dev.wotdir.td.rdf;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.rdf.node.Iris;
import dev.wotdir.td.rdf.node.Literals;
import dev.wotdir.td.rdf.node.Resources;
import org.apache.jena.datatypes.RDFDatatype;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/** Converts the values that become a single RDF term: strings, numbers, booleans, value objects and JSON literals. */
record Scalars(Resources resources, Warnings warnings) {
    static final String PERCENT_ENCODED = "which is no IRI until it is percent-encoded";

    Node of(JsonNode value, Term.Coercion coercion, ActiveContext context, Member member) {
        boolean name = coercion.type().equals("@vocab");
        if (!value.isTextual() || !(name || coercion.type().equals("@id"))) {
            String language = coercion.language() != null ? coercion.language() : context.language();
            return literal(value, coercion.type(), language, member);
        }
        String text = value.textValue();
        Term term = name ? context.term(text) : null;
        Node node = term != null && term.predicate() != null
                ? term.predicate()
                : resources.exact(context.resolve(name ? context.expandName(text) : context.expandReference(text)));
        return node != null && (term == null || !term.iri().isEmpty()) ? node : Literals.string(text, "");
    }

    /** The node for an {@code @id}, or null if there can be none. */
    @Nullable
    Node identified(String id, ActiveContext context, Member member) {
        return repaired(context.resolve(context.expandReference(id)), member);
    }

    /** The class for an {@code @type}, or null if there can be none. */
    @Nullable
    Node type(String name, ActiveContext context, Member member) {
        Term term = context.term(name);
        if (term != null && (term.standard() || term.iri().isEmpty())) {
            return term.predicate();
        }
        return repaired(context.resolve(context.expandName(name)), member);
    }

    private @Nullable Node repaired(String reference, Member member) {
        Node exact = resources.exact(reference);
        Node node = exact != null ? exact : resources.repaired(reference);
        if (exact == null && node != null) {
            warnings.add(member, "has " + Refusal.quote(reference) + ", " + PERCENT_ENCODED);
        }
        return node;
    }

    /** The literal for a value object with this {@code @value}, or null if the value is null. */
    @Nullable
    Node ofValueObject(JsonNode value, Members members, ActiveContext context, Member member) {
        String declared = members.text("@type");
        String type = declared.isEmpty() ? "" : context.resolve(context.expandName(declared));
        if (type.equals("@json")) {
            return json(value, member);
        }
        if (value.isContainerNode()) {
            warnings.add(member, "has an @value that is an object or an array, and is read as a string");
            return Literals.string(Json.text(value), "");
        }
        return value.isNull() ? null : literal(value, type, language(members.text("@language"), member), member);
    }

    Node json(JsonNode value, Member member) {
        Node literal = Literals.json(value);
        if (literal == null) {
            warnings.add(member, "has a number that a JSON literal cannot hold, and is read as a string");
        }
        return literal != null ? literal : Literals.string(Json.text(value), "");
    }

    /** The tag, or empty if there is none or it is malformed. */
    String language(String tag, Member member) {
        String language = Literals.language(tag);
        if (language.isEmpty() && !tag.isEmpty()) {
            warnings.add(member, "has " + Refusal.quote(tag) + ", which " + Literals.NO_LANGUAGE);
        }
        return language;
    }

    private Node literal(JsonNode value, String type, String language, Member member) {
        if (type.isEmpty() || Iris.isKeyword(type)) {
            return Literals.of(value, null, language);
        }
        RDFDatatype datatype = Literals.datatype(type, value);
        if (datatype == null) {
            warnings.add(member, "is read without its datatype " + Refusal.quote(type));
        }
        return Literals.of(value, datatype, language);
    }
}
