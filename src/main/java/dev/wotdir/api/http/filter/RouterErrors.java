package dev.wotdir.api.http.filter;

import dev.wotdir.Refusal;
import dev.wotdir.api.Problem;
import dev.wotdir.api.http.ProblemReplies;
import dev.wotdir.api.http.connection.RequestEnd;
import dev.wotdir.uri.Percent;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/** Sends Problem Details for errors that arise outside the REST resources. */
@Singleton
class RouterErrors {
    void install(@Observes Router router) {
        router.route().order(Integer.MIN_VALUE).handler(context -> {
            // Discard a body that nobody read, or it would block the connection.
            RequestEnd.then(context, () -> {
                if (!context.request().isEnded()) {
                    context.request().handler(null).resume();
                }
            });
            // Refuse a malformed escape here, or the router would do it in plain text.
            Percent.decode(context.request().path());
            context.next();
        });
        router.route().order(Integer.MIN_VALUE).failureHandler(RouterErrors::answer);
        for (int status : new int[] {400, 404, 405, 406, 415}) {
            router.errorHandler(
                    status,
                    context -> ProblemReplies.send(context.request(), Problem.ofStatus(status, context.request())));
        }
    }

    private static void answer(RoutingContext context) {
        Throwable failure = context.failure();
        HttpServerResponse response = context.response();
        if (response.headWritten() && (response.ended() || response.closed())) {
            return; // the client disconnected during a file transfer, which each HTTP version reports differently
        }
        boolean byRouter = failure == null || (!(failure instanceof Refusal) && context.statusCode() / 100 == 4);
        Problem problem = byRouter ? Problem.ofStatus(context.statusCode(), context.request()) : Problem.of(failure);
        ProblemReplies.send(context.request(), problem);
    }
}
