package dev.wotdir.api.rest;

import dev.wotdir.api.http.Gate;
import dev.wotdir.td.Json;
import dev.wotdir.webhook.Subscriptions;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.jboss.resteasy.reactive.RestPath;

/** Webhook subscriptions. */
@Path("/subscriptions")
public class SubscriptionsResource {
    private final Subscriptions subscriptions;
    private final Entries entries;

    SubscriptionsResource(Subscriptions subscriptions, Entries entries) {
        this.subscriptions = subscriptions;
        this.entries = entries;
    }

    @POST
    public Uni<Void> create(RoutingContext context) {
        return entries.create(context, "subscriptions/", subscriptions::create);
    }

    @GET
    public Uni<Void> list(RoutingContext context) {
        return Entries.show(context, subscriptions.list(Gate.caller(context)).map(Json.array()::addAll));
    }

    @GET
    @Path("/{task}")
    public Uni<Void> get(RoutingContext context, @RestPath String task) {
        return Entries.show(context, subscriptions.get(Gate.caller(context), task));
    }

    @DELETE
    @Path("/{task}")
    public Uni<Void> delete(RoutingContext context, @RestPath String task) {
        return subscriptions.delete(Gate.caller(context), task);
    }
}
