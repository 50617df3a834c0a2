package dev.wotdir.api.rest;

import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** The methods of each path, which a 405 has to name and Quarkus REST does not tell. A test holds them to the routes. */
final class AllowedMethods {
    private static final Map<Pattern, String> BY_PATH = Map.of(
            paths(
                    "|did\\.json|ui/settings\\.json|\\.well-known/(wot|did\\.json)|events(/[^/]+)?|search/(json|x)path|models|backup"),
            "GET,HEAD",
            paths("things|search/sparql|models/[^/]+/things|sources|subscriptions"),
            "GET,HEAD,POST",
            paths("things/.+"),
            "DELETE,GET,HEAD,PATCH,PUT",
            paths("owners/.+"),
            "GET,HEAD,PUT",
            paths("models/[^/]+"),
            "DELETE,GET,HEAD,PUT",
            paths("(sources|subscriptions)/[^/]+"),
            "DELETE,GET,HEAD",
            paths("validate|restore"),
            "POST");

    private AllowedMethods() {}

    private static Pattern paths(String regex) {
        return Pattern.compile("/(" + regex + ")/?");
    }

    /** The value for {@code Allow}, if the path is known and the method is not one of its own. */
    static Optional<String> insteadOf(HttpServerRequest request) {
        return BY_PATH.entrySet().stream()
                .filter(route -> route.getKey().matcher(request.path()).matches())
                .map(Map.Entry::getValue)
                .findFirst()
                .filter(allowed ->
                        !List.of(allowed.split(",")).contains(request.method().name()));
    }
}
