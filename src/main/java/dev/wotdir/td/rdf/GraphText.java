package dev.wotdir.td.rdf;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.RDFFormat;
import org.apache.jena.riot.RDFWriter;
import org.apache.jena.riot.RIOT;
import org.apache.jena.sparql.graph.GraphFactory;
import org.apache.jena.vocabulary.RDF;

/** Writes RDF graphs as Turtle, N-Triples or JSON-LD. */
public final class GraphText {
    public static final String TURTLE = "text/turtle";
    public static final String N_TRIPLES = "application/n-triples";

    private GraphText() {}

    /** One Thing's triples, laid out for reading. */
    public static byte[] turtle(List<Triple> triples) {
        Graph graph = GraphFactory.createDefaultGraph();
        triples.forEach(graph::add);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        write(graph, RDFFormat.TURTLE_PRETTY, out);
        return out.toByteArray();
    }

    /** All these formats are streamed, so that a deadline can stop them. Jena's JSON-LD writer is not, hence ours. */
    public static void write(Graph graph, String mediaType, OutputStream out) {
        switch (mediaType) {
            case TURTLE -> write(graph, RDFFormat.TURTLE_BLOCKS, out);
            case N_TRIPLES -> write(graph, RDFFormat.NTRIPLES, out);
            default -> writeJsonLd(graph, new PrintStream(out, false, UTF_8));
        }
    }

    private static void write(Graph graph, RDFFormat format, OutputStream out) {
        graph.getPrefixMapping().setNsPrefixes(RdfConverter.prefixes());
        RDFWriter.source(graph)
                .format(format)
                .set(RIOT.symTurtleDirectiveStyle, "at")
                .output(out);
    }

    /** The flattened and expanded form, which needs no context. */
    private static void writeJsonLd(Graph graph, PrintStream out) {
        out.print("{\"@graph\":[");
        Set<Node> written = new HashSet<>();
        graph.stream().map(Triple::getSubject).filter(written::add).forEachOrdered(subject -> {
            ObjectNode node = Json.object().put("@id", id(subject));
            graph.stream(subject, Node.ANY, Node.ANY).forEach(triple -> {
                if (triple.getPredicate().equals(RDF.Nodes.type)
                        && !triple.getObject().isLiteral()) {
                    node.withArrayProperty("@type").add(id(triple.getObject()));
                } else {
                    node.withArrayProperty(triple.getPredicate().getURI()).add(value(triple.getObject()));
                }
            });
            out.print((written.size() > 1 ? "," : "") + Json.text(node));
        });
        out.print("]}");
    }

    private static ObjectNode value(Node node) {
        if (!node.isLiteral()) {
            return Json.object().put("@id", id(node));
        }
        ObjectNode value = Json.object().put("@value", node.getLiteralLexicalForm());
        if (!node.getLiteralLanguage().isEmpty()) {
            return value.put("@language", node.getLiteralLanguage());
        }
        return node.getLiteralDatatype().equals(XSDDatatype.XSDstring)
                ? value
                : value.put("@type", node.getLiteralDatatypeURI());
    }

    private static String id(Node node) {
        return node.isBlank() ? "_:b" + node.getBlankNodeLabel() : node.getURI();
    }
}
