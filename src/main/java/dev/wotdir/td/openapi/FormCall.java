package dev.wotdir.td.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.td.Defaults;
import dev.wotdir.td.HttpMethods;
import dev.wotdir.td.Part;
import dev.wotdir.uri.References;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One WoT operation of a form, as an HTTP request.
 *
 * @param method in lower case
 */
record FormCall(JsonNode td, Part form, String op, String method, FormTarget target) {
    private static final Set<String> METHODS =
            Set.of("get", "put", "post", "delete", "options", "head", "patch", "trace");

    static Stream<FormCall> allOf(JsonNode td, Part form) {
        String href = References.inThing(td, form.json().path("href").asText());
        boolean isHttp = References.scheme(href)
                .map(scheme -> scheme.equals("http") || scheme.equals("https"))
                .orElseGet(() -> form.json().has("htv:methodName"));
        if (!isHttp) {
            return Stream.empty();
        }
        FormTarget target = FormTarget.of(href);
        return opsByMethod(form).entrySet().stream()
                .map(entry -> new FormCall(td, form, entry.getValue(), entry.getKey(), target));
    }

    /** A form with an explicit {@code htv:methodName} yields only the one operation that best fits that method. */
    private static Map<String, String> opsByMethod(Part form) {
        List<String> ops = Defaults.operations(form);
        String subprotocol = form.json().path("subprotocol").asText();
        Map<String, String> byMethod = new LinkedHashMap<>();
        ops.forEach(op -> defaultMethod(op, subprotocol).ifPresent(method -> byMethod.putIfAbsent(method, op)));
        if (ops.isEmpty() || !form.json().has("htv:methodName")) {
            return byMethod;
        }
        String named = form.json().path("htv:methodName").asText().toLowerCase(Locale.ROOT);
        String fallback = named.equals("get") ? ops.get(0) : byMethod.getOrDefault("put", ops.get(0));
        return METHODS.contains(named) ? Map.of(named, byMethod.getOrDefault(named, fallback)) : Map.of();
    }

    /** Long polling and event streams end when the connection closes, so only a webhook is ended by a request. */
    private static Optional<String> defaultMethod(String op, String subprotocol) {
        boolean webhook = subprotocol.equals("webhook");
        return switch (op) {
            case "queryaction", "queryallactions" -> Optional.of("get");
            case "cancelaction" -> Optional.of("delete");
            case "observeproperty", "observeallproperties", "subscribeevent", "subscribeallevents" ->
                Optional.of(webhook ? "post" : "get");
            default ->
                HttpMethods.of(op)
                        .map(method -> method.toLowerCase(Locale.ROOT))
                        .or(() -> Optional.of("delete").filter(any -> webhook));
        };
    }

    /** The affordance, or the Thing for a form at its top level. */
    Part owner() {
        return form.parent().orElseThrow();
    }

    /** Empty for a form of the Thing itself. */
    String affordanceName() {
        return owner().path().isEmpty() ? "" : owner().path().get(1).toString();
    }

    /** The data schema of a URI variable, or the missing node. */
    JsonNode variable(String name) {
        JsonNode own = owner().json().path("uriVariables").path(name);
        return own.isMissingNode() ? td.path("uriVariables").path(name) : own;
    }

    String contentType() {
        return Defaults.contentTypeOf(form.json());
    }
}
