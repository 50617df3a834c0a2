package dev.wotdir.api.rest.admin;

import dev.wotdir.access.Caller;
import dev.wotdir.api.http.BaseUrl;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.filter.RouteInfo;
import dev.wotdir.directory.namespace.Namespace;
import dev.wotdir.directory.namespace.Namespaces;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.List;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.RestResponse.ResponseBuilder;

/** Namespaces and their quotas. */
@Path(NamespacesResource.PATH)
@RouteInfo(access = RouteInfo.Access.READ_OR_ADMIN)
@RegisterForReflection
public class NamespacesResource {
    static final String PATH = "/namespaces";

    private final Namespaces namespaces;
    private final BaseUrl baseUrl;

    NamespacesResource(Namespaces namespaces, BaseUrl baseUrl) {
        this.namespaces = namespaces;
        this.baseUrl = baseUrl;
    }

    @GET
    public Uni<List<Namespace>> list(@Context Caller caller) {
        return namespaces.list(caller);
    }

    @GET
    @Path("/{namespace}")
    public Uni<Namespace> get(@Context Caller caller, @RestPath String namespace) {
        return namespaces.get(caller, namespace);
    }

    @PUT
    @Path("/{namespace}")
    public Uni<RestResponse<Void>> put(@Context Caller caller, @RestPath String namespace, @Context RequestBody body) {
        return body.json()
                .chain(settings -> namespaces.put(caller, namespace, settings))
                .map(created -> created
                        ? ResponseBuilder.<Void>create(201)
                                .header("Location", baseUrl.path(PATH + "/" + namespace))
                                .build()
                        : RestResponse.noContent());
    }

    @DELETE
    @Path("/{namespace}")
    public Uni<Void> delete(@Context Caller caller, @RestPath String namespace) {
        return namespaces.delete(caller, namespace);
    }
}
