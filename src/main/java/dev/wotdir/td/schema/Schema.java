package dev.wotdir.td.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.Error;
import com.networknt.schema.ExecutionContext;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.dialect.Dialect;
import com.networknt.schema.dialect.Dialects;
import com.networknt.schema.path.NodePath;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One of the project's JSON Schemas, which reports mistakes in plain words. The schemas branch with {@code if} rather
 * than {@code oneOf}, so that a mistake fails one keyword; a {@code description} beside that keyword is its message.
 */
@SuppressWarnings("AvoidCommonTypeNames")
public final class Schema {
    private final JsonNode source;
    private final com.networknt.schema.Schema compiled;

    Schema(JsonNode source) {
        Dialect dialect =
                Dialect.builder(Dialects.getDraft7()).formats(Formats.all()).build();
        var config =
                SchemaRegistryConfig.builder().formatAssertionsEnabled(true).build();
        this.source = source;
        this.compiled = SchemaRegistry.withDialect(dialect, registry -> registry.schemaRegistryConfig(config))
                .getSchema(source);
        compiled.initializeValidators();
    }

    /** A schema that ships in the application. Schemas are read with plain numbers, which the validator expects. */
    public static Schema named(String name) {
        try {
            return new Schema(new ObjectMapper().readTree(Json.bytes(Json.resource("/schema/" + name + ".json"))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public List<Mistake> mistakesIn(JsonNode document) {
        List<Error> errors = new BoundedErrors();
        ExecutionContext context = compiled.createExecutionContext();
        context.setErrors(errors);
        try {
            compiled.validate(context, document);
        } catch (BoundedErrors.Full enough) {
            // Report the errors found so far.
        }
        // A value of the wrong type may also fail its enum. Report only one mistake for each path.
        Map<List<Object>, Mistake> byPath = new LinkedHashMap<>();
        for (Error error : errors) {
            List<Object> path = pathOf(error.getInstanceLocation());
            List<Object> subject = new ArrayList<>(path);
            if (error.getKeyword().equals("required")) {
                subject.add(error.getProperty());
            }
            byPath.putIfAbsent(subject, Mistake.at(path, describe(error)));
        }
        return List.copyOf(byPath.values());
    }

    private String describe(Error error) {
        String keyword = error.getKeyword();
        if (keyword.equals("required")) {
            return "lacks the required member '" + error.getProperty() + "'";
        }
        JsonNode rule =
                source.at(error.getSchemaLocation().getFragment().getParent().toString());
        String found = ", not " + show(error.getInstanceNode());
        if (rule.has("description")) {
            return rule.path("description").asText().replace(", not …", found);
        }
        if (rule.has("enum")) {
            return "must be one of " + String.join(", ", Json.strings(rule.path("enum"))) + found;
        }
        JsonNode value = rule.path(keyword);
        return switch (keyword) {
            case "type" ->
                "must be "
                        + Json.strings(value).stream().map(Schema::withArticle).collect(Collectors.joining(" or "))
                        + found;
            case "minimum" -> "must be at least " + value + found;
            case "exclusiveMinimum" -> "must be greater than " + value + found;
            case "minItems", "minProperties" ->
                value.asInt() == 1 ? "must not be empty" : "must have at least " + value + " entries";
            case "uniqueItems" -> "must not hold the same value twice";
            default -> error.getMessage();
        };
    }

    private static String withArticle(String type) {
        return ("aeiou".indexOf(type.charAt(0)) >= 0 ? "an " : "a ") + type;
    }

    private static String show(JsonNode value) {
        if (value.isContainerNode()) {
            return value.isArray() ? "an array" : "an object";
        }
        String quoted = Refusal.quote(value.asText());
        return value.isTextual() ? quoted : quoted.substring(1, quoted.length() - 1);
    }

    private static List<Object> pathOf(NodePath location) {
        return IntStream.range(0, location.getNameCount())
                .mapToObj(location::getElement)
                .toList();
    }

    /** Stops a validation that would otherwise collect an error for each of a million items. */
    private static final class BoundedErrors extends ArrayList<Error> {
        static final class Full extends RuntimeException {
            Full() {
                super(null, null, false, false);
            }
        }

        @Override
        public boolean add(Error error) {
            if (size() >= Mistake.MAX_REPORTED) {
                throw new Full();
            }
            return super.add(error);
        }
    }
}
