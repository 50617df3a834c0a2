package dev.wotdir.api.http.connection;

import io.vertx.ext.web.RoutingContext;

/**
 * Runs actions when a request ends: its response is complete, or its client has gone. Vert.x never calls an end handler
 * that is added after that, and has no reliable test for whether it has happened.
 */
public final class RequestEnd {
    private static final String ENDED = RequestEnd.class.getName();

    private RequestEnd() {}

    /** To be called when the request reaches the router. */
    static void track(RoutingContext context) {
        context.addEndHandler(end -> context.put(ENDED, true));
    }

    /** Runs an action at the end, or now if that has passed. To be called on the request's event loop. */
    public static void then(RoutingContext context, Runnable action) {
        if (context.get(ENDED) == null) {
            context.addEndHandler(end -> action.run());
        } else {
            action.run();
        }
    }
}
