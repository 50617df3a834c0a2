package dev.wotdir.api.rest;

import dev.wotdir.api.http.BaseUrl;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.ResponseBody;
import dev.wotdir.directory.Registrar;
import dev.wotdir.directory.Written;
import dev.wotdir.directory.view.Representation;
import dev.wotdir.directory.view.ThingViews;
import dev.wotdir.memory.Account;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Precondition;
import dev.wotdir.thing.Thing;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.Optional;
import org.jboss.resteasy.reactive.RestResponse;

/** One Thing: read, register or replace, patch, delete. */
@Path(ThingsResource.PATH + ThingRequest.ID)
@RegisterForReflection
public class ThingResource {
    private static final List<String> PATCH_TYPES = List.of(MediaTypes.MERGE_PATCH, MediaTypes.JSON);

    private final ThingViews views;
    private final Registrar registrar;
    private final BaseUrl baseUrl;

    ThingResource(ThingViews views, Registrar registrar, BaseUrl baseUrl) {
        this.views = views;
        this.registrar = registrar;
        this.baseUrl = baseUrl;
    }

    /**
     * A failed read releases its memory at once, and not when its error has been sent. Readers of one Thing share a
     * query and continue in the same turn, so otherwise all of a crowd could be refused because of each other.
     */
    @GET
    public Uni<RestResponse<ResponseBody>> get(@BeanParam ThingRequest request) {
        ThingId id = request.id();
        Representation wanted = request.representation();
        Account account = request.account();
        return views.get(request.caller(), id, wanted, account)
                .chain(view -> request.conditions().respond(view, wanted.mediaType()))
                .onFailure()
                .invoke(account::close);
    }

    @PUT
    public Uni<RestResponse<Void>> put(@BeanParam ThingRequest request, @Context RequestBody body) {
        Optional<ThingId> id = Optional.of(request.id());
        Precondition precondition = request.conditions().onThing();
        return body.text(MediaTypes.TD_TYPES)
                .chain(td -> registrar.put(request.caller(), id, td, precondition))
                .map(this::acknowledgement);
    }

    @PATCH
    public Uni<RestResponse<Void>> patch(@BeanParam ThingRequest request, @Context RequestBody body) {
        ThingId id = request.id();
        Precondition precondition = request.conditions().onThing();
        return body.text(PATCH_TYPES)
                .chain(patch -> registrar.patch(request.caller(), id, patch.isEmpty() ? "{}" : patch, precondition))
                .map(this::acknowledgement);
    }

    @DELETE
    public Uni<Void> delete(@BeanParam ThingRequest request) {
        Precondition precondition = request.conditions().onThing();
        return registrar.delete(request.caller(), request.id(), precondition).replaceWithVoid();
    }

    private RestResponse<Void> acknowledgement(Written written) {
        Thing thing = written.thing();
        return written.created()
                ? Conditions.written(201, thing)
                        .header("Location", baseUrl.path(ThingsResource.pathOf(thing.id())))
                        .build()
                : Conditions.written(204, thing).build();
    }
}
