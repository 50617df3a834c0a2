package dev.wotdir.api.http.filter;

import dev.wotdir.Settings;
import dev.wotdir.api.http.Replies;
import io.vertx.core.MultiMap;
import io.vertx.core.http.impl.MimeMapping;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sets the Content Security Policy of the console and GraphiQL, so that neither loads anything from elsewhere. */
@Singleton
class PagePolicy {
    private static final Pattern ORIGIN = Pattern.compile("https?://[\\w.:-]+");

    void install(@Observes Router router, Settings settings) {
        String console =
                ("default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'%s; connect-src 'self'%s; "
                                + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'")
                        .formatted(origin(settings.tileUrl()), origin(settings.authIssuer()));
        guard(router, PageRoutes.CONSOLE + "/*", console);
        guard(router, PageRoutes.GRAPHIQL + "/*", "default-src 'self' 'unsafe-inline' data:; frame-ancestors 'none'");
    }

    private static void guard(Router router, String path, String policy) {
        router.route(path).order(-998).handler(context -> {
            if (Replies.isHead(context.request())) {
                context.addHeadersEndHandler(end -> addFileType(context));
            }
            // File names stay the same between releases, so browsers must revalidate them.
            context.addHeadersEndHandler(end -> context.response()
                    .putHeader("Content-Security-Policy", policy)
                    .putHeader("Cache-Control", "no-cache"));
            context.next();
        });
    }

    /** Vert.x omits {@code Content-Type} when it answers HEAD for a file. */
    private static void addFileType(RoutingContext context) {
        String path = context.normalizedPath();
        String type = MimeMapping.getMimeTypeForFilename(path.endsWith("/") ? "index.html" : path);
        MultiMap headers = context.response().headers();
        if (type != null && context.response().getStatusCode() == 200 && !headers.contains("Content-Type")) {
            headers.set("Content-Type", type.startsWith("text") ? type + ";charset=UTF-8" : type);
        }
    }

    private static String origin(Optional<String> url) {
        return url.map(ORIGIN::matcher)
                .filter(Matcher::lookingAt)
                .map(found -> " " + found.group())
                .orElse("");
    }
}
