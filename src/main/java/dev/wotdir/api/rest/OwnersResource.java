package dev.wotdir.api.rest;

import dev.wotdir.api.http.Gate;
import dev.wotdir.api.http.Replies;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.directory.Owners;
import dev.wotdir.td.Json;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.util.Objects;

/** Who a Thing belongs to. */
@Path("/owners/{id: [\\s\\S]+}")
public class OwnersResource {
    private final Owners owners;
    private final RequestBody body;

    OwnersResource(Owners owners, RequestBody body) {
        this.owners = owners;
        this.body = body;
    }

    @GET
    public Uni<Void> get(RoutingContext context) {
        return owners.of(Gate.caller(context), PathName.thingId(context.request()))
                .chain(owner ->
                        Replies.json(context.request(), 200, Json.object().put("owner", owner.orElse(null))));
    }

    @PUT
    public Uni<Void> put(RoutingContext context) {
        return body.json(context)
                .map(json -> Objects.requireNonNullElse(json.path("owner").textValue(), ""))
                .chain(owner -> owners.handOver(Gate.caller(context), PathName.thingId(context.request()), owner))
                .replaceWithVoid();
    }
}
