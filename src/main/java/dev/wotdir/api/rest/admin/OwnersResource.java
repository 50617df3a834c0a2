package dev.wotdir.api.rest.admin;

import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.filter.RouteInfo;
import dev.wotdir.api.rest.ThingRequest;
import dev.wotdir.directory.Owners;
import dev.wotdir.td.ThingId;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.Objects;
import java.util.Optional;

/** The owner of a Thing. */
@Path("/owners" + ThingRequest.ID)
@RouteInfo(access = RouteInfo.Access.ADMIN)
@RegisterForReflection
public class OwnersResource {
    public record Owner(Optional<String> owner) {}

    private final Owners owners;

    OwnersResource(Owners owners) {
        this.owners = owners;
    }

    @GET
    public Uni<Owner> get(@BeanParam ThingRequest request) {
        return owners.of(request.caller(), request.id()).map(Owner::new);
    }

    @PUT
    public Uni<Void> put(@BeanParam ThingRequest request, @Context RequestBody body) {
        ThingId id = request.id();
        return body.json()
                .map(json -> Objects.requireNonNullElse(json.path("owner").textValue(), ""))
                .chain(owner -> owners.transfer(request.caller(), id, owner))
                .replaceWithVoid();
    }
}
