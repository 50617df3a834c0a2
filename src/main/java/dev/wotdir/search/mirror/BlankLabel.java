package dev.wotdir.search.mirror;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;

/** A blank node's label encodes its graph's revision and its number there, so it needs no dictionary entry. */
record BlankLabel(long revision, int number) {
    private static final Pattern FORM = Pattern.compile("(\\d{1,18})n(\\d{1,9})");

    static Optional<BlankLabel> of(Node blank) {
        Matcher label = FORM.matcher(blank.getBlankNodeLabel());
        return label.matches()
                ? Optional.of(new BlankLabel(Long.parseLong(label.group(1)), Integer.parseInt(label.group(2))))
                : Optional.empty();
    }

    Node node() {
        return NodeFactory.createBlankNode(revision + "n" + number);
    }
}
