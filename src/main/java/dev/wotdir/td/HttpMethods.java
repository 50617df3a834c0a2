package dev.wotdir.td;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.uri.References;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The default values of {@code htv:methodName}, by TD 1.1, section 8.3.1. Both methods change the TD that they get. */
public final class HttpMethods {
    private static final String TERM = "htv:methodName";

    private HttpMethods() {}

    /**
     * Names the method in each HTTP form that has a default one. A form with several operations may not name a method,
     * so it becomes one form for each.
     *
     * @param td has every {@code op} filled in
     */
    public static ObjectNode fill(ObjectNode td) {
        boolean httpBase = isHttp(td.path("base")).orElse(false);
        for (Part owner : Part.all(td)) {
            if (owner.kind() != Part.Kind.DATA_SCHEMA && owner.json().get("forms") instanceof ArrayNode forms) {
                List<JsonNode> filled = forms.valueStream()
                        .flatMap(form -> filled(form, httpBase))
                        .toList();
                forms.removeAll().addAll(filled);
            }
        }
        return td;
    }

    private static Stream<JsonNode> filled(JsonNode form, boolean httpBase) {
        List<String> operations =
                Json.strings(form.path("op")).stream().distinct().toList();
        if (form.has(TERM)
                || !isHttp(form.path("href")).orElse(httpBase)
                || operations.stream().allMatch(op -> of(op).isEmpty())) {
            return Stream.of(form);
        }
        return operations.stream().map(op -> {
            ObjectNode single = Json.object().setAll((ObjectNode) form);
            of(op).ifPresent(method -> single.put(TERM, method));
            return operations.size() == 1 ? single : single.put("op", op);
        });
    }

    /** Removes the method from each form that has one operation, if it is the default for that. */
    public static ObjectNode strip(ObjectNode td) {
        boolean httpBase = isHttp(td.path("base")).orElse(false);
        for (Part part : Part.all(td)) {
            ObjectNode form = part.json();
            if (part.kind() == Part.Kind.FORM && isHttp(form.path("href")).orElse(httpBase)) {
                List<String> operations = Defaults.operations(part);
                if (operations.size() == 1
                        && of(operations.get(0))
                                .filter(form.path(TERM).asText()::equals)
                                .isPresent()) {
                    form.remove(TERM);
                }
            }
        }
        return td;
    }

    /** Empty for a relative reference. */
    private static Optional<Boolean> isHttp(JsonNode reference) {
        return References.scheme(reference.asText()).map(scheme -> scheme.equals("http") || scheme.equals("https"));
    }

    public static Optional<String> of(String operation) {
        return switch (operation) {
            case "readproperty", "readallproperties", "readmultipleproperties" -> Optional.of("GET");
            case "writeproperty", "writeallproperties", "writemultipleproperties" -> Optional.of("PUT");
            case "invokeaction" -> Optional.of("POST");
            default -> Optional.empty();
        };
    }
}
