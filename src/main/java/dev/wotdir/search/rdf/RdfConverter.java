package dev.wotdir.search.rdf;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.td.Json;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sys.JenaSystem;
import org.apache.jena.vocabulary.RDF;

/** Converts TDs to the triples of W3C's TD 1.1 and discovery contexts. Thread-safe. */
public final class RdfConverter {
    private static final List<String> REGISTRATION_TIMES = List.of("created", "modified", "expires");

    private final Context standard;
    private final ContextCache cache;

    /** Takes the parsed context files, by URL, that TDs may name. Any other URL defines nothing. */
    public RdfConverter(Map<String, JsonNode> furtherContexts) {
        JenaSystem.init();
        standard = StandardContext.build();
        cache = new ContextCache(Map.copyOf(furtherContexts));
    }

    /** The prefixes that every TD and every query may use without declaring them. */
    public static Map<String, String> prefixes() {
        return StandardContext.PREFIXES;
    }

    /** The Thing's node and graph name: its id, or a stand-in if that would not survive being written as RDF. */
    public static Node name(String thingId) {
        boolean usable = Iris.isWellFormed(thingId) && !StandardContext.looksPrefixed(thingId);
        return NodeFactory.createURI(usable ? thingId : Iris.privateTo(thingId));
    }

    /** Converts a valid TD that has an id. Never throws, and never loads a context. */
    public Conversion convert(JsonNode td) {
        String id = td.path("id").asText();
        Node thing = name(id);
        TripleSet triples = new TripleSet();
        Resources resources = new Resources(id);
        Node registration = resources.blank();
        ContextBudget budget = new ContextBudget(cache);
        Context context = budget.withEmbedded(standard, td);
        TreeWalk walk = new TreeWalk(triples, resources, budget);

        triples.add(thing, RDF.Nodes.type, iri("td:Thing"));
        triples.add(thing, iri("discovery:hasRegistrationInformation"), registration);
        for (String name : List.of("title", "description")) {
            if (td.path(name).isTextual()) {
                triples.add(
                        thing, iri("dct:" + name), Literals.string(td.path(name).textValue(), ""));
            }
        }
        walk.describe(thing, without(td, List.of("@context", "id", "registration")), context);
        walk.describe(
                registration,
                without(td.path("registration"), REGISTRATION_TIMES),
                budget.within(context, standard.term("registration")));
        return new Conversion(thing, triples.toList(), registration);
    }

    private Node iri(String prefixed) {
        return NodeFactory.createURI(standard.expandReference(prefixed));
    }

    private static JsonNode without(JsonNode object, List<String> names) {
        ObjectNode rest = Json.object();
        object.properties().forEach(member -> rest.set(member.getKey(), member.getValue()));
        return rest.remove(names);
    }
}
