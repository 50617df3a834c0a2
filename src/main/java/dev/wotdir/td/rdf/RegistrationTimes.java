package dev.wotdir.td.rdf;

import dev.wotdir.td.Registration;
import dev.wotdir.td.Timestamps;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;

/** A registration's times as RDF triples, as the discovery context defines them. */
public final class RegistrationTimes {
    private static final String DISCOVERY = "https://www.w3.org/2022/wot/discovery-ontology#";
    private static final String CREATED = DISCOVERY + "dateCreated";
    private static final String MODIFIED = DISCOVERY + "dateModified";
    private static final String EXPIRES = DISCOVERY + "expires";

    private RegistrationTimes() {}

    public static List<Triple> triples(Node subject, Registration registration) {
        List<Triple> triples = new ArrayList<>(3);
        triples.add(triple(subject, CREATED, registration.created()));
        triples.add(triple(subject, MODIFIED, registration.modified()));
        registration.expires().ifPresent(time -> triples.add(triple(subject, EXPIRES, time)));
        return triples;
    }

    public static boolean isPredicate(Node node) {
        return node.hasURI(MODIFIED) || node.hasURI(CREATED) || node.hasURI(EXPIRES);
    }

    public static boolean isTime(Node node) {
        return node.isLiteral() && node.getLiteralDatatypeURI().equals(XSDDatatype.XSDdateTime.getURI());
    }

    private static Triple triple(Node subject, String predicate, Instant time) {
        Node literal = NodeFactory.createLiteralDT(Timestamps.format(time), XSDDatatype.XSDdateTime);
        return Triple.create(subject, NodeFactory.createURI(predicate), literal);
    }
}
