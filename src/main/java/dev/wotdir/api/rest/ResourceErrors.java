package dev.wotdir.api.rest;

import dev.wotdir.api.http.Problem;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Answers whatever goes wrong in a resource, or on the way to one, with Problem Details. */
class ResourceErrors {
    @ServerExceptionMapper
    Uni<Response> answer(Throwable failure, HttpServerRequest request) {
        Problem problem = failure instanceof WebApplicationException routing
                ? unrouted(routing.getResponse().getStatus(), request)
                : Problem.of(failure);
        return problem.send(request)
                .replaceWith(() -> Response.status(problem.status()).build());
    }

    private static Problem unrouted(int status, HttpServerRequest request) {
        Optional<String> allowed = AllowedMethods.insteadOf(request);
        allowed.ifPresent(methods -> request.response().putHeader("Allow", methods));
        return Problem.ofStatus(allowed.isPresent() ? 405 : status, request);
    }
}
