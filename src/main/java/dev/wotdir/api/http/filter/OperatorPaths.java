package dev.wotdir.api.http.filter;

import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.regex.Pattern;

/**
 * Serves what is under {@code /q/} by its plain path only, so that a proxy can withhold it by prefix. Proxies differ in
 * how they read {@code /things/../q/metrics} or {@code /q/metrics/..%2f..%2fthings}, and may pass either as a request
 * for {@code /things}.
 */
@Singleton
class OperatorPaths {
    private static final Pattern PLAIN = Pattern.compile("[\\w./-]*");

    void install(@Observes Router router) {
        router.route("/q/*").order(-1002).handler(OperatorPaths::check);
    }

    private static void check(RoutingContext context) {
        String path = context.normalizedPath();
        if (path.equals(context.request().path()) && PLAIN.matcher(path).matches()) {
            context.next();
        } else {
            context.fail(404);
        }
    }
}
