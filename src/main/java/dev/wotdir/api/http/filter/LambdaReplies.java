package dev.wotdir.api.http.filter;

import io.quarkus.arc.profile.IfBuildProfile;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/** Lambda sends a response in one piece, but Quarkus would give a streamed one an empty {@code Transfer-Encoding}. */
@Singleton
@IfBuildProfile("lambda")
class LambdaReplies {
    void install(@Observes Router router) {
        router.route().order(-1001).handler(context -> {
            context.addHeadersEndHandler(end -> context.response().headers().remove("Transfer-Encoding"));
            context.next();
        });
    }
}
