package dev.wotdir.api.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.api.Problem;
import dev.wotdir.json.Json;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Sends errors. A response that has already begun is aborted instead, so that it cannot look complete. */
public final class ProblemReplies {
    private ProblemReplies() {}

    public static Uni<Void> send(HttpServerRequest request, Problem problem) {
        return send(request, problem, Problem.MEDIA_TYPE, problem.json());
    }

    /** Sends the problem's status and headers with another body. */
    public static Uni<Void> send(HttpServerRequest request, Problem problem, String mediaType, JsonNode body) {
        HttpServerResponse response = request.response();
        if (response.ended() || response.closed()) {
            return Uni.createFrom().voidItem();
        }
        if (response.headWritten()) {
            response.reset();
            return Uni.createFrom().voidItem();
        }
        int status = problem.status();
        problem.headers().forEach(response::putHeader);
        if (!request.isEnded()
                && (status == 413 || status == 408 || request.headers().contains("Expect"))) {
            closeSoon(request);
        }
        response.headers().remove("ETag").remove("Link");
        return Replies.send(request, status, mediaType, Json.bytes(body));
    }

    /** The body may be endless or never come. The delay lets a client that is still sending read the response. */
    private static void closeSoon(HttpServerRequest request) {
        if (request.version() != HttpVersion.HTTP_2) {
            request.response().putHeader("Connection", "close");
            CompletableFuture.delayedExecutor(2, TimeUnit.SECONDS, Runnable::run)
                    .execute(() -> request.connection().close());
        }
    }
}
