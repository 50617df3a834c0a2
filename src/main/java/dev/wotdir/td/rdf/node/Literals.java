package dev.wotdir.td.rdf.node;

import com.apicatalog.jsonld.lang.LanguageTag;
import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.apache.jena.datatypes.BaseDatatype;
import org.apache.jena.datatypes.RDFDatatype;
import org.apache.jena.datatypes.TypeMapper;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.langtag.LangTags;
import org.erdtman.jcs.JsonCanonicalizer;
import org.jspecify.annotations.Nullable;

/** Creates literals by JSON-LD's rules, limited to those that every RDF syntax can write. */
public final class Literals {
    public static final String NO_LANGUAGE = "gives no language tag, so the text is read without one";

    private static final String XSD = "http://www.w3.org/2001/XMLSchema#";
    private static final int MAX_TAG_LENGTH = 64;
    private static final int JSON_NESTING = 100;
    private static final double DOUBLE_THRESHOLD = 1e21;

    private static final String RDF_NAMESPACE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
    private static final String RDF_JSON = RDF_NAMESPACE + "JSON";

    /** RDF readers and writers parse values of these datatypes, or require a language, and fail on invalid ones. */
    private static final List<String> STRUCTURED_DATATYPES = List.of(
            RDF_NAMESPACE + "XMLLiteral",
            RDF_NAMESPACE + "langString",
            RDF_NAMESPACE + "dirLangString",
            RDF_JSON,
            "http://w3id.org/awslabs/neptune/SPARQL-CDTs/");

    private Literals() {}

    public static String language(JsonNode tag) {
        return tag.isTextual() ? language(tag.textValue()) : "";
    }

    /** The tag, or empty if it is malformed. */
    public static String language(String tag) {
        boolean wellFormed = !tag.isEmpty()
                && tag.length() <= MAX_TAG_LENGTH
                && LanguageTag.isWellFormed(tag)
                && LangTags.basicCheck(tag)
                && LangTags.check(tag);
        return wellFormed ? tag : "";
    }

    /** The language is well-formed or empty. */
    public static Node string(String text, String language) {
        return language.isEmpty()
                ? NodeFactory.createLiteralString(writable(text))
                : NodeFactory.createLiteralLang(writable(text), language);
    }

    /** An {@code rdf:JSON} literal in canonical form, or null if a number is beyond the range of a double. */
    public static @Nullable Node json(JsonNode value) {
        try {
            String inArray = new JsonCanonicalizer("[" + Json.text(value) + "]").getEncodedString();
            return NodeFactory.createLiteralDT(
                    writable(inArray.substring(1, inArray.length() - 1)), new BaseDatatype(RDF_JSON));
        } catch (IOException outOfRange) {
            return null;
        }
    }

    /** A string, number or boolean. */
    public static Node of(JsonNode scalar, @Nullable RDFDatatype datatype, String language) {
        if (scalar.isNumber()) {
            return number(scalar, datatype);
        }
        if (datatype != null) {
            return NodeFactory.createLiteralDT(writable(scalar.asText()), datatype);
        }
        return scalar.isBoolean()
                ? NodeFactory.createLiteralDT(scalar.asText(), XSDDatatype.XSDboolean)
                : string(scalar.asText(), language);
    }

    /** Null if the IRI is not usable as this value's datatype. Jena's own lookup would keep every unknown IRI. */
    public static @Nullable RDFDatatype datatype(String iri, JsonNode scalar) {
        RDFDatatype known = iri.startsWith(XSD) ? TypeMapper.getInstance().getTypeByName(iri) : null;
        if (known != null) {
            return known;
        }
        boolean usable = iri.equals(RDF_JSON)
                ? isJson(scalar.asText())
                : Iris.isWellFormed(iri) && STRUCTURED_DATATYPES.stream().noneMatch(iri::startsWith);
        return usable ? new BaseDatatype(iri) : null;
    }

    private static boolean isJson(String text) {
        try {
            return !Json.parse(text, JSON_NESTING).isMissingNode();
        } catch (Refusal malformed) {
            return false;
        }
    }

    private static Node number(JsonNode number, @Nullable RDFDatatype datatype) {
        double value = number.doubleValue();
        boolean floating = XSDDatatype.XSDdouble.equals(datatype) || XSDDatatype.XSDfloat.equals(datatype);
        if (floating || Math.abs(value) >= DOUBLE_THRESHOLD || value % 1 != 0) {
            return NodeFactory.createLiteralDT(
                    scientific(number.decimalValue()), datatype != null ? datatype : XSDDatatype.XSDdouble);
        }
        // Handle 0 apart: converting 1e-16383 to an integer would first compute that power of ten.
        String digits = value == 0 ? "0" : number.bigIntegerValue().toString();
        return NodeFactory.createLiteralDT(digits, datatype != null ? datatype : XSDDatatype.XSDinteger);
    }

    private static String scientific(BigDecimal exact) {
        BigDecimal value = exact.round(MathContext.DECIMAL64).stripTrailingZeros();
        String digits = value.unscaledValue().abs().toString();
        return (value.signum() < 0 ? "-" : "") + digits.charAt(0) + "."
                + (digits.length() > 1 ? digits.substring(1) : "0") + "E" + (digits.length() - 1L - value.scale());
    }

    /** Replaces the characters that XML 1.0 cannot carry, even as references. */
    private static String writable(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (!isXmlCharacter(text.charAt(i))) {
                int[] replaced = text.codePoints()
                        .map(c -> isXmlCharacter(c) ? c : 0xFFFD)
                        .toArray();
                return new String(replaced, 0, replaced.length);
            }
        }
        return text;
    }

    private static boolean isXmlCharacter(int c) {
        return c < ' ' ? c == '\t' || c == '\n' || c == '\r' : c < 0xD800 || (c > 0xDFFF && c < 0xFFFE) || c > 0xFFFF;
    }
}
