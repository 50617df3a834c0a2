package dev.wotdir.api.http;

import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Adjusts the headers for the server's compressor, which runs after they are set. A gzipped response gets its own ETag,
 * and a HEAD response, which the compressor skips, gets the headers that GET would have.
 */
@Singleton
public class Compression {
    /** Ends the ETag of a gzipped answer. */
    public static final String TAG_SUFFIX = "-gzip";

    /** This {@code Content-Encoding} switches the compressor off for a response. The compressor then removes it. */
    private static final String IDENTITY = "identity";

    private static final String CONTENT_ENCODING = "Content-Encoding";

    void install(@Observes Router router, @ConfigProperty(name = "quarkus.http.enable-compression") boolean enabled) {
        if (enabled) {
            router.route().order(-1003).handler(context -> {
                HttpServerRequest request = context.request();
                if (Replies.isHead(request) || request.headers().contains("Accept-Encoding")) {
                    context.response().putHeader(CONTENT_ENCODING, IDENTITY);
                    context.addHeadersEndHandler(end -> adjust(request));
                }
                context.next();
            });
        }
    }

    /** Allows the response to be compressed. */
    static void allow(HttpServerResponse response) {
        response.headers().remove(CONTENT_ENCODING);
    }

    private static void adjust(HttpServerRequest request) {
        MultiMap headers = request.response().headers();
        boolean zipped = !headers.contains(CONTENT_ENCODING) && headers.contains("Content-Type") && takesGzip(request);
        String tag = headers.get("ETag");
        if (zipped && tag != null) {
            headers.set("ETag", tag.substring(0, tag.length() - 1) + TAG_SUFFIX + '"');
        }
        if (Replies.isHead(request) && zipped) {
            headers.remove("Content-Length").set(CONTENT_ENCODING, "gzip");
        } else if (Replies.isHead(request) && request.version() != HttpVersion.HTTP_2) {
            headers.remove(CONTENT_ENCODING);
        }
    }

    /** Repeats Netty's rule: a client that prefers deflate to gzip gets no compression. */
    private static boolean takesGzip(HttpServerRequest request) {
        double gzip = -1;
        double deflate = -1;
        double any = -1;
        for (String coding :
                String.join(",", request.headers().getAll("Accept-Encoding")).split(",", -1)) {
            any = coding.contains("*") ? MediaTypes.weight(coding) : any;
            gzip = coding.contains("gzip") ? Math.max(gzip, MediaTypes.weight(coding)) : gzip;
            deflate = coding.contains("deflate") ? Math.max(deflate, MediaTypes.weight(coding)) : deflate;
        }
        return request.version() != HttpVersion.HTTP_1_0 && (gzip < 0 ? any > 0 : gzip > 0 && gzip >= deflate);
    }
}
