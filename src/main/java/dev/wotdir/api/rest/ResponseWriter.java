package dev.wotdir.api.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import dev.wotdir.Refusal;
import dev.wotdir.api.Problem;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.ProblemReplies;
import dev.wotdir.api.http.Replies;
import dev.wotdir.api.http.ResponseBody;
import dev.wotdir.api.http.filter.RouteTable;
import dev.wotdir.td.Timestamps;
import dev.wotdir.uri.Percent;
import dev.wotdir.uri.QueryParameters;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.ContainerResponseContext;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.RestResponse.ResponseBuilder;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;

/** Sends the bodies that resources return through {@link Replies}, which counts them against the memory budget. */
class ResponseWriter {
    private final ObjectMapper json;
    private final RouteTable routes;

    ResponseWriter(ObjectMapper json, RouteTable routes) {
        this.json = json.copy().registerModule(new SimpleModule().addSerializer(Instant.class, new TimeSerializer()));
        this.routes = routes;
    }

    /** Unlike {@code RestResponse.created}, this keeps the location relative, which is right behind any proxy. */
    static <T> RestResponse<T> created(T entity, String location) {
        return ResponseBuilder.<T>create(201)
                .entity(entity)
                .header("Location", location)
                .build();
    }

    /** A page whose {@code next} link, if there is a next one, repeats the query with a new value for one parameter. */
    static <T> RestResponse<T> page(T entity, String path, QueryParameters query, String parameter, Optional<?> next) {
        ResponseBuilder<T> response = ResponseBuilder.ok(entity);
        next.ifPresent(value -> {
            List<String> parameters = new ArrayList<>(query.encodedWithout(parameter));
            parameters.add(parameter + "=" + Percent.encode(value.toString()));
            response.header("Link", "<" + path + "?" + String.join("&", parameters) + ">; rel=\"next\"");
        });
        return response.build();
    }

    @ServerExceptionMapper
    RestResponse<Problem> explain(Throwable failure, HttpServerRequest request) {
        // Quarkus REST wraps what the producer of a parameter throws.
        Throwable cause = failure.getCause() instanceof Refusal refusal && failure instanceof WebApplicationException
                ? refusal
                : failure;
        Problem problem = cause instanceof WebApplicationException routing
                ? unrouted(routing.getResponse().getStatus(), request)
                : Problem.of(cause);
        return ResponseBuilder.<Problem>create(problem.status()).entity(problem).build();
    }

    private Problem unrouted(int status, HttpServerRequest request) {
        Optional<String> allowed = routes.allowedInstead(request);
        allowed.ifPresent(methods -> request.response().putHeader("Allow", methods));
        return Problem.ofStatus(allowed.isPresent() ? 405 : status, request);
    }

    @ServerResponseFilter
    Uni<Void> write(ContainerResponseContext response, HttpServerRequest request) {
        Object entity = response.getEntity();
        if (entity == null) {
            Replies.prepareEmpty(request, response.getStatus());
            return Uni.createFrom().voidItem();
        }
        response.getHeaders()
                .forEach((name, values) ->
                        request.response().putHeader(name, values.get(0).toString()));
        response.getHeaders().clear();
        response.setEntity(null);
        return Uni.createFrom()
                .deferred(() -> send(request, response.getStatus(), entity))
                .onFailure()
                .recoverWithUni(failure -> ProblemReplies.send(request, Problem.of(failure)));
    }

    private Uni<Void> send(HttpServerRequest request, int status, Object entity) {
        if (entity instanceof Problem problem) {
            return ProblemReplies.send(request, problem);
        }
        return Replies.send(request, status, entity instanceof ResponseBody body ? body : toJson(request, entity));
    }

    ResponseBody toJson(HttpServerRequest request, Object entity) {
        try {
            return ResponseBody.of(
                    request, MediaTypes.JSON, json.writeValueAsString(entity).getBytes(UTF_8));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static final class TimeSerializer extends JsonSerializer<Instant> {
        @Override
        public void serialize(Instant time, JsonGenerator out, SerializerProvider provider) throws IOException {
            out.writeString(Timestamps.format(time));
        }
    }
}
