package dev.wotdir.api.rest;

import dev.wotdir.td.Percent;
import dev.wotdir.td.ThingId;
import io.vertx.core.http.HttpServerRequest;

/** Reads the id at the end of a path from the raw request line, since routing rewrites slashes, dots and semicolons. */
final class PathName {

    private PathName() {}

    /** All that follows the first segment and its slashes, percent-decoded exactly once. */
    static String of(HttpServerRequest request) {
        String path = request.path();
        int collectionEnd = path.indexOf('/', afterSlashes(path, 0));
        return collectionEnd < 0 ? "" : Percent.decode(path.substring(afterSlashes(path, collectionEnd)));
    }

    private static int afterSlashes(String path, int from) {
        int at = from;
        while (path.startsWith("/", at)) {
            at++;
        }
        return at;
    }

    static ThingId thingId(HttpServerRequest request) {
        return new ThingId(of(request));
    }
}
