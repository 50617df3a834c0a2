package dev.wotdir.td.rdf;

import dev.wotdir.td.rdf.node.TripleSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;

/**
 * Links a Thing, a form or a combo scheme to each security definition that it names. W3C's context leaves the names as
 * strings or relative IRIs, which match nothing.
 */
final class SecurityLinks {
    private static final String USES = "urn:wotdir:usesSecurityScheme";

    private static final String TD = "https://www.w3.org/2019/wot/td#";
    private static final String SECURITY = "https://www.w3.org/2019/wot/security#";

    private SecurityLinks() {}

    /** {@code key} returns the node that a name becomes when it is a key of {@code securityDefinitions}. */
    static void add(TripleSet triples, Function<String, Node> key) {
        Map<Node, Node> definitions = new HashMap<>();
        List<Triple> uses = new ArrayList<>();
        for (Triple triple : triples.toList()) {
            switch (triple.getPredicate().getURI()) {
                case TD + "hasInstanceConfiguration" -> definitions.put(triple.getObject(), triple.getSubject());
                case TD + "hasSecurityConfiguration", SECURITY + "oneOf", SECURITY + "allOf" -> uses.add(triple);
                default -> {}
            }
        }
        for (Triple use : uses) {
            Node name = use.getObject();
            Node definition = definitions.get(name.isLiteral() ? key.apply(name.getLiteralLexicalForm()) : name);
            if (definition != null) {
                triples.add(use.getSubject(), NodeFactory.createURI(USES), definition);
            }
        }
    }
}
