package dev.wotdir.api.rest;

import dev.wotdir.access.Caller;
import dev.wotdir.api.http.BaseUrl;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.filter.RouteInfo;
import dev.wotdir.webhook.NewWebhook;
import dev.wotdir.webhook.Webhook;
import dev.wotdir.webhook.Webhooks;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.List;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;

/** Webhooks, which the REST API calls subscriptions. */
@Path(WebhooksResource.PATH)
@RouteInfo(access = RouteInfo.Access.READ)
@RegisterForReflection
public class WebhooksResource {
    static final String PATH = "/subscriptions";

    private final Webhooks webhooks;
    private final BaseUrl baseUrl;

    WebhooksResource(Webhooks webhooks, BaseUrl baseUrl) {
        this.webhooks = webhooks;
        this.baseUrl = baseUrl;
    }

    @POST
    public Uni<RestResponse<Webhook>> create(@Context Caller caller, @Context RequestBody body) {
        return body.json()
                .chain(json -> webhooks.create(caller, NewWebhook.of(json)))
                .map(webhook -> ResponseWriter.created(webhook, baseUrl.path(PATH + "/" + webhook.id())));
    }

    @GET
    public Uni<List<Webhook>> list(@Context Caller caller) {
        return webhooks.list(caller);
    }

    @GET
    @Path("/{task}")
    public Uni<Webhook> get(@Context Caller caller, @RestPath String task) {
        return webhooks.get(caller, task);
    }

    @DELETE
    @Path("/{task}")
    public Uni<Void> delete(@Context Caller caller, @RestPath String task) {
        return webhooks.delete(caller, task);
    }
}
