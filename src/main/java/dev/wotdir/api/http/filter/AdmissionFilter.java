package dev.wotdir.api.http.filter;

import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.access.RateLimit;
import dev.wotdir.access.Scope;
import dev.wotdir.access.token.Tokens;
import dev.wotdir.api.http.NamespaceParameter;
import dev.wotdir.api.http.connection.RequestMemory;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;

/** Decides whether a request may reach its route: by its origin, the load, its token, its rate and its memory. */
@Singleton
public class AdmissionFilter {
    private static final Set<HttpMethod> WITH_BODY = Set.of(HttpMethod.POST, HttpMethod.PUT, HttpMethod.PATCH);

    private final OriginFilter origins;
    private final InFlightRequests inFlight;
    private final Tokens tokens;
    private final RateLimit rateLimit;
    private final RequestMetrics metrics;
    private final RouteTable routes;

    AdmissionFilter(
            Settings settings,
            InFlightRequests inFlight,
            Tokens tokens,
            RateLimit rateLimit,
            RequestMetrics metrics,
            RouteTable routes) {
        this.routes = routes;
        this.metrics = metrics;
        this.origins = new OriginFilter(settings);
        this.inFlight = inFlight;
        this.tokens = tokens;
        this.rateLimit = rateLimit;
    }

    /** Who has sent a request, with the namespace that it names. */
    public static Caller caller(RoutingContext context) {
        return Objects.requireNonNull(context.get(Caller.class.getName()));
    }

    public static boolean isWebSocket(HttpServerRequest request) {
        return request.method().equals(HttpMethod.GET) && "websocket".equalsIgnoreCase(request.getHeader("Upgrade"));
    }

    void install(@Observes Router router) {
        router.route().order(-1000).handler(origins::check);
        router.route().order(-999).handler(this::admit);
    }

    private void admit(RoutingContext context) {
        context.response().putHeader("X-Content-Type-Options", "nosniff");
        if (context.normalizedPath().startsWith("/q/")) {
            context.next(); // probes and metrics must answer even under overload
            return;
        }
        RouteTable.Section section = routes.sectionOf(context.normalizedPath());
        boolean stream = section.isStream().test(context);
        metrics.time(context, section.label());
        inFlight.admit(context, stream);
        HttpServerRequest request = context.request();
        Uni<Caller> identity = tokens.identify(Optional.ofNullable(request.getHeader("Authorization")))
                .invoke(caller -> {
                    rateLimit.admit(caller, request.remoteAddress().host());
                    if (caller.scopes().isEmpty() && section.access() != RouteInfo.Access.OPEN) {
                        caller.require(scopeFor(request.method(), section.access()));
                    }
                    RequestMemory.of(request).admit(caller.share(), stream);
                    context.put(Caller.class.getName(), naming(caller, context));
                });
        var loop = context.vertx().getOrCreateContext();
        Executor onLoop = task -> {
            if (Vertx.currentContext() == loop) {
                task.run();
            } else {
                loop.runOnContext(back -> task.run());
            }
        };
        identity.emitOn(onLoop).subscribe().with(caller -> proceed(context), context::fail);
    }

    private static Caller naming(Caller caller, RoutingContext context) {
        if (context.request().headers().contains(NamespaceParameter.HEADER)) {
            context.addHeadersEndHandler(end -> context.response().headers().add("Vary", NamespaceParameter.HEADER));
        }
        return caller.naming(NamespaceParameter.of(context.request()));
    }

    private static Scope scopeFor(HttpMethod method, RouteInfo.Access access) {
        boolean writes = WITH_BODY.contains(method) || method.equals(HttpMethod.DELETE);
        return switch (access) {
            case OPEN, READ -> Scope.READ;
            case READ_OR_WRITE -> writes ? Scope.WRITE : Scope.READ;
            case READ_OR_ADMIN -> writes ? Scope.ADMIN : Scope.READ;
            case ADMIN -> Scope.ADMIN;
        };
    }

    /** Discards the body of a GET or a DELETE. No route reads it, so it would pile up until the response ends. */
    private static void proceed(RoutingContext context) {
        context.next();
        HttpServerRequest request = context.request();
        boolean mayHaveBody = request.version() == HttpVersion.HTTP_2
                || request.headers().contains("Content-Length")
                || request.headers().contains("Transfer-Encoding");
        if (mayHaveBody && !WITH_BODY.contains(request.method()) && !isWebSocket(request) && !request.isEnded()) {
            request.resume();
        }
    }
}
