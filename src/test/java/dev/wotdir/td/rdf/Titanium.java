package dev.wotdir.td.rdf;

import static dev.wotdir.testing.Samples.json;

import com.apicatalog.jsonld.JsonLd;
import com.apicatalog.jsonld.JsonLdError;
import com.apicatalog.jsonld.JsonLdOptions;
import com.apicatalog.jsonld.document.Document;
import com.apicatalog.jsonld.document.JsonDocument;
import com.apicatalog.jsonld.uri.UriResolver;
import com.apicatalog.jsonld.uri.UriValidationPolicy;
import com.apicatalog.rdf.api.RdfQuadConsumer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.Contexts;
import dev.wotdir.td.rdf.node.Iris;
import dev.wotdir.testing.Needs;
import java.io.StringReader;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.RDF;

/** The graph that Titanium makes with W3C's own context files, with the converter's documented changes applied. */
final class Titanium implements RdfQuadConsumer {
    private static final URI BASE = URI.create("http://base.invalid/a/b");
    private static final Pattern PRIVATE_NAME = Pattern.compile("urn:wotdir:[0-9a-f]{32}#(.*)");
    private static final Map<String, Document> FILES = new ConcurrentHashMap<>();

    private final Graph graph = GraphMemFactory.createDefaultGraphSameTerm();

    private Titanium() {}

    /** Empty if Titanium refuses the TD. An unknown remote context counts as an empty one. */
    static Optional<Graph> graph(JsonNode td) {
        ObjectNode complete = td.deepCopy();
        complete.putArray("@context")
                .addAll(Json.oneOrMany(td.path("@context")))
                .add(Contexts.DISCOVERY);
        complete.withObjectProperty("registration").remove(List.of("created", "modified", "expires"));
        JsonLdOptions options =
                new JsonLdOptions((url, unused) -> FILES.computeIfAbsent(url.toString(), Titanium::file));
        options.setBase(BASE);
        options.setUriValidation(UriValidationPolicy.SchemeOnly);
        Titanium result = new Titanium();
        try {
            JsonLd.toRdf(document(complete)).options(options).provide(result);
        } catch (JsonLdError refused) {
            return Optional.empty();
        }
        return Optional.of(withAdditions(result.graph, td));
    }

    /** The graph that any processor has made of a TD, with the triples that the converter adds to every Thing. */
    static Graph withAdditions(Graph graph, JsonNode td) {
        graph.stream().filter(Titanium::hasLostItsLanguage).toList().forEach(graph::delete);
        addThingTriples(graph, td);
        return graph;
    }

    /** The converter's graph, with its relative names resolved against Titanium's base instead. */
    static Graph rebased(Conversion conversion) {
        Graph graph = GraphMemFactory.createDefaultGraphSameTerm();
        conversion.triples().stream()
                .filter(t -> !hasLostItsLanguage(t) && !isSecurityLink(t))
                .forEach(t -> graph.add(rebased(t.getSubject()), t.getPredicate(), rebased(t.getObject())));
        return graph;
    }

    /** Addition: the links to security definitions, which have a test of their own. */
    private static boolean isSecurityLink(Triple triple) {
        return triple.getPredicate().getURI().equals("urn:wotdir:usesSecurityScheme");
    }

    /** Addition: a text whose language tag is malformed is kept without one. Both sides leave these out. */
    private static boolean hasLostItsLanguage(Triple triple) {
        return triple.getPredicate().getURI().endsWith("InLanguage")
                && triple.getObject().isLiteral()
                && triple.getObject().getLiteralLanguage().isEmpty();
    }

    private static Node rebased(Node node) {
        Matcher name = PRIVATE_NAME.matcher(node.isURI() ? node.getURI() : "");
        return name.matches()
                ? NodeFactory.createURI(UriResolver.resolve(BASE, name.group(1).replace("%23", "#")))
                : node;
    }

    /** Addition: the Thing's type, and its title and description in Dublin Core. */
    private static void addThingTriples(Graph graph, JsonNode td) {
        Node thing = NodeFactory.createURI(td.path("id").asText());
        graph.add(thing, RDF.Nodes.type, resource("td:Thing"));
        for (String name : List.of("title", "description")) {
            if (td.path(name).isTextual()) {
                graph.add(
                        thing,
                        resource("dct:" + name),
                        NodeFactory.createLiteralString(td.path(name).asText()));
            }
        }
    }

    @Override
    public RdfQuadConsumer quad(
            String subject,
            String predicate,
            String object,
            String datatype,
            String language,
            String direction,
            String name) {
        graph.add(resource(subject), resource(predicate), object(predicate, object, datatype, language));
        return this;
    }

    /** Addition: a value that cannot be an IRI is a literal. */
    private static Node object(String predicate, String object, String datatype, String language) {
        if (language != null) {
            return NodeFactory.createLiteralLang(object, language);
        }
        if (datatype != null) {
            return NodeFactory.createLiteralDT(object, NodeFactory.getType(declared(datatype)));
        }
        if (object.startsWith("_:") || predicate.equals(RDF.type.getURI()) || Iris.isWellFormed(object)) {
            return resource(object);
        }
        return NodeFactory.createLiteralString(object.replaceFirst("^https://www.w3.org/2019/wot/[a-z-]+#", ""));
    }

    /** Addition: a predicate or a type that cannot be an IRI is percent-encoded. */
    private static Node resource(String name) {
        return name.startsWith("_:")
                ? NodeFactory.createBlankNode(name)
                : Objects.requireNonNullElse(Iris.repaired(declared(name)), NodeFactory.createURI(name));
    }

    /** Addition: the predeclared prefixes hold everywhere. */
    private static String declared(String iri) {
        String[] parts = iri.split(":", 2);
        String namespace = RdfConverter.prefixes().get(parts[0]);
        return namespace == null ? iri : namespace + parts[1];
    }

    private static Document file(String url) {
        return document(
                switch (url) {
                    case Contexts.TD_1_0, Contexts.TD_1_1 -> Needs.document(Needs.shared("w3c/td-context.jsonld"));
                    case Contexts.DISCOVERY -> Needs.document(Needs.shared("w3c/discovery-context.jsonld"));
                    default -> json("{'@context': {}}");
                });
    }

    private static Document document(JsonNode content) {
        try {
            return JsonDocument.of(new StringReader(Json.text(content)));
        } catch (JsonLdError e) {
            throw new IllegalArgumentException(e);
        }
    }
}
