package dev.wotdir.api.rest;

import dev.wotdir.api.http.Gate;
import dev.wotdir.api.http.Replies;
import dev.wotdir.backup.Backups;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;

/** Everything that the directory stores, as one stream. */
@Path("/backup")
public class BackupResource {
    private final Backups backups;

    BackupResource(Backups backups) {
        this.backups = backups;
    }

    @GET
    public Uni<Void> get(RoutingContext context) {
        context.response().putHeader("Cache-Control", "no-store"); // it holds the secrets of webhooks and sources
        return Replies.stream(context.request(), Backups.MEDIA_TYPE, backups.backup(Gate.caller(context)));
    }
}
