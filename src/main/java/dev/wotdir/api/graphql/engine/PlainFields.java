package dev.wotdir.api.graphql.engine;

import dev.wotdir.api.graphql.model.FieldsWithArguments;
import graphql.schema.DataFetcher;
import graphql.schema.DataFetchingEnvironment;
import graphql.schema.GraphQLArgument;
import graphql.schema.GraphQLTypeUtil;
import io.smallrye.graphql.execution.datafetcher.FieldDataFetcher;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Calls the getters of the model and the methods of {@link FieldsWithArguments} directly. SmallRye's fetcher builds a
 * context for each call, which costs more than these calls; docs/developing/architecture.md has the figure.
 */
final class PlainFields {
    private static final Pattern GET = Pattern.compile("^get(\\p{Upper})");

    private static final Set<String> STRING_TYPES = Set.of("java.lang.String", "java.util.Optional<java.lang.String>");

    private final FieldsWithArguments withArguments = new FieldsWithArguments();
    private final Map<Class<?>, Map<String, Method>> getters = new ConcurrentHashMap<>();
    private final Map<Class<?>, Map<String, Method>> resolvers = Stream.of(FieldsWithArguments.class.getMethods())
            .filter(PlainFields::takesSourceAndString)
            .collect(Collectors.groupingBy(
                    method -> method.getParameterTypes()[0], Collectors.toMap(Method::getName, method -> method)));

    /** A direct call for the field, if it is one of those. {@code fetcher} is SmallRye's fetcher for it. */
    Optional<Callable<Object>> find(DataFetcher<?> fetcher, DataFetchingEnvironment environment) {
        Object source = environment.getSource();
        if (source == null) {
            return Optional.empty();
        }
        String field = environment.getField().getName();
        if (fetcher instanceof FieldDataFetcher) {
            Method getter = Objects.requireNonNull(getters.computeIfAbsent(source.getClass(), PlainFields::gettersOf)
                    .get(field));
            return Optional.of(() -> call(getter, source));
        }
        return Optional.ofNullable(
                        resolvers.getOrDefault(source.getClass(), Map.of()).get(field))
                .map(resolver -> () -> call(resolver, withArguments, source, argument(environment)));
    }

    /** Any other method is left to SmallRye, which converts its arguments. */
    private static boolean takesSourceAndString(Method method) {
        return method.getParameterCount() == 2
                && STRING_TYPES.contains(method.getGenericParameterTypes()[1].getTypeName());
    }

    private static Object argument(DataFetchingEnvironment environment) {
        GraphQLArgument declared =
                environment.getFieldDefinition().getArguments().get(0);
        Optional<String> given = Optional.ofNullable(environment.getArgument(declared.getName()));
        return GraphQLTypeUtil.isNonNull(declared.getType()) ? given.orElseThrow() : given;
    }

    private static Object call(Method method, Object target, Object... arguments) throws IllegalAccessException {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }

    /** By field name: {@code getUnit} of a class and {@code unit} of a record alike. */
    private static Map<String, Method> gettersOf(Class<?> type) {
        return Stream.of(type.getMethods())
                .filter(method -> method.getParameterCount() == 0)
                .collect(Collectors.toMap(
                        method -> GET.matcher(method.getName())
                                .replaceFirst(found -> found.group(1).toLowerCase(Locale.ROOT)),
                        method -> method));
    }
}
