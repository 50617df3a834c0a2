package dev.wotdir.api.rest;

import dev.wotdir.access.Caller;
import dev.wotdir.api.http.BaseUrl;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.filter.RouteInfo;
import dev.wotdir.source.NewSource;
import dev.wotdir.source.Source;
import dev.wotdir.source.Sources;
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

/** The sources that the directory harvests. */
@Path(SourcesResource.PATH)
@RouteInfo(access = RouteInfo.Access.ADMIN)
@RegisterForReflection
public class SourcesResource {
    static final String PATH = "/sources";

    private final Sources sources;
    private final BaseUrl baseUrl;

    SourcesResource(Sources sources, BaseUrl baseUrl) {
        this.sources = sources;
        this.baseUrl = baseUrl;
    }

    @POST
    public Uni<RestResponse<Source>> create(@Context Caller caller, @Context RequestBody body) {
        return body.json()
                .chain(json -> sources.create(caller, NewSource.of(json)))
                .map(source -> ResponseWriter.created(source, baseUrl.path(PATH + "/" + source.id())));
    }

    @GET
    public Uni<List<Source>> list(@Context Caller caller) {
        return sources.list(caller);
    }

    @GET
    @Path("/{task}")
    public Uni<Source> get(@Context Caller caller, @RestPath String task) {
        return sources.get(caller, task);
    }

    @DELETE
    @Path("/{task}")
    public Uni<Void> delete(@Context Caller caller, @RestPath String task) {
        return sources.delete(caller, task);
    }
}
