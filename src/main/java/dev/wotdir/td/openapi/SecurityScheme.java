package dev.wotdir.td.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Translates the definition of a security scheme, where OpenAPI has a counterpart. */
final class SecurityScheme {
    private static final Set<String> KEY_PLACES = Set.of("header", "query", "cookie");

    private SecurityScheme() {}

    static Optional<ObjectNode> of(JsonNode definition) {
        String scheme = definition.path("scheme").asText();
        return switch (scheme) {
            case "basic", "digest", "bearer" -> http(scheme, definition);
            case "apikey" -> key(definition.path("in").asText("query"), definition);
            case "oauth2" -> oauth2(definition);
            default -> Optional.empty();
        };
    }

    /** For a scheme without a counterpart. OpenAPI's only open type is {@code http}, which at least asks for a login. */
    static ObjectNode other(JsonNode definition) {
        ObjectNode scheme = Json.object()
                .put("type", "http")
                .put("scheme", "x-wot")
                .put("description", "OpenAPI cannot describe this scheme. Credentials are needed as the TD says.");
        return definition.isObject() ? scheme.set("x-wot-security", definition.deepCopy()) : scheme;
    }

    private static Optional<ObjectNode> http(String scheme, JsonNode definition) {
        String in = definition.path("in").asText("header");
        boolean standardHeader = in.equals("header")
                && definition.path("name").asText("Authorization").equalsIgnoreCase("Authorization");
        if (!standardHeader && !in.equals("auto")) {
            return key(in, definition);
        }
        ObjectNode http = Json.object().put("type", "http").put("scheme", scheme);
        return Optional.of(
                scheme.equals("bearer")
                        ? http.put("bearerFormat", definition.path("format").asText("jwt"))
                        : http);
    }

    private static Optional<ObjectNode> key(String in, JsonNode definition) {
        String name = definition.path("name").asText(in.equals("header") ? "Authorization" : "");
        return KEY_PLACES.contains(in) && !name.isEmpty()
                ? Optional.of(Json.object().put("type", "apiKey").put("in", in).put("name", name))
                : Optional.empty();
    }

    private static Optional<ObjectNode> oauth2(JsonNode definition) {
        return switch (definition.path("flow").asText()) {
            case "code" -> flow("authorizationCode", definition, List.of("authorization", "token"));
            case "client" -> flow("clientCredentials", definition, List.of("token"));
            case "implicit" -> flow("implicit", definition, List.of("authorization"));
            case "password" -> flow("password", definition, List.of("token"));
            default -> Optional.empty();
        };
    }

    private static Optional<ObjectNode> flow(String name, JsonNode definition, List<String> endpoints) {
        if (!endpoints.stream().allMatch(definition::has)) {
            return Optional.empty();
        }
        ObjectNode scheme = Json.object().put("type", "oauth2");
        ObjectNode flow = scheme.putObject("flows").putObject(name);
        Stream.concat(endpoints.stream(), Stream.of("refresh").filter(definition::has))
                .forEach(endpoint ->
                        flow.put(endpoint + "Url", definition.path(endpoint).asText()));
        ObjectNode scopes = flow.putObject("scopes");
        Json.strings(definition.path("scopes")).forEach(scope -> scopes.put(scope, scope));
        return Optional.of(scheme);
    }
}
