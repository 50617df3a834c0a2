package dev.wotdir.api.rest;

import dev.wotdir.api.http.Addresses;
import dev.wotdir.api.http.Gate;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.Parameters;
import dev.wotdir.api.http.Replies;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.directory.Catalog;
import dev.wotdir.directory.Registrar;
import dev.wotdir.directory.Written;
import dev.wotdir.search.sparql.SparqlSearch;
import dev.wotdir.store.Roster;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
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
    private final SparqlSearch sparql;

    ThingsResource(Catalog catalog, Registrar registrar, RequestBody body, Addresses addresses, SparqlSearch sparql) {
        this.catalog = catalog;
        this.registrar = registrar;
        this.body = body;
        this.addresses = addresses;
        this.sparql = sparql;
    }

    @GET
    public Uni<Void> list(RoutingContext context) {
        HttpServerRequest request = context.request();
        String mediaType = MediaTypes.negotiate(request, OFFERED);
        Parameters query = Parameters.of(request);
        ListingRequest wanted = new ListingRequest(query, addresses.path("things"));
        return sparql.filter(Gate.caller(context), query::text)
                .chain(filter -> catalog.list(Gate.caller(context), wanted.page(filter)))
                .chain(listing -> {
                    Roster roster = listing.roster();
                    request.response().headers().add("Link", wanted.links(roster));
                    request.response().putHeader("Wotdir-Revision", Long.toString(roster.revision()));
                    String tag = roster.stateTag() + "-" + OFFERED.indexOf(mediaType);
                    return EntityTags.unlessCached(
                            request, tag, () -> Replies.stream(request, mediaType, wanted.body(listing)));
                });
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
