package dev.wotdir.td.rdf;

import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;

/**
 * One TD as RDF.
 *
 * @param triples without duplicates; blank nodes are labelled "0", "1", ... afresh in each conversion
 * @param registration the blank node for the TD's {@code registration}, without its created, modified and expires
 */
public record Conversion(Node thing, List<Triple> triples, Node registration) {}
