package dev.wotdir.api.graphql.transport;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.access.RateLimit;
import dev.wotdir.access.Tokens;
import dev.wotdir.api.graphql.Engine;
import dev.wotdir.api.graphql.Request;
import dev.wotdir.api.http.Addresses;
import dev.wotdir.api.http.Gate;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.Parameters;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.connection.RequestEnd;
import dev.wotdir.api.http.connection.RequestMemory;
import dev.wotdir.directory.Caller;
import dev.wotdir.directory.Workload;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.td.Json;
import graphql.language.OperationDefinition.Operation;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;

/** {@code /graphql}, by GET, POST and WebSocket. */
@Singleton
class Endpoint {
    private static final String QUERY_TEXT = "application/graphql";

    /** After the directory's own filters and before SmallRye's endpoint, which thus never sees a request. */
    private static final int ORDER = -150;

    private final AtomicInteger sockets = new AtomicInteger();
    private final Instance<Engine> engine;
    private final RequestBody body;
    private final Settings settings;
    private final Tokens tokens;
    private final RateLimit rateLimit;
    private final Addresses addresses;
    private final MemoryBudget memory;

    /** The schema is built after the routes are, so the engine is looked up at its first use. */
    Endpoint(
            Instance<Engine> engine,
            RequestBody body,
            Settings settings,
            Tokens tokens,
            RateLimit rateLimit,
            Addresses addresses,
            MemoryBudget memory) {
        this.memory = memory;
        this.engine = engine;
        this.body = body;
        this.settings = settings;
        this.tokens = tokens;
        this.rateLimit = rateLimit;
        this.addresses = addresses;
    }

    void install(@Observes Router router) {
        router.route("/graphql").order(ORDER).handler(context -> {
            if (Gate.isWebSocket(context.request())) {
                upgrade(context);
            } else {
                answer(context);
            }
        });
        // SmallRye serves the schema by GET only.
        router.head("/graphql/schema.graphql")
                .order(ORDER)
                .handler(context -> context.response()
                        .putHeader("Content-Type", "text/plain; charset=UTF-8")
                        .end());
    }

    private void upgrade(RoutingContext context) {
        if (sockets.get() >= settings.maxStreams()) {
            throw new Refusal(Refusal.Reason.UNAVAILABLE, "The server has " + sockets + " sockets open, its most.");
        }
        RequestMemory held = RequestMemory.of(context.request());
        context.request()
                .toWebSocket()
                .onFailure(malformed -> context.fail(400))
                .onSuccess(socket -> {
                    sockets.incrementAndGet();
                    MessageSocket messages = new MessageSocket(
                            socket, held, memory, Gate.caller(context).share());
                    new Session(messages, guard(context), settings, context.vertx(), sockets::decrementAndGet);
                });
    }

    private Session.Guard guard(RoutingContext upgrade) {
        Caller byHeader = Gate.caller(upgrade);
        String base = addresses.base(upgrade.request());
        String address = upgrade.request().remoteAddress().host();
        return new Session.Guard(
                authorization -> authorization.isPresent()
                        ? tokens.identify(authorization)
                        : Uni.createFrom().item(byHeader),
                (caller, request) -> {
                    rateLimit.admit(caller, address);
                    return engine.get().run(caller, base, request);
                });
    }

    private void answer(RoutingContext context) {
        HttpServerRequest http = context.request();
        HttpAnswer answer = HttpAnswer.to(http);
        var running = Uni.createFrom()
                .deferred(() -> read(context, answer.asksForJson()))
                .chain(request -> engine.get()
                        .run(Gate.caller(context), addresses.base(http), request)
                        .toUni()
                        .invoke(answer::send)
                        .onFailure()
                        .invoke(answer::fail)
                        .onFailure()
                        .recoverWithNull())
                .subscribe()
                .with(answered -> {}, answer::refuse);
        RequestEnd.then(context, running::cancel);
    }

    static boolean isRead(HttpServerRequest http) {
        return http.method().equals(HttpMethod.GET) || http.method().equals(HttpMethod.HEAD);
    }

    private Uni<Request> read(RoutingContext context, boolean lenient) {
        HttpServerRequest http = context.request();
        if (isRead(http)) {
            Parameters query = Parameters.of(http);
            ObjectNode json = Json.object();
            List.of("query", "operationName").forEach(name -> query.text(name).ifPresent(text -> json.put(name, text)));
            query.text("variables")
                    .filter(text -> !text.isEmpty())
                    .ifPresent(text -> json.set("variables", Request.parse(text, settings)));
            return Uni.createFrom().item(Request.of(json, Set.of(Operation.QUERY)));
        }
        if (!http.method().equals(HttpMethod.POST)) {
            throw new Refusal(Refusal.Reason.METHOD_NOT_ALLOWED, "/graphql takes GET and POST requests.");
        }
        boolean bare = MediaTypes.essence(String.valueOf(http.getHeader("Content-Type")))
                .equals(QUERY_TEXT);
        return body.text(context, List.of(MediaTypes.JSON, QUERY_TEXT))
                .chain(text -> Workload.parsing(
                        text,
                        RequestMemory.of(http).account(),
                        () -> bare ? Json.object().put("query", text) : Request.parse(text, settings)))
                .invoke(json -> {
                    if (!lenient) {
                        Request.checkOptional(json);
                    }
                })
                .map(json -> Request.of(json, Set.of(Operation.QUERY, Operation.MUTATION)));
    }
}
