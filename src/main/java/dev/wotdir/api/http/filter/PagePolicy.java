package dev.wotdir.api.http.filter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.Settings;
import dev.wotdir.api.http.Replies;
import dev.wotdir.bytes.Bytes;
import dev.wotdir.bytes.Sha256;
import io.vertx.core.MultiMap;
import io.vertx.core.http.impl.MimeMapping;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sets the Content Security Policy of the console and GraphiQL, so that neither loads anything from elsewhere. */
@Singleton
class PagePolicy {
    private static final Pattern ORIGIN = Pattern.compile("https?://[\\w.:-]+");
    private static final Pattern IMPORT_MAP = Pattern.compile("(?s)<script type=\"importmap\">(.*?)</script>");

    void install(@Observes Router router, Settings settings) {
        // Leaflet ends the loading of a tile by giving it an empty image.
        String tiles = settings.tileUrl().isPresent() ? " data:" + origin(settings.tileUrl()) : "";
        String console =
                ("default-src 'none'; script-src 'self' 'sha256-%s'; style-src 'self'; img-src 'self'%s; connect-src 'self'%s; "
                                + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'")
                        .formatted(importMapHash(), tiles, origin(settings.authIssuer()));
        guard(router, PageRoutes.CONSOLE + "/*", console);
        guard(router, PageRoutes.GRAPHIQL + "/*", "default-src 'self' 'unsafe-inline' data:; frame-ancestors 'none'");
    }

    /** An import map has to be inline, so the policy names its text. */
    private static String importMapHash() {
        Matcher script = IMPORT_MAP.matcher(new String(Bytes.resource("/META-INF/resources/ui/index.html"), UTF_8));
        if (!script.find()) {
            throw new IllegalStateException("The console's page has no import map.");
        }
        // A browser reads every line break as a line feed, however the file was checked out.
        byte[] hash = HexFormat.of().parseHex(Sha256.hex(script.group(1).replace("\r\n", "\n")));
        return Base64.getEncoder().encodeToString(hash);
    }

    private static void guard(Router router, String path, String policy) {
        router.route(path).order(-998).handler(context -> {
            if (Replies.isHead(context.request())) {
                context.addHeadersEndHandler(end -> addFileType(context));
            }
            context.addHeadersEndHandler(end -> context.response()
                    .putHeader("Content-Security-Policy", policy)
                    .putHeader("Cache-Control", caching(context)));
            context.next();
        });
    }

    /** A library's path has its version. The other files keep their names between releases. */
    private static String caching(RoutingContext context) {
        boolean isLibrary = context.response().getStatusCode() < 400
                && context.normalizedPath().startsWith(PageRoutes.CONSOLE + "/lib/");
        return isLibrary ? "public, max-age=31536000, immutable" : "no-cache";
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
