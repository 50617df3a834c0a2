package dev.wotdir.api.rest;

import dev.wotdir.api.http.Addresses;
import dev.wotdir.api.http.Gate;
import dev.wotdir.api.http.Replies;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.directory.Registrar;
import dev.wotdir.directory.Written;
import dev.wotdir.store.Condition;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;

/** The collection of Things: list it, or add to it. */
@Path("/things")
public class ThingsResource {
    private final Listings listings;
    private final Registrar registrar;
    private final RequestBody body;
    private final Addresses addresses;

    ThingsResource(Listings listings, Registrar registrar, RequestBody body, Addresses addresses) {
        this.listings = listings;
        this.registrar = registrar;
        this.body = body;
        this.addresses = addresses;
    }

    @GET
    public Uni<Void> list(RoutingContext context) {
        return listings.answer(context, "things", Condition.ALWAYS, "");
    }

    /** An anonymous TD's {@code Location} is its bare id, as the clients of existing directories expect. */
    @POST
    public Uni<Void> create(RoutingContext context) {
        HttpServerRequest request = context.request();
        ThingId fresh = ThingId.random();
        return body.text(context, ThingResource.TD_TYPES)
                .chain(td -> registrar.create(Gate.caller(context), td, fresh))
                .map(Written::thing)
                .chain(thing -> {
                    String path = addresses.path(ThingResource.pathOf(thing.id()));
                    request.response().putHeader("Location", thing.id().equals(fresh) ? fresh.value() : path);
                    request.response().putHeader("Content-Location", path);
                    EntityTags.set(request, EntityTags.of(thing));
                    return Replies.sendStatus(request, 201);
                });
    }
}
