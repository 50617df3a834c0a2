package dev.wotdir.api.http;

import dev.wotdir.Settings;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.Optional;

/** The directory's base URL, as its clients see it. */
@Singleton
public class BaseUrl {
    private final Optional<URI> base;

    BaseUrl(Settings settings) {
        this.base = settings.baseUrl().map(url -> URI.create(url.toASCIIString().replaceFirst("/*$", "/")));
    }

    /** Absolute, and ending in a slash. */
    public String base(HttpServerRequest request) {
        return base.map(URI::toString).orElseGet(() -> request.scheme() + "://" + authority(request) + "/");
    }

    public static String authority(HttpServerRequest request) {
        var named = request.authority();
        return named == null
                ? request.localAddress().hostAddress() + ":"
                        + request.localAddress().port()
                : named.host() + (named.port() < 0 ? "" : ":" + named.port());
    }

    /** A path such as {@code /things}, under the prefix that a proxy may have added. */
    public String path(String path) {
        return base.map(URI::getRawPath).orElse("/") + path.substring(1);
    }
}
