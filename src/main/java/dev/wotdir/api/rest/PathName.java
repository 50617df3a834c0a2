package dev.wotdir.api.rest;

import dev.wotdir.td.Percent;
import dev.wotdir.td.ThingId;
import io.vertx.core.http.HttpServerRequest;
import java.util.regex.Pattern;

/** Reads the name at the end of a path from the request line, since routing rewrites slashes, dots and semicolons. */
final class PathName {
    private static final Pattern COLLECTION = Pattern.compile("/+[^/]*/*");

    private PathName() {}

    /** All that follows the first segment and its slashes, percent-decoded exactly once. */
    static String of(HttpServerRequest request) {
        return Percent.decode(COLLECTION.matcher(request.path()).replaceFirst(""));
    }

    static ThingId thingId(HttpServerRequest request) {
        return new ThingId(of(request));
    }
}
