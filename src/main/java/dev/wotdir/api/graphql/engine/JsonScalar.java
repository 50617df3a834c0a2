package dev.wotdir.api.graphql.engine;

import graphql.GraphQLContext;
import graphql.execution.CoercedVariables;
import graphql.language.ArrayValue;
import graphql.language.BooleanValue;
import graphql.language.EnumValue;
import graphql.language.FloatValue;
import graphql.language.IntValue;
import graphql.language.ObjectValue;
import graphql.language.StringValue;
import graphql.language.Value;
import graphql.language.VariableReference;
import graphql.schema.Coercing;
import graphql.schema.GraphQLScalarType;
import graphql.schema.GraphQLSchema;
import graphql.schema.GraphQLSchemaElement;
import graphql.schema.GraphQLTypeVisitorStub;
import graphql.schema.SchemaTransformer;
import graphql.util.TraversalControl;
import graphql.util.TraverserContext;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code JSON} scalar. SmallRye's own fails on a literal array that contains null. */
final class JsonScalar implements Coercing<Object, Object> {
    static final String NAME = "JSON";

    private JsonScalar() {}

    static GraphQLSchema putInto(GraphQLSchema schema) {
        return SchemaTransformer.transformSchema(schema, new GraphQLTypeVisitorStub() {
            @Override
            public TraversalControl visitGraphQLScalarType(
                    GraphQLScalarType type, TraverserContext<GraphQLSchemaElement> context) {
                return type.getName().equals(NAME)
                        ? changeNode(context, type.transform(scalar -> scalar.coercing(new JsonScalar())))
                        : TraversalControl.CONTINUE;
            }
        });
    }

    @Override
    public Object serialize(Object value, GraphQLContext context, Locale locale) {
        return value;
    }

    @Override
    public Object parseValue(Object value, GraphQLContext context, Locale locale) {
        return value;
    }

    @Override
    public @Nullable Object parseLiteral(
            Value<?> literal, CoercedVariables variables, GraphQLContext context, Locale locale) {
        if (literal instanceof ObjectValue object) {
            Map<String, @Nullable Object> members = new LinkedHashMap<>();
            for (var field : object.getObjectFields()) {
                members.put(field.getName(), parseLiteral(field.getValue(), variables, context, locale));
            }
            return members;
        } else if (literal instanceof ArrayValue array) {
            return array.getValues().stream()
                    .map(item -> parseLiteral(item, variables, context, locale))
                    .toList();
        } else if (literal instanceof VariableReference variable) {
            return variables.get(variable.getName());
        } else if (literal instanceof StringValue text) {
            return text.getValue();
        } else if (literal instanceof IntValue number) {
            return number.getValue();
        } else if (literal instanceof FloatValue number) {
            return number.getValue();
        } else if (literal instanceof BooleanValue flag) {
            return flag.isValue();
        }
        return literal instanceof EnumValue name ? name.getName() : null;
    }
}
