package dev.wotdir.api.rest;

import dev.wotdir.access.Caller;
import dev.wotdir.api.http.BaseUrl;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.ResponseBody;
import dev.wotdir.directory.Registrar;
import dev.wotdir.search.listing.Listings;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Thing;
import dev.wotdir.uri.Percent;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import org.jboss.resteasy.reactive.RestResponse;

/** The collection of Things: list it, or add to it. */
@Path(ThingsResource.PATH)
@RegisterForReflection
public class ThingsResource {
    static final String PATH = "/things";

    private final Listings listings;
    private final Registrar registrar;
    private final BaseUrl baseUrl;

    ThingsResource(Listings listings, Registrar registrar, BaseUrl baseUrl) {
        this.listings = listings;
        this.registrar = registrar;
        this.baseUrl = baseUrl;
    }

    @GET
    public Uni<RestResponse<ResponseBody>> list(@Context Caller caller, HttpServerRequest request) {
        return ListingResponse.of(request, baseUrl.path(PATH), (filters, page) -> listings.list(caller, filters, page));
    }

    /** An anonymous TD's {@code Location} is its bare id, as the clients of existing directories expect. */
    @POST
    public Uni<RestResponse<Void>> create(@Context Caller caller, @Context RequestBody body) {
        ThingId fresh = ThingId.random();
        return body.text(MediaTypes.TD_TYPES)
                .chain(td -> registrar.create(caller, td, fresh))
                .map(written -> {
                    Thing thing = written.thing();
                    String path = baseUrl.path(pathOf(thing.id()));
                    return Conditions.written(201, thing)
                            .header("Location", thing.id().equals(fresh) ? fresh.value() : path)
                            .header("Content-Location", path)
                            .build();
                });
    }

    static String pathOf(ThingId id) {
        return PATH + "/" + Percent.encode(id.value());
    }
}
