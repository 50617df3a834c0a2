package dev.wotdir.search.xpath;

import com.fasterxml.jackson.databind.JsonNode;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.value.BigDecimalValue;
import net.sf.saxon.value.BooleanValue;
import net.sf.saxon.value.DoubleValue;
import net.sf.saxon.value.EmptySequence;
import net.sf.saxon.value.IntegerValue;
import net.sf.saxon.value.NumericValue;
import net.sf.saxon.value.StringValue;

/** JSON as XPath's maps, arrays and atomic values. */
final class XPathValues {
    private static final int MAX_EXACT_DIGITS = 1000;

    private XPathValues() {}

    /** A JSON null is the empty sequence, as in {@code parse-json}. */
    static GroundedValue of(JsonBacked source) {
        JsonNode value = source.json();
        return switch (value.getNodeType()) {
            case OBJECT -> new JsonMap(source);
            case ARRAY -> new JsonArray(value.size(), index -> source.json().path(index));
            case STRING -> new StringValue(value.textValue());
            case NUMBER -> number(value);
            case BOOLEAN -> BooleanValue.get(value.booleanValue());
            default -> EmptySequence.getInstance();
        };
    }

    /** The type that the same literal has in XPath. */
    static NumericValue number(JsonNode number) {
        String literal = number.asText();
        if (literal.length() > MAX_EXACT_DIGITS || literal.contains("e") || literal.contains("E")) {
            return new DoubleValue(number.doubleValue());
        }
        return number.isIntegralNumber()
                ? IntegerValue.makeIntegerValue(number.bigIntegerValue())
                : new BigDecimalValue(number.decimalValue());
    }
}
