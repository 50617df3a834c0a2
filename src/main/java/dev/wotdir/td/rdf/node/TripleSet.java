package dev.wotdir.td.rdf.node;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;

/** Collects triples in order, each once. */
public final class TripleSet {
    /** Comparable, so that strings crafted to have equal hash codes cannot make the set quadratic. */
    private record Entry(Triple triple) implements Comparable<Entry> {
        @Override
        public int compareTo(Entry other) {
            int order = compare(triple.getObject(), other.triple.getObject());
            if (order == 0) {
                order = compare(triple.getPredicate(), other.triple.getPredicate());
            }
            return order != 0 ? order : compare(triple.getSubject(), other.triple.getSubject());
        }

        private static int compare(Node left, Node right) {
            if (left.equals(right)) {
                return 0;
            }
            int order = text(left).compareTo(text(right));
            return order != 0 ? order : qualifier(left).compareTo(qualifier(right));
        }

        private static String text(Node node) {
            return node.isLiteral()
                    ? node.getLiteralLexicalForm()
                    : node.isURI() ? node.getURI() : node.getBlankNodeLabel();
        }

        private static String qualifier(Node node) {
            return node.isLiteral() ? node.getLiteralLanguage() + node.getLiteralDatatypeURI() : "";
        }
    }

    private final Set<Entry> seen = new HashSet<>(256);
    private final List<Triple> triples = new ArrayList<>(128);

    public void add(Node subject, Node predicate, Node object) {
        Triple triple = Triple.create(subject, predicate, object);
        if (seen.add(new Entry(triple))) {
            triples.add(triple);
        }
    }

    public List<Triple> toList() {
        return List.copyOf(triples);
    }
}
