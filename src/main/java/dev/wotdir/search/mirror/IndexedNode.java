package dev.wotdir.search.mirror;

import org.apache.jena.graph.Node;

/** An IRI or a literal, stored once, with the list of graphs that use it. */
final class IndexedNode {
    final Node node;
    final int id;
    final Postings graphs = new Postings();

    /** Its estimated memory, including the node and its dictionary entry. */
    long bytes() {
        return node.isLiteral()
                ? 260
                        + textBytes(node.getLiteralLexicalForm())
                        + node.getLiteralLanguage().length()
                : 190 + textBytes(node.toString());
    }

    private static long textBytes(String text) {
        return (text.chars().allMatch(character -> character <= 0xFF) ? 1L : 2L) * text.length();
    }

    IndexedNode(Node node, int id) {
        this.node = node;
        this.id = id;
    }
}
