package dev.wotdir.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jboss.logging.Logger;

/** An error as Problem Details, RFC 9457. {@code index} is that of an operation in a batch. */
public record Problem(
        int status, String detail, List<Mistake> mistakes, OptionalInt index, Map<String, String> headers) {
    public static final String MEDIA_TYPE = "application/problem+json";
    public static final String INTERNAL_ERROR = "The directory failed to carry out the request; its log has the cause.";

    private static final Logger LOG = Logger.getLogger(Problem.class);

    public Problem(int status, String detail) {
        this(status, detail, List.of(), OptionalInt.empty(), Map.of());
    }

    /** Any failure other than a {@link Refusal} is a bug. It is logged, and the caller gets no details. */
    public static Problem of(Throwable failure) {
        if (!(failure instanceof Refusal refusal)) {
            LOG.error("A request failed.", failure);
            return new Problem(500, INTERNAL_ERROR);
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
            case RATE_LIMITED, UNAVAILABLE, INTERRUPTED -> Map.of("Retry-After", Long.toString(refusal.retrySeconds()));
            default -> Map.of();
        };
        return new Problem(status, refusal.getMessage(), refusal.mistakes(), refusal.index(), headers);
    }

    /** For an error of the router, which reports only a status. */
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

    public ObjectNode json() {
        String title = status == 413
                ? "Content Too Large"
                : HttpResponseStatus.valueOf(status).reasonPhrase();
        ObjectNode json =
                Json.object().put("title", title).put("status", status).put("detail", detail);
        index.ifPresent(operation -> json.put("index", operation));
        if (!mistakes.isEmpty()) {
            // A conflict has a list only for a model that was to stay compatible.
            json.set(status == 409 ? "breaking" : "validationErrors", Mistake.json(mistakes));
        }
        return json;
    }
}
