package dev.wotdir.api.rest;

import dev.wotdir.api.http.Problem;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Answers whatever goes wrong in a resource, or on the way to one, with Problem Details. */
class ResourceErrors {
    @ServerExceptionMapper
    Response answer(Throwable failure, HttpServerRequest request) {
        Problem problem = failure instanceof WebApplicationException routing
                ? Problem.ofStatus(routing.getResponse().getStatus(), request)
                : Problem.of(failure);
        problem.send(request);
        return Response.status(problem.status()).build();
    }
}
