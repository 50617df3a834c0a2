package dev.wotdir.td.rdf;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.Mistake;
import dev.wotdir.td.Registration;
import dev.wotdir.td.rdf.node.Iris;
import dev.wotdir.td.rdf.node.Jena;
import dev.wotdir.td.rdf.node.Literals;
import dev.wotdir.td.rdf.node.Resources;
import dev.wotdir.td.rdf.node.TripleSet;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.vocabulary.RDF;

/** Converts TDs to the triples of W3C's TD 1.1 and discovery contexts. Thread-safe. */
public final class RdfConverter {

    private final ActiveContext standard;
    private final ContextCache cache;

    /** Takes the parsed context files that TDs may refer to, by URL. Any other URL is treated as an empty context. */
    public RdfConverter(Map<String, JsonNode> furtherContexts) {
        Jena.start();
        standard = StandardContext.build();
        cache = new ContextCache(new ContextReader.Known(standard.layer(), Map.copyOf(furtherContexts)));
    }

    /** The prefixes that every TD and every query may use without declaring them. */
    public static Map<String, String> prefixes() {
        return StandardContext.PREFIXES;
    }

    /** The Thing's node and graph name: its id, or a substitute if the id cannot be written as RDF unchanged. */
    public static Node name(String thingId) {
        boolean usable = Iris.isWellFormed(thingId) && !StandardContext.looksPrefixed(thingId);
        return NodeFactory.createURI(usable ? thingId : Iris.privateTo(thingId));
    }

    /** Converts a valid TD that has an id. Never throws, and never loads a context. */
    public Conversion convert(JsonNode td) {
        return convert(td, Warnings.UNWANTED);
    }

    /** Where the conversion of a document differs from JSON-LD, apart from the triples that are added to every TD. */
    public List<Mistake> warnings(JsonNode document) {
        Warnings warnings = new Warnings(Mistake.MAX_REPORTED);
        convert(document, warnings);
        return warnings.in(document);
    }

    private Conversion convert(JsonNode td, Warnings warnings) {
        String id = td.path("id").asText();
        Node thing = name(id);
        TripleSet triples = new TripleSet();
        Scalars scalars = new Scalars(new Resources(id), warnings);
        Node registration = scalars.resources().blank();
        ContextBudget budget = new ContextBudget(cache, warnings);
        ActiveContext context = budget.withEmbedded(standard, td);
        TreeWalk walk = new TreeWalk(triples, scalars, budget);

        triples.add(thing, RDF.Nodes.type, iri("td:Thing"));
        triples.add(thing, iri("discovery:hasRegistrationInformation"), registration);
        for (String name : List.of("title", "description")) {
            if (td.path(name).isTextual()) {
                triples.add(
                        thing, iri("dct:" + name), Literals.string(td.path(name).textValue(), ""));
            }
        }
        walk.describe(thing, td, context, List.of("id", "registration"));
        Member registered = standardMember("registration", td, context);
        walk.describe(registration, registered.value(), budget.within(context, registered), Registration.TIMES);
        Member key = standardMember("hasInstanceConfiguration", td, context);
        SecurityLinks.add(
                triples, name -> scalars.of(TextNode.valueOf(name), key.term().coercion(), context, key));
        return new Conversion(thing, triples.toList(), registration);
    }

    private Node iri(String prefixed) {
        return NodeFactory.createURI(standard.expandReference(prefixed));
    }

    private Member standardMember(String name, JsonNode td, ActiveContext context) {
        return new Member(name, standard.meaning(name), td.path(name), context, td);
    }
}
