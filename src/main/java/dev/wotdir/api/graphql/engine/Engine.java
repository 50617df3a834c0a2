package dev.wotdir.api.graphql.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.search.QueryBudget;
import dev.wotdir.search.QueryPool;
import graphql.ExecutionInput;
import graphql.ExecutionResult;
import graphql.GraphQL;
import graphql.language.AstPrinter;
import graphql.language.DirectivesContainer;
import graphql.language.Document;
import graphql.language.OperationDefinition;
import graphql.language.VariableDefinition;
import graphql.parser.InvalidSyntaxException;
import graphql.parser.Parser;
import graphql.schema.GraphQLObjectType;
import graphql.schema.GraphQLSchema;
import graphql.schema.GraphQLTypeUtil;
import io.smallrye.graphql.execution.context.SmallRyeContext;
import io.smallrye.graphql.execution.context.SmallRyeContextManager;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import jakarta.json.JsonValue;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import mutiny.zero.flow.adapters.AdaptersToFlow;
import org.reactivestreams.Publisher;

/** Runs requests against the schema that SmallRye GraphQL has built. */
@Singleton
public class Engine {
    private static final int MAX_ERRORS = 100;

    private final Settings settings;
    private final Vertx vertx;
    private final MemoryBudget memory;
    private final GraphQL graphql;
    private final ValidQueries valid = new ValidQueries();
    private final Set<String> listFields;

    Engine(GraphQLSchema schema, Settings settings, MemoryBudget memory, Vertx vertx) {
        this.memory = memory;
        this.settings = settings;
        this.vertx = vertx;
        graphql = GraphQL.newGraphQL(JsonScalar.putInto(schema))
                .defaultDataFetcherExceptionHandler(new GraphQlErrors())
                .instrumentation(new FetcherInstrumentation())
                .preparsedDocumentProvider(valid)
                .build();
        listFields = schema.getAllTypesAsList().stream()
                .filter(type ->
                        type instanceof GraphQLObjectType && !type.getName().matches("__.*|ThingConnection"))
                .flatMap(type -> ((GraphQLObjectType) type).getFields().stream())
                .filter(field -> GraphQLTypeUtil.isList(GraphQLTypeUtil.unwrapNonNull(field.getType())))
                .map(field -> field.getName())
                .collect(Collectors.toSet());
    }

    /**
     * The responses as JSON: one for a query or a mutation, and one for each event of a subscription, on demand. If the
     * operation fails as a whole, so does the stream; {@link GraphQlErrors#list} formats that failure.
     */
    public Multi<byte[]> run(Caller caller, String base, GraphQlRequest request) {
        return Multi.createFrom().deferred(() -> start(caller, base, request));
    }

    private Multi<byte[]> start(Caller caller, String base, GraphQlRequest request) {
        QueryPool.requireShort(request.query(), settings);
        Account parsed = memory.open(caller.share());
        parsed.take((long) QueryPool.BYTES_PER_CHARACTER * request.query().length());
        Operation operation =
                new Operation(caller, base, settings.maxResultSize().asLongValue(), memory.open(caller.share()));
        QueryBudget budget = operation.budget();
        long millis = settings.searchTimeout().plus(settings.databaseTimeout()).toMillis();
        long timer = vertx.setTimer(
                millis,
                deadline -> budget.stop(Refusal.tooExpensive("The request was stopped after " + millis + " ms.")));
        Uni<ExecutionResult> result = Uni.createFrom()
                .completionStage(() -> graphql.executeAsync(input(request, operation)))
                .runSubscriptionOn(operation)
                .onCancellation()
                .invoke(() -> budget.stop(Refusal.tooExpensive("The caller has left.")))
                .onTermination()
                .invoke(() -> vertx.cancelTimer(timer));
        Multi<byte[]> responses = result.onItem().transformToMulti(done -> responses(done, operation));
        return responses.onTermination().invoke(() -> {
            parsed.close();
            operation.end();
        });
    }

    private static Multi<byte[]> responses(ExecutionResult result, Operation operation) {
        if (!result.isDataPresent()) {
            return Multi.createFrom().failure(new InvalidOperation(errors(result)));
        }
        if (!(result.getData() instanceof Publisher<?> events)) {
            return Multi.createFrom().item(() -> operation.respond(response(result)));
        }
        return Multi.createFrom()
                .publisher(AdaptersToFlow.publisher(events))
                // If a non-null field fails, graphql-java fails the stream but drops the cause.
                .onFailure()
                .transform(failure -> operation
                        .budget()
                        .stopped()
                        .<Throwable>map(Engine::resumable)
                        .orElse(failure))
                .map(event -> respondToEvent((ExecutionResult) event, operation))
                .onCompletion()
                .call(operation::streamOutcome);
    }

    private static byte[] respondToEvent(ExecutionResult event, Operation operation) {
        try {
            return operation.respond(response(event));
        } catch (Refusal refusal) {
            throw resumable(refusal);
        }
    }

    /** If there is no memory for an event, the subscriber is told to resume, and so misses nothing. */
    private static Refusal resumable(Refusal refusal) {
        return refusal.reason() == Refusal.Reason.UNAVAILABLE
                ? new Refusal(Refusal.Reason.INTERRUPTED, refusal.getMessage())
                : refusal;
    }

    private static Map<String, Object> response(ExecutionResult result) {
        Map<String, Object> response = new LinkedHashMap<>();
        if (!result.getErrors().isEmpty()) {
            response.put("errors", errors(result));
        }
        if (result.isDataPresent()) {
            response.put("data", result.getData());
        }
        return response;
    }

    private static List<Map<String, Object>> errors(ExecutionResult result) {
        return result.getErrors().stream()
                .limit(MAX_ERRORS)
                .map(GraphQlErrors::shown)
                .toList();
    }

    private ExecutionInput input(GraphQlRequest request, Operation operation) {
        Document document = valid.find(request.query()).orElseGet(() -> parse(request.query()));
        OperationDefinition chosen = choose(document, request);
        new CostLimit(settings, listFields, document, chosen, request.variables()).check();

        Map<String, Object> variables = new HashMap<>();
        for (VariableDefinition variable : chosen.getVariableDefinitions()) {
            JsonNode value = request.variables().get(variable.getName());
            if (value != null) {
                boolean json =
                        AstPrinter.printAst(variable.getType()).replace("!", "").equals(JsonScalar.NAME);
                variables.put(variable.getName(), json && !value.isNull() ? value : JsonValues.plain(value));
            }
        }
        // SmallRye's fetchers expect the context that its own endpoint sets up. Our threads are allowed to block.
        SmallRyeContext context = SmallRyeContextManager.fromInitialRequest(JsonValue.EMPTY_JSON_OBJECT);
        SmallRyeContextManager.clearCurrentSmallRyeContext();
        return ExecutionInput.newExecutionInput(request.query())
                .operationName(chosen.getName())
                .variables(variables)
                .locale(Locale.ENGLISH)
                .graphQLContext(Map.of(
                        Operation.class, operation, SmallRyeContextManager.CONTEXT, context, "runBlocking", true))
                .build();
    }

    private static Document parse(String query) {
        try {
            return Parser.parse(query);
        } catch (InvalidSyntaxException e) {
            throw Refusal.invalid(String.valueOf(e.getMessage()));
        }
    }

    private static OperationDefinition choose(Document document, GraphQlRequest request) {
        Optional<String> name = request.operationName();
        List<OperationDefinition> named = document.getDefinitionsOfType(OperationDefinition.class).stream()
                .filter(operation -> name.isEmpty() || name.get().equals(operation.getName()))
                .toList();
        if (named.size() != 1) {
            throw Refusal.invalid("The document must have one operation, or operationName must name one.");
        }
        OperationDefinition.Operation kind = named.get(0).getOperation();
        if (!request.allowed().contains(kind)) {
            throw kind == OperationDefinition.Operation.MUTATION
                    ? new Refusal(Refusal.Reason.METHOD_NOT_ALLOWED, "A mutation has to be sent by POST.")
                    : Refusal.invalid("A subscription needs a WebSocket with the protocol graphql-transport-ws.");
        }
        if (kind == OperationDefinition.Operation.SUBSCRIPTION && hasRootDirective(named.get(0))) {
            throw Refusal.invalid("A subscription's root field cannot be skipped or included.");
        }
        return named.get(0);
    }

    private static boolean hasRootDirective(OperationDefinition operation) {
        return operation.getSelectionSet().getSelections().stream()
                .anyMatch(root -> root instanceof DirectivesContainer<?> field
                        && !field.getDirectives().isEmpty());
    }
}
