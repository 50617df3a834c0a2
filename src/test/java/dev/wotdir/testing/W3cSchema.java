package dev.wotdir.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.ExecutionContext;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.dialect.Dialect;
import com.networknt.schema.dialect.Dialects;
import com.networknt.schema.format.Format;
import com.networknt.schema.format.IriFormat;
import com.networknt.schema.format.IriReferenceFormat;
import com.networknt.schema.format.UriFormat;
import dev.wotdir.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One of W3C's own schemas, with two exceptions: a URI may be an IRI, and an IRI reference a template. */
public final class W3cSchema {
    private static final ObjectMapper PLAIN = new ObjectMapper();

    private final ObjectNode source;
    private final Schema schema;

    public W3cSchema(String name) throws IOException {
        this(name, source -> {});
    }

    /** {@code change} gets the schema's text before it is used. */
    public W3cSchema(String name, Consumer<ObjectNode> change) throws IOException {
        Dialect dialect = Dialect.builder(Dialects.getDraft7())
                .format(new UriFormat() {
                    @Override
                    public String getName() {
                        return "uri";
                    }

                    @Override
                    protected boolean validate(URI uri) {
                        return super.validate(uri) || new IriFormat().matches(new ExecutionContext(), uri.toString());
                    }
                })
                .format(new Format() {
                    @Override
                    public String getName() {
                        return "iri-reference";
                    }

                    @Override
                    public boolean matches(ExecutionContext context, String value) {
                        return new IriReferenceFormat().matches(context, value.replaceAll("\\{[^{}]*}", "x"));
                    }
                })
                .build();
        var config =
                SchemaRegistryConfig.builder().formatAssertionsEnabled(true).build();
        source = (ObjectNode)
                PLAIN.readTree(Needs.shared("w3c/" + name + ".schema.json").toFile());
        source.remove("$schema "); // sic
        change.accept(source);
        schema = SchemaRegistry.withDialect(dialect, registry -> registry.schemaRegistryConfig(config))
                .getSchema(source);
    }

    public boolean accepts(JsonNode document) {
        try {
            return schema.validate(PLAIN.readTree(Json.bytes(document))).isEmpty();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Every member name that the schema has a rule for. */
    public Stream<String> names() {
        return objects(source)
                .flatMap(node -> node.path("properties").propertyStream())
                .map(Map.Entry::getKey);
    }

    /** Every value that the schema singles out. */
    public Stream<JsonNode> constants() {
        return objects(source)
                .flatMap(node -> Stream.concat(node.path("enum").valueStream(), Stream.of(node.path("const"))))
                .filter(JsonNode::isTextual);
    }

    private static Stream<JsonNode> objects(JsonNode node) {
        return Stream.concat(Stream.of(node), node.valueStream().flatMap(W3cSchema::objects));
    }
}
