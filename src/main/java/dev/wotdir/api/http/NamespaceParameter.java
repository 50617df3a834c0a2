package dev.wotdir.api.http;

import dev.wotdir.Refusal;
import dev.wotdir.uri.QueryParameters;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The namespace that an HTTP request names, in its query or in a header. */
public final class NamespaceParameter {
    public static final String NAME = "namespace";

    /** In a response, it gives the namespace of the Thing. */
    public static final String HEADER = "Wotdir-Namespace";

    private NamespaceParameter() {}

    /** Throws a {@link Refusal} if the request names several. */
    public static Optional<String> of(HttpServerRequest request) {
        String query = request.query();
        Optional<String> inQuery =
                query != null && query.contains(NAME) ? new QueryParameters(query).text(NAME) : Optional.empty();
        if (!request.headers().contains(HEADER)) {
            return inQuery;
        }
        List<String> names = Stream.concat(inQuery.stream(), request.headers().getAll(HEADER).stream())
                .distinct()
                .toList();
        if (names.size() > 1) {
            throw Refusal.invalid("The request names two namespaces, " + Refusal.quote(names.get(0)) + " and "
                    + Refusal.quote(names.get(1)) + ".");
        }
        return Optional.of(names.get(0));
    }
}
