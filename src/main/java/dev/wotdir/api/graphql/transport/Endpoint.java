package dev.wotdir.api.graphql.transport;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.access.RateLimit;
import dev.wotdir.access.token.Tokens;
import dev.wotdir.api.graphql.engine.Engine;
import dev.wotdir.api.graphql.engine.GraphQlRequest;
import dev.wotdir.api.http.BaseUrl;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.NamespaceParameter;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.connection.RequestEnd;
import dev.wotdir.api.http.connection.RequestMemory;
import dev.wotdir.api.http.filter.AdmissionFilter;
import dev.wotdir.api.http.filter.RouteInfo;
import dev.wotdir.api.http.filter.RouteTable;
import dev.wotdir.json.Json;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.memory.Share;
import dev.wotdir.runtime.Offload;
import dev.wotdir.uri.QueryParameters;
import graphql.language.OperationDefinition.Operation;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;

/** {@code /graphql}, by GET, POST and WebSocket. */
@Singleton
class Endpoint {
    private static final String PATH = "/graphql";
    private static final String QUERY_TEXT = "application/graphql";

    /** After the directory's own filters and before SmallRye's endpoint, which thus never sees a request. */
    private static final int ORDER = -150;

    private final AtomicInteger sockets = new AtomicInteger();
    private final Instance<Engine> engine;
    private final RouteTable routes;
    private final Settings settings;
    private final Tokens tokens;
    private final RateLimit rateLimit;
    private final BaseUrl baseUrl;
    private final MemoryBudget memory;

    /** The schema is built after the routes are, so the engine is looked up at its first use. */
    Endpoint(
            Instance<Engine> engine,
            RouteTable routes,
            Settings settings,
            Tokens tokens,
            RateLimit rateLimit,
            BaseUrl baseUrl,
            MemoryBudget memory) {
        this.memory = memory;
        this.engine = engine;
        this.routes = routes;
        this.settings = settings;
        this.tokens = tokens;
        this.rateLimit = rateLimit;
        this.baseUrl = baseUrl;
    }

    void install(@Observes Router router) {
        Predicate<RoutingContext> isStream = context -> AdmissionFilter.isWebSocket(context.request())
                && context.normalizedPath().matches(PATH + "/?");
        // It is open to all, since the resolvers check the scopes.
        routes.add(PATH, List.of("GET", "POST"), RouteInfo.Access.OPEN, isStream);
        router.route(PATH).order(ORDER).handler(context -> {
            if (AdmissionFilter.isWebSocket(context.request())) {
                upgrade(context);
            } else {
                answer(context);
            }
        });
        router.route(PATH + "/schema.graphql").order(ORDER).handler(Endpoint::schema);
    }

    /** SmallRye serves the schema by GET only, and would never answer OPTIONS. */
    private static void schema(RoutingContext context) {
        HttpServerResponse response = context.response();
        switch (context.request().method().name()) {
            case "GET" -> context.next();
            case "HEAD" ->
                response.putHeader("Content-Type", "text/plain; charset=UTF-8").end();
            default -> {
                response.putHeader("Allow", "GET,HEAD");
                context.fail(405);
            }
        }
    }

    private void upgrade(RoutingContext context) {
        if (sockets.get() >= settings.maxStreams()) {
            throw Refusal.unavailable("The server has " + sockets + " sockets open, its most.");
        }
        RequestMemory held = RequestMemory.of(context.request());
        Share share = AdmissionFilter.caller(context).share();
        Future<ServerWebSocket> upgraded = context.request().toWebSocket();
        upgraded.onFailure(malformed -> context.fail(400)).onSuccess(socket -> {
            sockets.incrementAndGet();
            MessageSocket messages = new MessageSocket(socket, held, memory, share);
            new Session(messages, backend(context), settings, context.vertx(), sockets::decrementAndGet);
        });
    }

    private Session.Backend backend(RoutingContext upgrade) {
        Caller byHeader = AdmissionFilter.caller(upgrade);
        String base = baseUrl.base(upgrade.request());
        String address = upgrade.request().remoteAddress().host();
        Optional<String> namespace = NamespaceParameter.of(upgrade.request());
        return new Session.Backend(
                authorization -> authorization.isPresent()
                        ? tokens.identify(authorization).map(caller -> caller.naming(namespace))
                        : Uni.createFrom().item(byHeader),
                (caller, request) -> {
                    rateLimit.admit(caller, address);
                    return engine.get().run(caller, base, request);
                });
    }

    private void answer(RoutingContext context) {
        HttpServerRequest http = context.request();
        HttpAnswer answer = HttpAnswer.to(http, routes);
        Uni<GraphQlRequest> received = Uni.createFrom().deferred(() -> read(context, answer.asksForJson()));
        Uni<byte[]> answered = received.chain(request -> {
            Multi<byte[]> responses = engine.get().run(AdmissionFilter.caller(context), baseUrl.base(http), request);
            Uni<byte[]> sent = responses.toUni().invoke(answer::send);
            return sent.onFailure().invoke(answer::fail).onFailure().recoverWithNull();
        });
        RequestEnd.then(context, answered.subscribe().with(done -> {}, answer::refuse)::cancel);
    }

    private Uni<GraphQlRequest> read(RoutingContext context, boolean lenient) {
        HttpServerRequest http = context.request();
        if (http.method().equals(HttpMethod.GET) || http.method().equals(HttpMethod.HEAD)) {
            QueryParameters query = new QueryParameters(http.query());
            ObjectNode json = Json.object();
            List.of("query", "operationName").forEach(name -> query.text(name).ifPresent(text -> json.put(name, text)));
            query.text("variables")
                    .filter(text -> !text.isEmpty())
                    .ifPresent(text -> json.set("variables", GraphQlRequest.parse(text, settings)));
            return Uni.createFrom().item(GraphQlRequest.of(json, Set.of(Operation.QUERY)));
        }
        if (!http.method().equals(HttpMethod.POST)) {
            throw new Refusal(Refusal.Reason.METHOD_NOT_ALLOWED, PATH + " takes GET and POST requests.");
        }
        boolean bare = MediaTypes.essence(String.valueOf(http.getHeader("Content-Type")))
                .equals(QUERY_TEXT);
        Account account = RequestMemory.of(http).account();
        Function<String, JsonNode> parse =
                text -> bare ? Json.object().put("query", text) : GraphQlRequest.parse(text, settings);
        Uni<String> body = new RequestBody(context, settings).text(List.of(MediaTypes.JSON, QUERY_TEXT));
        return body.chain(text -> Offload.parsing(text, account::take, () -> parse.apply(text)))
                .map(json -> {
                    if (!lenient) {
                        GraphQlRequest.checkOptional(json);
                    }
                    return GraphQlRequest.of(json, Set.of(Operation.QUERY, Operation.MUTATION));
                });
    }
}
