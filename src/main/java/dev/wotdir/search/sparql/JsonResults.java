package dev.wotdir.search.sparql;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.RowSet;

/** Writes the rows of a SELECT as SPARQL's JSON. See docs/architecture.md for why Jena's writer is not used. */
final class JsonResults {
    private static final JsonFactory FACTORY =
            JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

    private final JsonGenerator json;
    private final Map<Node, String> blankLabels = new HashMap<>();

    private JsonResults(JsonGenerator json) {
        this.json = json;
    }

    static void write(RowSet rows, OutputStream out) {
        try {
            JsonGenerator json = FACTORY.createGenerator(out);
            new JsonResults(json).writeAll(rows);
            json.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void writeAll(RowSet rows) throws IOException {
        json.writeStartObject();
        json.writeObjectFieldStart("head");
        json.writeArrayFieldStart("vars");
        for (Var variable : rows.getResultVars()) {
            json.writeString(variable.getVarName());
        }
        json.writeEndArray();
        json.writeEndObject();
        json.writeObjectFieldStart("results");
        json.writeArrayFieldStart("bindings");
        while (rows.hasNext()) {
            Binding row = rows.next();
            json.writeStartObject();
            for (Var variable : rows.getResultVars()) {
                Node value = row.get(variable);
                if (value != null) {
                    json.writeObjectFieldStart(variable.getVarName());
                    writeMembers(value);
                    json.writeEndObject();
                }
            }
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
        json.writeEndObject();
    }

    private void writeMembers(Node node) throws IOException {
        if (node.isURI()) {
            json.writeStringField("type", "uri");
            json.writeStringField("value", node.getURI());
        } else if (node.isBlank()) {
            json.writeStringField("type", "bnode");
            json.writeStringField("value", blankLabels.computeIfAbsent(node, first -> "b" + blankLabels.size()));
        } else if (node.isLiteral()) {
            json.writeStringField("type", "literal");
            writeKindOfLiteral(node);
            json.writeStringField("value", node.getLiteralLexicalForm());
        } else {
            writeTriple(node.getTriple());
        }
    }

    private void writeKindOfLiteral(Node literal) throws IOException {
        if (!literal.getLiteralLanguage().isEmpty()) {
            json.writeStringField("xml:lang", literal.getLiteralLanguage());
        } else if (!literal.getLiteralDatatypeURI().equals(XSDDatatype.XSDstring.getURI())) {
            json.writeStringField("datatype", literal.getLiteralDatatypeURI());
        }
        if (literal.getLiteralBaseDirection() != null) {
            json.writeStringField("its:dir", literal.getLiteralBaseDirection().direction());
        }
    }

    /** Like a direction, a triple term is of SPARQL 1.2 and can only come from a {@code SERVICE}. */
    private void writeTriple(Triple triple) throws IOException {
        json.writeStringField("type", "triple");
        json.writeObjectFieldStart("value");
        for (var part : List.of(
                Map.entry("subject", triple.getSubject()),
                Map.entry("predicate", triple.getPredicate()),
                Map.entry("object", triple.getObject()))) {
            json.writeObjectFieldStart(part.getKey());
            writeMembers(part.getValue());
            json.writeEndObject();
        }
        json.writeEndObject();
    }
}
