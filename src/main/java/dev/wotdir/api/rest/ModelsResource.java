package dev.wotdir.api.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.api.http.Addresses;
import dev.wotdir.api.http.Gate;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.Parameters;
import dev.wotdir.api.http.Replies;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.td.Json;
import dev.wotdir.td.Percent;
import dev.wotdir.thingmodel.Instances;
import dev.wotdir.thingmodel.Models;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.util.List;
import org.jboss.resteasy.reactive.RestPath;

/** Thing Models and their Things. */
@Path("/models")
public class ModelsResource {
    static final List<String> TYPES =
            List.of("application/tm+json", MediaTypes.JSON_LD, MediaTypes.JSON, MediaTypes.TD);

    private final Models models;
    private final Instances instances;
    private final Listings listings;
    private final RequestBody body;
    private final Addresses addresses;

    ModelsResource(Models models, Instances instances, Listings listings, RequestBody body, Addresses addresses) {
        this.models = models;
        this.instances = instances;
        this.listings = listings;
        this.body = body;
        this.addresses = addresses;
    }

    @GET
    public Uni<Void> list(RoutingContext context) {
        return models.list(Gate.caller(context)).chain(all -> {
            ArrayNode list = Json.array();
            all.forEach(model -> list.addObject()
                    .put("name", model.name())
                    .put("href", addresses.path(pathOf(model.name())))
                    .put("url", model.url().orElse(null))
                    .put("title", model.title().orElse(null)));
            return Replies.json(context.request(), 200, list);
        });
    }

    @GET
    @Path("/{name}")
    public Uni<Void> get(RoutingContext context, @RestPath String name) {
        HttpServerRequest request = context.request();
        String mediaType = MediaTypes.negotiate(request, TYPES);
        return models.read(Gate.caller(context), name, Parameters.of(request).flag("resolve"))
                .chain(model -> EntityTags.unlessCached(
                        request,
                        EntityTags.digest(model) + "-" + TYPES.indexOf(mediaType),
                        () -> Replies.send(request, 200, mediaType, model)));
    }

    @PUT
    @Path("/{name}")
    public Uni<Void> put(RoutingContext context, @RestPath String name) {
        return body.text(context, TYPES)
                .chain(text -> models.put(
                        Gate.caller(context),
                        name,
                        Parameters.of(context.request()).text("url"),
                        text,
                        EntityTags.modelPrecondition(context.request())))
                .chain(saved -> {
                    EntityTags.set(context.request(), Long.toHexString(saved.checksum()) + "-0");
                    if (saved.created()) {
                        context.response().putHeader("Location", addresses.path(pathOf(name)));
                    }
                    return Replies.sendStatus(context.request(), saved.created() ? 201 : 204);
                });
    }

    @DELETE
    @Path("/{name}")
    public Uni<Void> delete(RoutingContext context, @RestPath String name) {
        return models.delete(Gate.caller(context), name, EntityTags.modelPrecondition(context.request()));
    }

    @GET
    @Path("/{name}/things")
    public Uni<Void> things(RoutingContext context, @RestPath String name) {
        return models.describe(Gate.caller(context), name).chain(model -> {
            // Which Things are of a model depends on the URL that it stands for.
            String variant = model.url()
                    .map(url -> "-" + EntityTags.digest(url.getBytes(UTF_8)))
                    .orElse("");
            return listings.answer(context, pathOf(name) + "/things", Models.instancesOf(model), variant);
        });
    }

    /** Answers with the ids, the main Thing's first. */
    @POST
    @Path("/{name}/things")
    public Uni<Void> instantiate(RoutingContext context, @RestPath String name) {
        return body.text(context, List.of(MediaTypes.JSON))
                .chain(text -> instances.create(
                        Gate.caller(context), name, text.isEmpty() ? "{}" : text, addresses.base(context.request())))
                .chain(things -> {
                    ObjectNode answer =
                            Json.object().put("id", things.get(0).id().value());
                    ArrayNode ids = answer.putArray("things");
                    things.forEach(thing -> ids.add(thing.id().value()));
                    context.response()
                            .putHeader(
                                    "Location",
                                    addresses.path(
                                            ThingResource.pathOf(things.get(0).id())));
                    return Replies.json(context.request(), 201, answer);
                });
    }

    private static String pathOf(String name) {
        return "models/" + Percent.encode(name);
    }
}
