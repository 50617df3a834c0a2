package dev.wotdir.api.rest;

import dev.wotdir.access.Caller;
import dev.wotdir.api.http.BaseUrl;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.directory.Registrar;
import dev.wotdir.directory.Written;
import dev.wotdir.directory.view.Representation;
import dev.wotdir.directory.view.ThingViews;
import dev.wotdir.memory.Account;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Thing;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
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
@Path(ThingsResource.PATH + ThingResource.ID)
@RegisterForReflection
public class ThingResource {
    /** The rest of the path, which may hold slashes and line breaks. */
    static final String ID = "/{id: [\\s\\S]+}";

    private static final List<String> PATCH_TYPES = List.of(MediaTypes.MERGE_PATCH, MediaTypes.JSON);

    private final ThingViews views;
    private final Registrar registrar;
    private final BaseUrl baseUrl;

    ThingResource(ThingViews views, Registrar registrar, BaseUrl baseUrl) {
        this.views = views;
        this.registrar = registrar;
        this.baseUrl = baseUrl;
    }

    @GET
    public Uni<RestResponse<ResponseBody>> get(
            @Context Caller caller,
            @Context ThingId id,
            @Context Representation wanted,
            @Context Conditions conditions,
            @Context Account account) {
        return views.get(caller, id, wanted, account).chain(view -> conditions.respond(view, wanted.mediaType()));
    }

    @PUT
    public Uni<RestResponse<Void>> put(
            @Context Caller caller, @Context ThingId id, @Context RequestBody body, @Context Conditions conditions) {
        return body.text(MediaTypes.TD_TYPES)
                .chain(td -> registrar.put(caller, Optional.of(id), td, conditions.onThing()))
                .map(this::acknowledgement);
    }

    @PATCH
    public Uni<RestResponse<Void>> patch(
            @Context Caller caller, @Context ThingId id, @Context RequestBody body, @Context Conditions conditions) {
        return body.text(PATCH_TYPES)
                .chain(patch -> registrar.patch(caller, id, patch.isEmpty() ? "{}" : patch, conditions.onThing()))
                .map(this::acknowledgement);
    }

    @DELETE
    public Uni<Void> delete(@Context Caller caller, @Context ThingId id, @Context Conditions conditions) {
        return registrar.delete(caller, id, conditions.onThing()).replaceWithVoid();
    }

    private RestResponse<Void> acknowledgement(Written written) {
        Thing thing = written.thing();
        return written.created()
                ? Conditions.<Void>tagged(201, thing.tag())
                        .header("Location", baseUrl.path(ThingsResource.pathOf(thing.id())))
                        .build()
                : Conditions.<Void>tagged(204, thing.tag()).build();
    }
}
