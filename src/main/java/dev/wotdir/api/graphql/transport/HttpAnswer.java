package dev.wotdir.api.graphql.transport;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.api.Problem;
import dev.wotdir.api.graphql.engine.GraphQlErrors;
import dev.wotdir.api.graphql.engine.InvalidOperation;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.ProblemReplies;
import dev.wotdir.api.http.Replies;
import dev.wotdir.api.http.filter.RouteTable;
import dev.wotdir.json.Json;
import io.vertx.core.http.HttpServerRequest;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Responds in one of the two media types of GraphQL over HTTP. With {@code application/json}, every well-formed request
 * gets status 200. With the newer type, a response without data gets the status of its error.
 *
 * @param asksForJson whether the client prefers {@code application/json}, and so expects the older rules
 */
record HttpAnswer(HttpServerRequest http, RouteTable routes, String mediaType, boolean asksForJson) {
    private static final String GRAPHQL_RESPONSE = "application/graphql-response+json";

    /** The newer type is used only if the client lists it, and does not prefer JSON or list JSON first. */
    static HttpAnswer to(HttpServerRequest http, RouteTable routes) {
        List<String> named = http.headers().getAll("Accept").stream()
                .flatMap(value -> Stream.of(value.split(",", -1)))
                .filter(range -> MediaTypes.weight(range) > 0)
                .sorted(Comparator.comparingDouble(MediaTypes::weight).reversed())
                .map(MediaTypes::essence)
                .filter(type -> type.equals(GRAPHQL_RESPONSE) || type.equals(MediaTypes.JSON))
                .toList();
        return new HttpAnswer(
                http, routes, named.isEmpty() ? MediaTypes.JSON : named.get(0), named.indexOf(MediaTypes.JSON) == 0);
    }

    void send(byte[] response) {
        Replies.send(http, 200, mediaType, response);
    }

    /** For a well-formed request that failed as a whole. */
    void fail(Throwable failure) {
        boolean expected = failure instanceof InvalidOperation
                || (failure instanceof Refusal refusal && refusal.reason() != Refusal.Reason.METHOD_NOT_ALLOWED);
        if (expected && mediaType.equals(MediaTypes.JSON)) {
            send(Json.bytes(errors(failure)));
        } else {
            refuse(failure);
        }
    }

    /** For a request that is not GraphQL at all. */
    void refuse(Throwable failure) {
        Problem problem = Problem.of(
                failure instanceof InvalidOperation && failure.getCause() instanceof Refusal cause ? cause : failure);
        if (problem.status() == 405) {
            // If the path allows this method, the 405 is for a mutation sent by GET, which needs POST.
            http.response().putHeader("Allow", routes.allowedInstead(http).orElse("POST"));
        }
        if (mediaType.equals(MediaTypes.JSON)) {
            ProblemReplies.send(
                    http, problem, Problem.MEDIA_TYPE, problem.json().setAll(errors(failure)));
        } else {
            ProblemReplies.send(http, problem, mediaType, errors(failure));
        }
    }

    private static ObjectNode errors(Throwable failure) {
        return Json.object().set("errors", GraphQlErrors.list(failure));
    }
}
