package dev.wotdir.api.graphql;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.newId;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.GraphQlSocket;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.RestClient;
import graphql.schema.GraphQLFieldDefinition;
import graphql.schema.GraphQLInputObjectType;
import graphql.schema.GraphQLObjectType;
import graphql.schema.GraphQLSchema;
import graphql.schema.GraphQLTypeUtil;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class SchemaTest {
    private final RestClient rest = new RestClient();
    private final GraphQlClient graphql = new GraphQlClient(rest);

    @Inject
    GraphQLSchema schema;

    @Test
    void theKeptSchemaIsTheServedOne() throws IOException {
        String served = rest.request().get("/graphql/schema.graphql").asString();
        Files.writeString(Path.of("target/schema.graphql"), served);

        assertThat(Path.of("graphql/schema.graphql"))
                .as("copy target/schema.graphql here")
                .hasContent(served);
    }

    @Test
    void everyFieldHasADescription() {
        assertThat(schema.getAllTypesAsList())
                .filteredOn(type -> !type.getName().startsWith("__"))
                .allSatisfy(type -> {
                    if (type instanceof GraphQLObjectType object) {
                        assertThat(object.getFields()).noneMatch(field -> field.getDescription() == null);
                    } else if (type instanceof GraphQLInputObjectType input) {
                        assertThat(input.getFields()).noneMatch(field -> field.getDescription() == null);
                    }
                });
    }

    /** Every field, with a type that contains itself followed once more. */
    private static String everyField(GraphQLObjectType type, List<String> above) {
        List<String> path =
                Stream.concat(above.stream(), Stream.of(type.getName())).toList();
        StringJoiner fields = new StringJoiner(" ", "{ ", " }");
        for (GraphQLFieldDefinition field : type.getFields()) {
            String call = field.getName() + (field.getName().equals("member") ? "(pointer: \"/title\")" : "");
            if (!(GraphQLTypeUtil.unwrapAll(field.getType()) instanceof GraphQLObjectType inner)) {
                fields.add(call);
            } else if (inner.getName().equals("Thing")) {
                fields.add(call + " { id }");
            } else if (inner.getName().equals("Model")) {
                fields.add(call + " { name }");
            } else if (Collections.frequency(path, inner.getName()) < 2) {
                fields.add(call + " " + everyField(inner, path));
            }
        }
        return fields.toString();
    }

    @Test
    void everyFieldOfEveryRealOrOddTdResolves() {
        String query = "query($type: String) { things(first: 10, filter: {type: $type}) { nodes "
                + everyField(schema.getObjectType("Thing"), List.of()) + " } }";
        ObjectNode odd = aLamp("""
                '@context': 'https://www.w3.org/2019/wot/td/v1', 'profile': 7, 'uriVariables': {'a': 1}, 'schemaDefinitions': [],
                'links': [{'href': '', 'sizes': 1, 'hreflang': {}}], 'version': {'instance': '1', 'model': 2},
                'properties': {'p': {'enum': [1, 'a', null, {}], 'maximum': 18446744073709551615, 'pattern': 1, 'properties': 'x',
                                     'minLength': 'long', 'forms': [{'href': 'a', 'response': {}, 'additionalResponses': [1, {'success': 1}]}]}}""");
        List<ObjectNode> tds = Stream.concat(
                        Stream.of(odd),
                        Needs.corpus("td/valid").stream().map(file -> (ObjectNode) Needs.document(file)))
                .toList();
        for (int from = 0; from < tds.size(); from += 10) {
            String type = newId();
            List<String> ids = tds.stream()
                    .skip(from)
                    .limit(10)
                    .map(td -> rest.register(td.put("id", newId()).put("@type", type)))
                    .toList();

            assertThat(graphql.data(query, Json.object().put("type", type)).at("/things/nodes"))
                    .hasSameSizeAs(ids);
            ids.forEach(rest::delete);
        }
    }

    @Test
    void everyExampleRuns() throws IOException {
        GraphQlSocket.runExamples(rest.url());
    }
}
