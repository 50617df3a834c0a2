package dev.wotdir.api.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.td.Json;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** An error as Problem Details, RFC 9457. */
public record Problem(int status, String detail, List<Mistake> mistakes, Map<String, String> headers) {
    public static final String OUR_FAULT = "The directory failed to carry out the request; its log has the cause.";

    private static final Logger LOG = Logger.getLogger(Problem.class);

    public Problem(int status, String detail) {
        this(status, detail, List.of(), Map.of());
    }

    /** Anything but a {@link Refusal} is our fault: it is logged, and the caller learns no internals. */
    public static Problem of(Throwable failure) {
        if (!(failure instanceof Refusal refusal)) {
            LOG.error("A request failed.", failure);
            return new Problem(500, OUR_FAULT);
        }
        int status = switch (refusal.reason()) {
            case INVALID, TOO_EXPENSIVE -> 400;
            case UNAUTHENTICATED, INVALID_TOKEN -> 401;
            case INSUFFICIENT_SCOPE, FORBIDDEN -> 403;
            case TIMED_OUT -> 408;
            case RATE_LIMITED -> 429;
            case SWITCHED_OFF -> 501;
            case REMOTE_FAILED -> 502;
            case NOT_FOUND -> 404;
            case METHOD_NOT_ALLOWED -> 405;
            case NOT_ACCEPTABLE -> 406;
            case CONFLICT -> 409;
            case GONE -> 410;
            case PRECONDITION_FAILED -> 412;
            case TOO_LARGE -> 413;
            case UNSUPPORTED_MEDIA_TYPE -> 415;
            case UNAVAILABLE, INTERRUPTED -> 503;
        };
        String challenge = "Bearer realm=\"wotdir\"";
        Map<String, String> headers = switch (refusal.reason()) {
            case UNAUTHENTICATED -> Map.of("WWW-Authenticate", challenge);
            case INVALID_TOKEN -> Map.of("WWW-Authenticate", challenge + ", error=\"invalid_token\"");
            case INSUFFICIENT_SCOPE -> Map.of("WWW-Authenticate", challenge + ", error=\"insufficient_scope\"");
            case RATE_LIMITED, UNAVAILABLE, INTERRUPTED -> Map.of("Retry-After", "1");

            default -> Map.of();
        };
        return new Problem(status, refusal.getMessage(), refusal.mistakes(), headers);
    }

    /** A refusal by the router, which gives no more than a status. */
    public static Problem ofStatus(int status, HttpServerRequest request) {
        String path = Refusal.quote(request.path());
        return new Problem(
                status,
                switch (status) {
                    case 404 -> "There is nothing at " + path + ". The directory describes itself at /.well-known/wot.";
                    case 405 -> path + " does not take " + request.method() + " requests.";
                    case 406 -> "The Accept header allows no type that " + path + " has.";
                    case 415 -> "The Content-Type is malformed or not one that " + path + " takes.";
                    default -> "The request is malformed.";
                });
    }

    /** Answers with this. A response that has begun is broken off instead, so that it cannot pass for complete. */
    public Uni<Void> send(HttpServerRequest request) {
        return send(request, MediaTypes.PROBLEM, json());
    }

    /** The same status and headers, with another body. */
    public Uni<Void> send(HttpServerRequest request, String mediaType, ObjectNode body) {
        HttpServerResponse response = request.response();
        if (response.ended() || response.closed()) {
            return Uni.createFrom().voidItem();
        }
        if (response.headWritten()) {
            response.reset();
            return Uni.createFrom().voidItem();
        }
        headers.forEach(response::putHeader);
        if (!request.isEnded()
                && (status == 413 || status == 408 || request.headers().contains("Expect"))) {
            hangUpSoon(request);
        }
        response.headers().remove("ETag").remove("Link");
        return Replies.send(request, status, mediaType, Json.bytes(body));
    }

    /** The body is endless or will never come. A moment's grace lets a client that is still sending read the answer. */
    private static void hangUpSoon(HttpServerRequest request) {
        if (request.version() != HttpVersion.HTTP_2) {
            request.response().putHeader("Connection", "close");
            CompletableFuture.delayedExecutor(2, TimeUnit.SECONDS, Runnable::run)
                    .execute(() -> request.connection().close());
        }
    }

    public ObjectNode json() {
        String title = status == 413
                ? "Content Too Large"
                : HttpResponseStatus.valueOf(status).reasonPhrase();
        ObjectNode json =
                Json.object().put("title", title).put("status", status).put("detail", detail);
        if (!mistakes.isEmpty()) {
            ArrayNode entries = json.putArray("validationErrors");
            mistakes.forEach(mistake ->
                    entries.addObject().put("field", mistake.field()).put("description", mistake.description()));
        }
        return json;
    }
}
