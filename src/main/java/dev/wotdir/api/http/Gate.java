package dev.wotdir.api.http;

import dev.wotdir.Settings;
import dev.wotdir.access.RateLimit;
import dev.wotdir.access.Tokens;
import dev.wotdir.api.http.connection.RequestMemory;
import dev.wotdir.directory.Caller;
import dev.wotdir.directory.Scope;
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
import java.util.regex.Pattern;

/** What every request passes before it reaches a route: its origin, the server's load, its token, its rate and its memory. */
@Singleton
public class Gate {
    /** Routes that a caller without any scope may reach. GraphQL's resolvers answer such a caller themselves. */
    private static final Pattern OPEN = Pattern.compile("/|/ui(/.*)?|/did\\.json|/\\.well-known/.*|/graphql(/.*)?");

    private static final Pattern FOR_ADMINS = Pattern.compile("/(sources|owners|backup|restore)(/.*)?");
    private static final Pattern FOR_READERS = Pattern.compile("/(search|validate|subscriptions)(/.*)?");
    private static final Set<HttpMethod> WITH_BODY = Set.of(HttpMethod.POST, HttpMethod.PUT, HttpMethod.PATCH);

    private final Origins origins;
    private final Lifecycle lifecycle;
    private final Tokens tokens;
    private final RateLimit rateLimit;
    private final Metrics metrics;

    Gate(Settings settings, Lifecycle lifecycle, Tokens tokens, RateLimit rateLimit, Metrics metrics) {
        this.metrics = metrics;
        this.origins = new Origins(settings);
        this.lifecycle = lifecycle;
        this.tokens = tokens;
        this.rateLimit = rateLimit;
    }

    /** Who has sent a request. */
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
            context.next(); // probes and metrics have to answer when nothing else does
            return;
        }
        metrics.time(context);
        lifecycle.admit(context);
        HttpServerRequest request = context.request();
        Uni<Caller> identity = tokens.identify(Optional.ofNullable(request.getHeader("Authorization")))
                .invoke(caller -> {
                    rateLimit.admit(caller, request.remoteAddress().host());
                    if (caller.scopes().isEmpty()
                            && !OPEN.matcher(context.normalizedPath()).matches()) {
                        caller.require(scopeFor(request.method(), context.normalizedPath()));
                    }
                    RequestMemory.of(request).admit(caller.share(), Lifecycle.isStream(context));
                    context.put(Caller.class.getName(), caller);
                });
        var loop = context.vertx().getOrCreateContext();
        identity.emitOn(task -> {
                    if (Vertx.currentContext() == loop) {
                        task.run();
                    } else {
                        loop.runOnContext(back -> task.run());
                    }
                })
                .subscribe()
                .with(caller -> proceed(context), context::fail);
    }

    /** Only for telling a caller without any scope which to get; the services decide who may do what. */
    private static Scope scopeFor(HttpMethod method, String path) {
        if (FOR_ADMINS.matcher(path).matches()) {
            return Scope.ADMIN;
        }
        boolean writes = WITH_BODY.contains(method) || method.equals(HttpMethod.DELETE);
        return writes && !FOR_READERS.matcher(path).matches() ? Scope.WRITE : Scope.READ;
    }

    /** No route reads the body of a GET or a DELETE, which would pile up for as long as the answer takes. */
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
