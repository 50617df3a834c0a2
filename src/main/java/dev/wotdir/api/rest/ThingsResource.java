package dev.wotdir.api.rest;

import dev.wotdir.api.http.Addresses;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.Parameters;
import dev.wotdir.api.http.Replies;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.directory.Caller;
import dev.wotdir.directory.Catalog;
import dev.wotdir.directory.Registrar;
import dev.wotdir.directory.Written;
import dev.wotdir.store.Roster;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;

/** The collection of Things: list it, or add to it. */
@Path("/things")
public class ThingsResource {
    private static final List<String> OFFERED = List.of(MediaTypes.JSON_LD, MediaTypes.JSON, MediaTypes.TD);

    private final Catalog catalog;
    private final Registrar registrar;
    private final RequestBody body;
    private final Addresses addresses;

    ThingsResource(Catalog catalog, Registrar registrar, RequestBody body, Addresses addresses) {
        this.catalog = catalog;
        this.registrar = registrar;
        this.body = body;
        this.addresses = addresses;
    }

    @GET
    public Uni<Void> list(HttpServerRequest request) {
        String mediaType = MediaTypes.negotiate(request, OFFERED);
        ListingRequest wanted = new ListingRequest(Parameters.of(request), addresses.path("things"));
        return catalog.list(Caller.ANYONE, wanted.page()).chain(listing -> {
            Roster roster = listing.roster();
            request.response().headers().add("Link", wanted.links(roster));
            request.response().putHeader("Wotdir-Revision", Long.toString(roster.revision()));
            return EntityTags.answeredFromCache(request, roster.stateTag() + "-" + OFFERED.indexOf(mediaType))
                    ? Uni.createFrom().voidItem()
                    : Replies.stream(request, mediaType, wanted.body(listing));
        });
    }

    /** An anonymous TD's {@code Location} is its bare id, as the clients of existing directories expect. */
    @POST
    public Uni<Void> create(HttpServerRequest request) {
        ThingId fresh = ThingId.random();
        return body.text(request, ThingResource.TD_TYPES)
                .chain(td -> registrar.create(Caller.ANYONE, td, fresh))
                .map(Written::thing)
                .invoke(thing -> {
                    String path = addresses.path(ThingResource.pathOf(thing.id()));
                    request.response().putHeader("Location", thing.id().equals(fresh) ? fresh.value() : path);
                    request.response().putHeader("Content-Location", path);
                    EntityTags.set(request, EntityTags.of(thing));
                    Replies.sendStatus(request, 201);
                })
                .replaceWithVoid();
    }
}
