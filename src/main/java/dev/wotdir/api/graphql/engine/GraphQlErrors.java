package dev.wotdir.api.graphql.engine;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.wotdir.Refusal;
import dev.wotdir.api.Problem;
import graphql.GraphQLError;
import graphql.GraphqlErrorBuilder;
import graphql.execution.DataFetcherExceptionHandler;
import graphql.execution.DataFetcherExceptionHandlerParameters;
import graphql.execution.DataFetcherExceptionHandlerResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/** Gives every GraphQL error its {@code extensions.code}, and keeps internals out of it. */
public final class GraphQlErrors implements DataFetcherExceptionHandler {
    private static final Logger LOG = Logger.getLogger(GraphQlErrors.class);

    @Override
    public CompletableFuture<DataFetcherExceptionHandlerResult> handleException(
            DataFetcherExceptionHandlerParameters failed) {
        Map<String, Object> error = of(failed.getException());
        GraphQLError located = GraphqlErrorBuilder.newError()
                .message("%s", error.get("message"))
                .location(failed.getSourceLocation())
                .path(failed.getPath())
                .extensions(extensions(refusalIn(failed.getException())))
                .build();
        return CompletableFuture.completedFuture(
                DataFetcherExceptionHandlerResult.newResult(located).build());
    }

    /** The list of errors for an operation that failed as a whole. */
    public static JsonNode list(Throwable failure) {
        return new ObjectMapper()
                .valueToTree(failure instanceof InvalidOperation invalid ? invalid.errors() : List.of(of(failure)));
    }

    private static Map<String, Object> of(Throwable failure) {
        Optional<Refusal> refusal = refusalIn(failure);
        if (refusal.isEmpty()) {
            LOG.error("A GraphQL request failed.", failure);
        }
        String message = refusal.map(Refusal::getMessage).orElse(Problem.INTERNAL_ERROR);
        return Map.of("message", message, "extensions", extensions(refusal));
    }

    /** An error in the form that is sent. One without a code comes from graphql-java, and means a bad request. */
    static Map<String, Object> shown(GraphQLError error) {
        Map<String, Object> shown = new LinkedHashMap<>(error.toSpecification());
        Map<String, Object> extensions = error.getExtensions();
        boolean tooExpensive = String.valueOf(error.getErrorType()).contains("BadFaith");
        boolean coded = extensions != null && extensions.containsKey("code");
        shown.put("extensions", coded ? extensions : Map.of("code", tooExpensive ? "TOO_EXPENSIVE" : "INVALID"));
        return shown;
    }

    private static Optional<Refusal> refusalIn(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .filter(Refusal.class::isInstance)
                .map(Refusal.class::cast)
                .findFirst();
    }

    private static Map<String, Object> extensions(Optional<Refusal> refusal) {
        String code = refusal.map(GraphQlErrors::code).orElse("INTERNAL");
        List<Map<String, String>> mistakes = refusal.map(Refusal::mistakes).orElse(List.of()).stream()
                .map(mistake -> Map.of("field", mistake.field(), "description", mistake.description()))
                .toList();
        Map<String, Object> extensions = new LinkedHashMap<>(Map.of("code", code));
        refusal.ifPresent(known -> known.index().ifPresent(index -> extensions.put("index", index)));
        if (!mistakes.isEmpty()) {
            extensions.put("validationErrors", mistakes);
        }
        return extensions;
    }

    private static String code(Refusal refusal) {
        return switch (refusal.reason()) {
            case INVALID, UNSUPPORTED_MEDIA_TYPE, NOT_ACCEPTABLE, METHOD_NOT_ALLOWED -> "INVALID";
            case NOT_FOUND -> "NOT_FOUND";
            case CONFLICT, PRECONDITION_FAILED -> "CONFLICT";
            case UNAUTHENTICATED, INVALID_TOKEN -> "UNAUTHENTICATED";
            case INSUFFICIENT_SCOPE, FORBIDDEN -> "FORBIDDEN";
            case TOO_LARGE, TOO_EXPENSIVE -> "TOO_EXPENSIVE";
            case GONE -> "GONE";
            case UNAVAILABLE, INTERRUPTED, RATE_LIMITED, TIMED_OUT, SWITCHED_OFF, REMOTE_FAILED -> "UNAVAILABLE";
        };
    }
}
