package dev.wotdir.api.http.filter;

import dev.wotdir.api.http.Replies;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.regex.Pattern;

/** Redirects to the console and to GraphiQL. They are relative, so that they work under any path prefix. */
@Singleton
public class PageRoutes {
    public static final String CONSOLE = "/ui";
    static final String GRAPHIQL = "/q/graphql-ui";

    void install(@Observes Router router) {
        redirect(router, CONSOLE, "ui/");
        redirect(router, GRAPHIQL, "graphql-ui/");
        // Replaces SmallRye's script, which repeats Content-Type, ignores a prefix, and puts the token in the URL.
        redirect(router, GRAPHIQL + "/render.js", "../../ui/graphiql.js");
    }

    private static void redirect(Router router, String path, String location) {
        Route route = router.routeWithRegex(Pattern.quote(path)).order(-997);
        route.method(HttpMethod.GET).method(HttpMethod.HEAD).handler(context -> {
            String query = context.request().query();
            boolean keepsQuery = query != null && query.matches("\\p{Graph}+");
            context.response().putHeader("Location", keepsQuery ? location + "?" + query : location);
            Replies.sendStatus(context.request(), 302);
        });
    }
}
