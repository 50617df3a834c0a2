package dev.wotdir.td.rdf;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.rdf.node.Iris;
import dev.wotdir.td.rdf.node.TripleSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** Converts the node objects of one TD to triples, doing JSON-LD's expansion and RDF conversion in one pass. */
final class TreeWalk {
    /** The id or type that a node gets from its key in an id map or a type map. */
    record Given(@Nullable Node id, @Nullable Node type) {
        static final Given NOTHING = new Given(null, null);
    }

    private final TripleSet triples;
    private final Scalars scalars;
    private final ContextBudget budget;
    private final Warnings warnings;
    private final ValueWalk values;

    TreeWalk(TripleSet triples, Scalars scalars, ContextBudget budget) {
        this.triples = triples;
        this.scalars = scalars;
        this.budget = budget;
        this.warnings = scalars.warnings();
        this.values = new ValueWalk(this, triples, scalars, budget);
    }

    /** Adds the triples for a node whose subject is already fixed. An {@code @id} member is then plain data. */
    void describe(Node subject, JsonNode object, ActiveContext context, List<String> except) {
        Members all = members(object, Members.of(object, context), context).without(except);
        addMembers(subject, all, context, null);
    }

    /** Adds the triples for a node object, whose members were expanded in {@code context}, and returns its node. */
    Node node(JsonNode object, Members untyped, ActiveContext context, Given given) {
        Members all = members(object, untyped, context);
        Member id = all.first("@id");
        Node named = id != null && id.value().isTextual()
                ? scalars.identified(id.value().textValue(), id.context(), id)
                : null;
        Node node = named != null
                ? named
                : given.id() != null ? given.id() : scalars.resources().blank();
        if (given.type() != null) {
            triples.add(node, RDF.Nodes.type, given.type());
        }
        addMembers(node, all, context, named != null ? id : null);
        return node;
    }

    /** The members with the scoped contexts of the node's types applied, and with {@code @nest} objects flattened. */
    private Members members(JsonNode object, Members untyped, ActiveContext context) {
        ActiveContext typed = withTypes(untyped, context);
        Members own = typed.depth() == context.depth() ? untyped : Members.of(object, typed);
        if (own.first("@nest") == null) {
            return own;
        }
        List<Member> all = new ArrayList<>();
        own.all().forEach(member -> unnest(member, all));
        return new Members(all);
    }

    /** Applies the types' scoped contexts. A type that has the name of a standard member must not apply its scope. */
    private ActiveContext withTypes(Members members, ActiveContext context) {
        ActiveContext typed = context;
        for (Member member : members.all()) {
            if (member.is("@type")) {
                for (Term type : scopedTypes(member.value(), context)) {
                    typed = budget.onNodeOf(typed, type, member);
                }
            }
        }
        return typed;
    }

    /** In the order in which their scopes apply. */
    private static Collection<Term> scopedTypes(JsonNode names, ActiveContext context) {
        Map<String, Term> scoped = new TreeMap<>();
        for (JsonNode name : names.isArray() ? names : List.of(names)) {
            Term type = name.isTextual() ? context.term(name.textValue()) : null;
            if (type != null && type.scope() instanceof ScopedContext.Unread) {
                scoped.put(name.textValue(), type);
            }
        }
        return scoped.values();
    }

    private void unnest(Member member, List<Member> all) {
        if (!member.is("@nest")) {
            all.add(member);
            return;
        }
        ActiveContext scoped = budget.withScopeOf(member.context(), member);
        for (JsonNode nested : Json.oneOrMany(member.value())) {
            if (!nested.isObject()) {
                warnings.add(member, "is ignored, since only objects can be nested");
            }
            Members.of(nested, budget.withEmbedded(scoped, nested)).all().forEach(inner -> unnest(inner, all));
        }
    }

    /** Types are expanded in {@code untyped}. {@code id} is the member that gave the node its IRI, if any. */
    @SuppressWarnings("ReferenceEquality")
    private void addMembers(Node subject, Members members, ActiveContext untyped, @Nullable Member id) {
        for (Member member : members.all()) {
            if (member.is("@type")) {
                addTypes(subject, member, untyped);
            }
        }
        for (Member member : members.all()) {
            if (warnings.areWanted()) {
                warnOfName(member);
            }
            if (member.term().predicate() != null) {
                values.of(member, object -> link(subject, member, object, false));
            } else if (member != id) {
                addKeyword(subject, member);
            }
        }
    }

    private void warnOfName(Member member) {
        Term term = member.term();
        if (term.standard() && !term.equals(member.context().insideExtension().term(member.name()))) {
            warnings.add(member, "keeps the standard's meaning, although @context gives it another");
        } else if (term.isMeaningless() && !Iris.isRelative(term.iri())) {
            warnings.add(member, "is dropped, since its name gives no IRI that RDF can carry");
        } else if (term.predicate() != null && !term.predicate().getURI().equals(term.iri())) {
            warnings.add(member, "stands for " + Refusal.quote(term.iri()) + ", " + Scalars.PERCENT_ENCODED);
        }
    }

    private void addTypes(Node subject, Member member, ActiveContext context) {
        for (JsonNode name : Json.oneOrMany(member.value())) {
            Node type = name.isTextual() ? scalars.type(name.textValue(), context, member) : null;
            if (type != null) {
                triples.add(subject, RDF.Nodes.type, type);
            } else {
                warnings.add(member, "names a type that gives no IRI, and is dropped");
            }
        }
    }

    private void addKeyword(Node subject, Member member) {
        ActiveContext context = member.context();
        switch (member.term().iri()) {
            case "@id" -> {
                warnings.add(member, "does not name its node, and is read as plain data");
                Term plain = Term.plain(context.vocabulary() + member.name());
                Member data = new Member(member.name(), plain, member.value(), context, member.holder());
                values.of(data, object -> link(subject, data, object, false));
            }
            case "@graph" -> {
                warnings.add(member, "is no graph of its own here: its triples join those of the Thing");
                values.unlinked(member);
            }
            case "@included" -> values.unlinked(member);
            case "@reverse" -> {
                if (!member.value().isObject()) {
                    warnings.add(member, "is ignored, since it is no object");
                }
                ActiveContext inside = budget.withEmbedded(budget.within(context, member), member.value());
                for (Member reverse : Members.of(member.value(), inside).all()) {
                    if (reverse.term().predicate() != null) {
                        values.of(reverse, object -> link(subject, reverse, object, true));
                    }
                }
            }
            case "@type", "@context", "@index" -> {}
            default -> {
                if (!member.term().isMeaningless()) {
                    warnings.add(member, "is ignored beside the members of a node");
                }
            }
        }
    }

    private void link(Node subject, Member member, Node object, boolean reversed) {
        Node predicate = member.term().predicate();
        if (predicate == null) {
            return;
        }
        if (member.term().reverse() == reversed) {
            triples.add(subject, predicate, object);
        } else if (object.isLiteral()) {
            warnings.add(member, "is a reverse property, so its plain value is dropped");
        } else {
            triples.add(object, predicate, subject);
        }
    }
}
