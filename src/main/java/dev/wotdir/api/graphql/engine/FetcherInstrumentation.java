package dev.wotdir.api.graphql.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.Refusal;
import dev.wotdir.api.graphql.model.JsonText;
import dev.wotdir.search.QueryBudget;
import dev.wotdir.search.QueryResult;
import graphql.execution.instrumentation.Instrumentation;
import graphql.execution.instrumentation.InstrumentationState;
import graphql.execution.instrumentation.parameters.InstrumentationFieldFetchParameters;
import graphql.schema.DataFetcher;
import graphql.schema.DataFetchingEnvironment;
import graphql.schema.DataFetchingEnvironmentImpl;
import graphql.schema.GraphQLArgument;
import graphql.schema.GraphQLTypeUtil;
import io.smallrye.graphql.execution.context.SmallRyeContextManager;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;

/**
 * Wraps every field's fetcher to charge the budget, pass JSON arguments as text, and resume on the operation's
 * executor.
 */
final class FetcherInstrumentation implements Instrumentation {
    private final PlainFields plainFields = new PlainFields();

    @Override
    public DataFetcher<?> instrumentDataFetcher(
            DataFetcher<?> fetcher, InstrumentationFieldFetchParameters parameters, InstrumentationState state) {
        return environment -> {
            Operation operation = Operation.of(environment);
            operation.chargeField();
            Optional<Callable<Object>> plain = plainFields.find(fetcher, environment);
            if (plain.isPresent()) {
                return plain.get().call();
            }
            if (environment.getParentType() == environment.getGraphQLSchema().getMutationType()) {
                operation.forgetLinked();
            }
            try {
                Object value = fetcher.get(withJsonAsText(environment, operation.budget()));
                return value instanceof CompletionStage<?> later
                        ? later.whenCompleteAsync((result, failure) -> {}, operation)
                        : value;
            } finally {
                SmallRyeContextManager.clearCurrentSmallRyeContext();
            }
        };
    }

    /** SmallRye would copy a JSON argument into a hash map and lose its order, but it passes unknown types on. */
    private static DataFetchingEnvironment withJsonAsText(DataFetchingEnvironment environment, QueryBudget budget) {
        Map<String, Object> texts = new HashMap<>();
        for (GraphQLArgument argument : environment.getFieldDefinition().getArguments()) {
            Object value = environment.getArgument(argument.getName());
            if (value instanceof Map<?, ?> members
                    && members.values().stream()
                            .anyMatch(member -> member instanceof Double number && number.isInfinite())) {
                throw Refusal.invalid("A number in " + argument.getName() + " is too large.");
            }
            if (value != null
                    && GraphQLTypeUtil.unwrapAll(argument.getType()).getName().equals(JsonScalar.NAME)) {
                texts.put(argument.getName(), new JsonText(textOf(value, budget)));
            }
        }
        if (texts.isEmpty()) {
            return environment;
        }
        Map<String, Object> arguments = new HashMap<>(environment.getArguments());
        arguments.putAll(texts);
        return DataFetchingEnvironmentImpl.newDataFetchingEnvironment(environment)
                .arguments(arguments)
                .build();
    }

    private static byte[] textOf(Object value, QueryBudget budget) {
        if (value instanceof String || value instanceof TextNode) {
            String string = value instanceof TextNode text ? text.textValue() : value.toString();
            budget.hold(2L * string.length());
            return string.getBytes(UTF_8);
        }
        QueryResult out = new QueryResult(budget, Integer.MAX_VALUE);
        JsonValues.write(value, out);
        return out.bytes();
    }
}
