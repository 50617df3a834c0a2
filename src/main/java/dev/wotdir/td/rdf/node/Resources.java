package dev.wotdir.td.rdf.node;

import java.util.HashMap;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.jspecify.annotations.Nullable;

/** Makes the IRIs and blank nodes of one Thing. */
public final class Resources {
    private final String base;
    private final Map<String, Node> labelled = new HashMap<>();
    private int blanks;

    public Resources(String thingId) {
        base = Iris.privateTo(thingId) + "#";
    }

    public Node blank() {
        return NodeFactory.createBlankNode(Integer.toString(blanks++));
    }

    /** The node for an expanded reference, or null if it is not a valid IRI. */
    @Nullable
    public Node exact(String reference) {
        if (Iris.isBlank(reference)) {
            return labelled.computeIfAbsent(reference, label -> blank());
        }
        String iri = absolute(reference);
        return !Iris.isKeyword(reference) && Iris.isWellFormed(iri) ? NodeFactory.createURI(iri) : null;
    }

    /** Like {@link #exact}, but repairs the IRI. For positions where a literal cannot be used instead. */
    @Nullable
    public Node repaired(String reference) {
        return Iris.isBlank(reference) || Iris.isKeyword(reference)
                ? exact(reference)
                : Iris.repaired(absolute(reference));
    }

    /** Appends instead of resolving, since {@code /x} and {@code ../x} would escape from the Thing's base. */
    private String absolute(String reference) {
        return Iris.hasScheme(reference) ? reference : base + reference.replace("#", "%23");
    }
}
