package dev.wotdir.td.sdf;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells whether a value can fit at most one of some data schemas. In doubt, it says no. */
final class Alternatives {
    private static final int MAX_COMPARED = 100;

    private Alternatives() {}

    static boolean areDisjoint(List<ObjectNode> schemas) {
        return schemas.size() <= MAX_COMPARED
                && IntStream.range(0, schemas.size())
                        .allMatch(i ->
                                schemas.subList(0, i).stream().allMatch(other -> areDisjoint(schemas.get(i), other)));
    }

    private static boolean areDisjoint(JsonNode one, JsonNode other) {
        if (one.has("const") && other.has("const")) {
            return !one.path("const").equals(other.path("const"));
        }
        return (!type(one).isEmpty() && !type(other).isEmpty() && !type(one).equals(type(other)))
                || isBelow(one, other)
                || isBelow(other, one);
    }

    /** An integer counts as a number. */
    private static String type(JsonNode schema) {
        String ofConstant =
                schema.has("const") ? schema.path("const").getNodeType().name().toLowerCase(Locale.ROOT) : "";
        return schema.path("type").asText(ofConstant).replace("integer", "number");
    }

    private static boolean isBelow(JsonNode low, JsonNode high) {
        return isLess(low.path("maxItems"), high.path("minItems"), false)
                || isLess(low.path("maxLength"), high.path("minLength"), false)
                || Stream.of("const", "maximum", "exclusiveMaximum")
                        .anyMatch(upper -> Stream.of("const", "minimum", "exclusiveMinimum")
                                .anyMatch(lower -> isLess(
                                        low.path(upper), high.path(lower), (upper + lower).contains("exclusive"))));
    }

    private static boolean isLess(JsonNode one, JsonNode other, boolean orEqual) {
        return one.isNumber()
                && other.isNumber()
                && one.decimalValue().compareTo(other.decimalValue()) < (orEqual ? 1 : 0);
    }
}
