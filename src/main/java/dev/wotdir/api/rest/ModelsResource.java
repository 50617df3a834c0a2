package dev.wotdir.api.rest;

import dev.wotdir.access.Caller;
import dev.wotdir.api.http.BaseUrl;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.ResponseBody;
import dev.wotdir.thing.Thing;
import dev.wotdir.thingmodel.ModelInstances;
import dev.wotdir.thingmodel.Models;
import dev.wotdir.uri.Percent;
import dev.wotdir.uri.QueryParameters;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.Optional;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.RestResponse.ResponseBuilder;

/** Thing Models and their Things. */
@Path(ModelsResource.PATH)
@RegisterForReflection
public class ModelsResource {
    static final String PATH = "/models";
    static final List<String> TYPES =
            List.of("application/tm+json", MediaTypes.JSON_LD, MediaTypes.JSON, MediaTypes.TD);
    private static final String THINGS = "/things";

    public record ModelLink(String name, String href, Optional<String> url, Optional<String> title) {}

    /** The id of the main Thing, and the ids of all Things with that one first. */
    public record Instantiated(String id, List<String> things) {}

    private final Models models;
    private final ModelInstances instances;
    private final BaseUrl baseUrl;

    ModelsResource(Models models, ModelInstances instances, BaseUrl baseUrl) {
        this.models = models;
        this.instances = instances;
        this.baseUrl = baseUrl;
    }

    @GET
    public Uni<List<ModelLink>> list(@Context Caller caller) {
        return models.list(caller)
                .map(all -> all.stream()
                        .map(model -> new ModelLink(model.name(), pathOf(model.name()), model.url(), model.title()))
                        .toList());
    }

    @GET
    @Path("/{name}")
    public Uni<RestResponse<ResponseBody>> get(
            @Context Caller caller,
            @RestPath String name,
            @Context QueryParameters query,
            @Context Conditions conditions,
            HttpServerRequest request) {
        String mediaType = MediaTypes.negotiate(request, TYPES);
        return models.read(caller, name, query.flag("resolve"))
                .map(model -> conditions.respond(model, mediaType, TYPES));
    }

    @PUT
    @Path("/{name}")
    public Uni<RestResponse<Void>> put(
            @Context Caller caller,
            @RestPath String name,
            @Context QueryParameters query,
            @Context RequestBody body,
            @Context Conditions conditions) {
        return body.text(TYPES)
                .chain(text -> models.put(caller, name, query.text("url"), text, conditions.onModel()))
                .map(saved -> {
                    ResponseBuilder<Void> response =
                            Conditions.tagged(saved.created() ? 201 : 204, Long.toHexString(saved.checksum()) + "-0");
                    return (saved.created() ? response.header("Location", pathOf(name)) : response).build();
                });
    }

    @DELETE
    @Path("/{name}")
    public Uni<Void> delete(@Context Caller caller, @RestPath String name, @Context Conditions conditions) {
        return models.delete(caller, name, conditions.onModel());
    }

    @GET
    @Path("/{name}" + THINGS)
    public Uni<RestResponse<ResponseBody>> things(
            @Context Caller caller, @RestPath String name, HttpServerRequest request) {
        return ListingResponse.of(
                request, pathOf(name) + THINGS, (filters, page) -> models.things(caller, name, filters, page));
    }

    @POST
    @Path("/{name}" + THINGS)
    public Uni<RestResponse<Instantiated>> instantiate(
            @Context Caller caller, @RestPath String name, @Context RequestBody body, HttpServerRequest request) {
        return body.text(List.of(MediaTypes.JSON))
                .chain(text -> instances.create(caller, name, text.isEmpty() ? "{}" : text, baseUrl.base(request)))
                .map(this::instantiated);
    }

    private RestResponse<Instantiated> instantiated(List<Thing> things) {
        List<String> ids = things.stream().map(thing -> thing.id().value()).toList();
        String location = baseUrl.path(ThingsResource.pathOf(things.get(0).id()));
        return ResponseWriter.created(new Instantiated(ids.get(0), ids), location);
    }

    private String pathOf(String name) {
        return baseUrl.path(PATH + "/" + Percent.encode(name));
    }
}
