package dev.wotdir.api.rest;

import dev.wotdir.api.http.Gate;
import dev.wotdir.source.Sources;
import dev.wotdir.td.Json;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.jboss.resteasy.reactive.RestPath;

/** Where the directory harvests Things. */
@Path("/sources")
public class SourcesResource {
    private final Sources sources;
    private final Entries entries;

    SourcesResource(Sources sources, Entries entries) {
        this.sources = sources;
        this.entries = entries;
    }

    @POST
    public Uni<Void> create(RoutingContext context) {
        return entries.create(context, "sources/", sources::create);
    }

    @GET
    public Uni<Void> list(RoutingContext context) {
        return Entries.show(context, sources.list(Gate.caller(context)).map(Json.array()::addAll));
    }

    @GET
    @Path("/{task}")
    public Uni<Void> get(RoutingContext context, @RestPath String task) {
        return Entries.show(context, sources.get(Gate.caller(context), task));
    }

    @DELETE
    @Path("/{task}")
    public Uni<Void> delete(RoutingContext context, @RestPath String task) {
        return sources.delete(Gate.caller(context), task);
    }
}
