package dev.wotdir.search.mirror;

import org.apache.jena.graph.Node;

/** An IRI or a literal, held once, with the graphs that use it. */
final class Term {
    final Node node;

    /** Orders the terms of a graph, so that it can find one by binary search. */
    final long serial;

    final Postings graphs = new Postings();

    Term(Node node, long serial) {
        this.node = node;
        this.serial = serial;
    }
}
