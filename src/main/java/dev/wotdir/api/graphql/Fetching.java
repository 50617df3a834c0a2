package dev.wotdir.api.graphql;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.Refusal;
import dev.wotdir.api.graphql.model.JsonText;
import dev.wotdir.search.Budget;
import dev.wotdir.search.Result;
import graphql.execution.instrumentation.Instrumentation;
import graphql.execution.instrumentation.InstrumentationState;
import graphql.execution.instrumentation.parameters.InstrumentationFieldFetchParameters;
import graphql.schema.DataFetcher;
import graphql.schema.DataFetchingEnvironment;
import graphql.schema.DataFetchingEnvironmentImpl;
import graphql.schema.GraphQLArgument;
import graphql.schema.GraphQLTypeUtil;
import io.smallrye.graphql.execution.context.SmallRyeContextManager;
import io.smallrye.graphql.execution.datafetcher.FieldDataFetcher;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Wraps every field's fetcher: it charges the budget, keeps JSON arguments whole, and goes on in the operation's turn. */
final class Fetching implements Instrumentation {

    /** For a plain getter, SmallRye's fetcher spends many times the call on a context that nothing reads. */
    private final Map<Class<?>, Map<String, Method>> getters = new ConcurrentHashMap<>();

    @Override
    public DataFetcher<?> instrumentDataFetcher(
            DataFetcher<?> fetcher, InstrumentationFieldFetchParameters parameters, InstrumentationState state) {
        return environment -> {
            Operation operation = Operation.of(environment);
            operation.chargeField();
            if (fetcher instanceof FieldDataFetcher) {
                return call(
                        Objects.requireNonNull(environment.getSource()),
                        environment.getField().getName());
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

    private Object call(Object source, String field) throws ReflectiveOperationException {
        Method getter = Objects.requireNonNull(
                getters.computeIfAbsent(source.getClass(), Fetching::gettersOf).get(field));
        try {
            return getter.invoke(source);
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }

    /** By field name: {@code getUnit} of a class and {@code unit} of a record alike. */
    private static Map<String, Method> gettersOf(Class<?> type) {
        Pattern prefix = Pattern.compile("^get(\\p{Upper})");
        return Stream.of(type.getMethods())
                .filter(method -> method.getParameterCount() == 0)
                .collect(Collectors.toMap(
                        method -> prefix.matcher(method.getName())
                                .replaceFirst(found -> found.group(1).toLowerCase(Locale.ROOT)),
                        method -> method));
    }

    /** SmallRye would copy a JSON argument through a hash map. A type that it does not know, it passes on. */
    private static DataFetchingEnvironment withJsonAsText(DataFetchingEnvironment environment, Budget budget) {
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

    private static byte[] textOf(Object value, Budget budget) {
        if (value instanceof String || value instanceof TextNode) {
            return (value instanceof TextNode text ? text.textValue() : value.toString()).getBytes(UTF_8);
        }
        Result out = new Result(budget, Integer.MAX_VALUE);
        JsonValues.write(value, out);
        return out.bytes();
    }
}
