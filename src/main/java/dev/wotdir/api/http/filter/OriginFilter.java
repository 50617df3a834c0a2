package dev.wotdir.api.http.filter;

import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.api.http.BaseUrl;
import dev.wotdir.api.http.NamespaceParameter;
import io.smallrye.common.net.Inet;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.HostAndPort;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.CorsHandler;
import java.net.InetAddress;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Refuses requests from web pages, except the directory's own and those in {@code WOTDIR_CORS_ORIGINS}. */
final class OriginFilter {
    private static final Set<HttpMethod> SAFE = Set.of(HttpMethod.GET, HttpMethod.HEAD);
    private static final Set<HttpMethod> METHODS = Set.of(
            HttpMethod.GET, HttpMethod.HEAD, HttpMethod.POST, HttpMethod.PUT, HttpMethod.PATCH, HttpMethod.DELETE);
    private static final Set<String> EXPOSED = Set.of(
            "Link",
            "Location",
            "Content-Location",
            "ETag",
            "Wotdir-Revision",
            NamespaceParameter.HEADER,
            "Retry-After",
            "WWW-Authenticate");

    private final Set<String> listed;
    private final Optional<URI> base;
    private final boolean checksHost;
    private final CorsHandler cors =
            CorsHandler.create().allowedMethods(METHODS).exposedHeaders(EXPOSED).maxAgeSeconds(3600);

    OriginFilter(Settings settings) {
        listed = settings.corsOrigins().orElse(List.of()).stream()
                .map(OriginFilter::normal)
                .collect(Collectors.toSet());
        base = settings.baseUrl();
        checksHost = settings.authIssuer().isEmpty() && !settings.allowAnonymous();
    }

    /** Passes the request on, answers a preflight, or throws a {@link Refusal}. */
    void check(RoutingContext context) {
        HttpServerRequest request = context.request();
        HostAndPort authority = request.authority();
        // Against DNS rebinding: a page can point its own host name at 127.0.0.1 and so become same-origin.
        if (checksHost && authority != null && !isOwn(authority.host().toLowerCase(Locale.ROOT))) {
            throw forbidden(
                    "Without authentication the directory answers only as localhost or under its base URL, not as "
                            + Refusal.quote(authority.host()) + ".");
        }
        if (!listed.isEmpty()) {
            // Set on every response, or a cache could serve one origin the response that it stored for another.
            context.addHeadersEndHandler(end -> context.response().headers().add("Vary", "Origin"));
        }
        String origin = request.getHeader("Origin");
        if (origin != null && (listed.contains(normal(origin)) || listed.contains("*"))) {
            context.addHeadersEndHandler(end -> context.response().putHeader("Access-Control-Allow-Origin", origin));
            cors.handle(context);
            return;
        }
        boolean foreign =
                origin == null ? "cross-site".equals(request.getHeader("Sec-Fetch-Site")) : !isOwn(origin, request);
        if (foreign && (!SAFE.contains(request.method()) || AdmissionFilter.isWebSocket(request))) {
            throw forbidden("A page on another origin may use the directory only if WOTDIR_CORS_ORIGINS lists it.");
        }
        context.next();
    }

    private boolean isOwn(String host) {
        if (host.equals("localhost") || host.equals("127.0.0.1")) {
            return true;
        }
        InetAddress literal = Inet.parseInetAddress(host);
        return host.endsWith(".localhost")
                || (literal != null && literal.isLoopbackAddress())
                || base.filter(url -> host.equalsIgnoreCase(url.getHost())).isPresent();
    }

    /** Ignores the scheme, since a proxy may have terminated TLS. */
    private boolean isOwn(String origin, HttpServerRequest request) {
        String authority = normal(origin).replaceFirst("^https?://", "");
        return authority.equalsIgnoreCase(BaseUrl.authority(request))
                || base.filter(url -> authority.equalsIgnoreCase(url.getRawAuthority()))
                        .isPresent();
    }

    private static String normal(String origin) {
        return origin.strip().toLowerCase(Locale.ROOT).replaceFirst("/$", "");
    }

    private static Refusal forbidden(String detail) {
        return new Refusal(Refusal.Reason.FORBIDDEN, detail);
    }
}
