package dev.wotdir.compatibility;

import static java.util.stream.Collectors.joining;

import dev.wotdir.json.Json;
import graphql.schema.GraphQLAppliedDirective;
import graphql.schema.GraphQLArgument;
import graphql.schema.GraphQLDirective;
import graphql.schema.GraphQLEnumType;
import graphql.schema.GraphQLFieldDefinition;
import graphql.schema.GraphQLNamedSchemaElement;
import graphql.schema.GraphQLObjectType;
import graphql.schema.GraphQLSchema;
import graphql.schema.GraphQLType;
import graphql.schema.GraphQLTypeUtil;
import graphql.schema.diff.SchemaDiff;
import graphql.schema.diff.SchemaDiffSet;
import graphql.schema.diff.reporting.CapturingReporter;
import graphql.schema.idl.SchemaParser;
import graphql.schema.idl.UnExecutableSchemaGenerator;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A server's GraphQL schema, and queries for {@link StoredData} that are made from it. */
record GraphQlApi(String text) {
    /** These change with time or wording. The REST reads check that they are there. */
    private static final Set<String> NOT_SELECTED = Set.of("lastSuccess", "lastError");

    static GraphQlApi of(Client server) {
        return new GraphQlApi(server.get("/graphql/schema.graphql").body());
    }

    /** What a program that was written against this schema could miss in the later one. */
    List<String> breaksIn(GraphQlApi later) {
        CapturingReporter found = new CapturingReporter();
        new SchemaDiff().diffSchema(SchemaDiffSet.diffSetFromSdl(text, later.text), found);
        // SchemaDiff lets a field go once it is deprecated, and looks only at types that an operation reaches.
        Set<String> laterNames = new HashSet<>(later.names().toList());
        return Stream.concat(
                        found.getBreakages().stream()
                                .map(event ->
                                        event.getTypeName() + "." + event.getFieldName() + ": " + event.getReasonMsg()),
                        names().filter(name -> !laterNames.contains(name)).map(name -> name + " is gone"))
                .toList();
    }

    private Stream<String> names() {
        return schema().getAllTypesAsList().stream()
                .filter(type -> !type.getName().startsWith("__"))
                .flatMap(type -> namesIn(type.getName(), type));
    }

    private static Stream<String> namesIn(String name, GraphQLNamedSchemaElement element) {
        return Stream.concat(
                Stream.of(name),
                element.getChildren().stream()
                        .filter(child -> !(child instanceof GraphQLType
                                || child instanceof GraphQLDirective
                                || child instanceof GraphQLAppliedDirective))
                        .map(GraphQLNamedSchemaElement.class::cast)
                        .flatMap(child -> namesIn(name + "." + child.getName(), child)));
    }

    /** Every field that needs no argument, the searches, and in each order the page after each of the server's cursors. */
    List<Request> reads(StoredData data, Client server) {
        GraphQLSchema schema = schema();
        List<Request> reads = new ArrayList<>();
        selections(schema.getQueryType(), Set.of()).forEach(field -> reads.add(query("{ " + field + " }")));
        reads.add(Request.get("/graphql").withQuery("query", """
                { thing(id: "%s") { title(language: "de") member(pointer: "/geo") links { thing { id } } }
                  model(name: "%s") { tm(resolve: true) things { nodes { id } } }
                  facets(filter: {protocol: "coap"}) { types { value count } }
                  jsonPath(query: "$[*].odd") xPath(query: "*/title")
                  sparql(query: "SELECT ?t { ?t a td:Thing } ORDER BY ?t") }
                """.formatted(data.id("hall"), data.model("pair"))));
        for (String field : values(schema, "ThingOrderField")) {
            for (String direction : values(schema, "OrderDirection")) {
                String order = "orderBy: {field: %s, direction: %s}".formatted(field, direction);
                server.send(query("{ things(%s, first: 100) { edges { cursor } } }".formatted(order)))
                        .json()
                        .findValuesAsText("cursor")
                        .forEach(cursor -> reads.add(query(
                                "{ things(%s, first: 2, after: \"%s\") { nodes { id } } }".formatted(order, cursor))));
            }
        }
        return reads;
    }

    static Request query(String query) {
        return Request.of("POST", "/graphql")
                .withBody("application/json", Json.text(Json.object().put("query", query)));
    }

    /** Each field with all below it, down to where a type would repeat. Things are selected once, as {@code nodes}. */
    private static Stream<String> selections(GraphQLObjectType type, Set<String> above) {
        return type.getFields().stream()
                .filter(field -> !NOT_SELECTED.contains(field.getName()))
                .filter(field -> field.getArguments().stream().noneMatch(GraphQlApi::isRequired))
                .flatMap(field -> selection(field, above));
    }

    private static Stream<String> selection(GraphQLFieldDefinition field, Set<String> above) {
        if (!(GraphQLTypeUtil.unwrapAll(field.getType()) instanceof GraphQLObjectType type)) {
            return Stream.of(field.getName());
        }
        boolean repeatsThings = above.contains("ThingEdge")
                || (above.contains("Model") && field.getName().equals("things"));
        if (above.contains(type.getName()) || repeatsThings) {
            return Stream.empty();
        }
        Set<String> path = new HashSet<>(above);
        path.add(type.getName());
        return Stream.of(selections(type, path).collect(joining(" ", field.getName() + " { ", " }")));
    }

    private static boolean isRequired(GraphQLArgument argument) {
        return GraphQLTypeUtil.isNonNull(argument.getType());
    }

    private static List<String> values(GraphQLSchema schema, String enumType) {
        return schema.<GraphQLEnumType>getTypeAs(enumType).getValues().stream()
                .map(value -> value.getName())
                .toList();
    }

    private GraphQLSchema schema() {
        return UnExecutableSchemaGenerator.makeUnExecutableSchema(new SchemaParser().parse(text));
    }
}
