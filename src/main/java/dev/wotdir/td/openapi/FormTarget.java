package dev.wotdir.td.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.uri.UriTemplate;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A form's URI template, taken apart as OpenAPI needs it.
 *
 * @param origin is {@code /} for a relative reference
 * @param path has only simple expressions, of one variable each
 */
record FormTarget(String origin, String path, List<Query> query) {
    /** @param value is literal text or a simple expression */
    record Query(String name, String value, boolean optional) {}

    private static final Pattern PARTS =
            Pattern.compile("((?:[A-Za-z]++:)?+//[^/?#]*+)?+([^?#]*+)\\??+([^#]*+).*", Pattern.DOTALL);
    private static final Pattern VARIABLE = Pattern.compile("\\{([^{}]++)}");

    static FormTarget of(String template) {
        List<Query> query = new ArrayList<>();
        Matcher parts = PARTS.matcher(UriTemplate.replace(template, expression -> simplified(expression, query)));
        if (!parts.matches()) {
            throw new IllegalStateException("Every part of the pattern is optional");
        }
        for (String pair : parts.group(3).split("&", -1)) {
            String[] sides = pair.split("=", 2);
            if (!sides[0].isEmpty()) {
                query.add(new Query(decoded(sides[0]), sides.length == 2 ? decoded(sides[1]) : "", false));
            }
        }
        String path = parts.group(2);
        return new FormTarget(
                Objects.requireNonNullElse(parts.group(1), "/"), path.startsWith("/") ? path : "/" + path, query);
    }

    /** The variables of simple expressions, in their order and with repeats. */
    static List<String> variablesIn(String text) {
        return VARIABLE.matcher(text).results().map(match -> match.group(1)).toList();
    }

    /** The path without the names of its variables. */
    String shape() {
        return VARIABLE.matcher(path).replaceAll("{}");
    }

    /** OpenAPI demands a default for a server's variable; where the TD has none, it is the variable's name. */
    ObjectNode server(Function<String, JsonNode> schemaOfVariable) {
        ObjectNode server = Json.object().put("url", origin);
        for (String name : variablesIn(origin)) {
            String value = schemaOfVariable.apply(name).path("default").asText(name);
            server.withObjectProperty("variables").putObject(name).put("default", value);
        }
        return server;
    }

    private static String simplified(UriTemplate.Expression expression, List<Query> query) {
        String operator = expression.operator();
        Stream<String> names = expression.variables().stream();
        return switch (operator) {
            case "?", "&" -> {
                names.forEach(name -> query.add(new Query(name, "{" + name + "}", true)));
                yield "";
            }
            case "#" -> "";
            case "/", "." -> names.map(name -> operator + "{" + name + "}").collect(Collectors.joining());
            case ";" -> names.map(name -> ";" + name + "={" + name + "}").collect(Collectors.joining());
            default -> names.map(name -> "{" + name + "}").collect(Collectors.joining(","));
        };
    }

    /** Decoded here, because an OpenAPI client encodes parameters itself. */
    private static String decoded(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException strayPercentSign) {
            return text;
        }
    }
}
