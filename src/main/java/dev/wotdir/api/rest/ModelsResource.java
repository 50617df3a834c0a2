package dev.wotdir.api.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.wotdir.Mistake;
import dev.wotdir.access.Caller;
import dev.wotdir.api.http.BaseUrl;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.ResponseBody;
import dev.wotdir.bytes.Bytes;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.thingmodel.ModelInstances;
import dev.wotdir.thingmodel.ModelSearch;
import dev.wotdir.thingmodel.ModelThings;
import dev.wotdir.thingmodel.ModelVersion;
import dev.wotdir.thingmodel.ModelWriter;
import dev.wotdir.thingmodel.Models;
import dev.wotdir.thingmodel.NewModel;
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
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.RestResponse.ResponseBuilder;

/** Thing Models and their Things. */
@Path(ModelsResource.PATH)
@RegisterForReflection(
        targets = {
            ModelsResource.class,
            ModelsResource.ModelLink.class,
            ModelsResource.Instantiated.class,
            ModelVersion.class,
            Mistake.class
        })
public class ModelsResource {
    static final String PATH = "/models";
    static final List<String> TYPES =
            List.of(DocumentKind.MODEL_TYPE, MediaTypes.JSON_LD, MediaTypes.JSON, MediaTypes.TD);
    private static final List<String> WITH_SDF =
            Stream.concat(TYPES.stream(), Stream.of(DocumentKind.SDF_TYPE)).toList();
    private static final String THINGS = "/things";
    private static final String VERSIONS = "/versions";

    public record ModelLink(String name, String href, Optional<String> url, Optional<String> title) {}

    /** The id of the main Thing, and the ids of all Things with that one first. */
    public record Instantiated(
            String id,
            List<String> things,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Mistake> warnings) {}

    private final Models models;
    private final ModelSearch search;
    private final ModelWriter writer;
    private final ModelThings things;
    private final ModelInstances instances;
    private final BaseUrl baseUrl;

    ModelsResource(
            Models models,
            ModelSearch search,
            ModelWriter writer,
            ModelThings things,
            ModelInstances instances,
            BaseUrl baseUrl) {
        this.models = models;
        this.search = search;
        this.writer = writer;
        this.things = things;
        this.instances = instances;
        this.baseUrl = baseUrl;
    }

    @GET
    public Uni<RestResponse<List<ModelLink>>> list(@Context Caller caller, @Context QueryParameters query) {
        return search.list(caller, query::text, query.number("limit", 1)).map(found -> {
            List<ModelLink> links = found.models().stream()
                    .map(model -> new ModelLink(model.name(), pathOf(model.name()), model.url(), model.title()))
                    .toList();
            return ResponseWriter.page(links, baseUrl.path(PATH), query, "after", found.next());
        });
    }

    @GET
    @Path("/{name}")
    public Uni<RestResponse<ResponseBody>> get(
            @Context Caller caller,
            @RestPath String name,
            @Context QueryParameters query,
            @Context Conditions conditions,
            HttpServerRequest request) {
        OptionalLong version = query.number("version", 1);
        boolean resolve = query.flag("resolve");
        Uni<Optional<Models.SdfSource>> source =
                !resolve && MediaTypes.negotiate(request, WITH_SDF).equals(DocumentKind.SDF_TYPE)
                        ? models.source(caller, name, version)
                        : Uni.createFrom().item(Optional.empty());
        return source.chain(sdf -> {
            if (sdf.isPresent()) {
                return Uni.createFrom().item(respond(sdf.get(), conditions, request));
            }
            String mediaType = MediaTypes.negotiate(request, TYPES);
            return models.read(caller, name, version, resolve)
                    .map(model -> conditions.respond(model, mediaType, TYPES));
        });
    }

    /** The tag starts like that of the model, so that it can be the condition of a write. */
    private static RestResponse<ResponseBody> respond(
            Models.SdfSource sdf, Conditions conditions, HttpServerRequest request) {
        byte[] text = sdf.text().getBytes(UTF_8);
        String tag = Long.toHexString(sdf.modelChecksum()) + "-sdf" + Bytes.checksumInHex(text);
        return conditions.respond(tag, () -> ResponseBody.of(request, DocumentKind.SDF_TYPE, text));
    }

    @PUT
    @Path("/{name}")
    public Uni<RestResponse<Void>> put(
            @Context Caller caller,
            @RestPath String name,
            @Context QueryParameters query,
            @Context RequestBody body,
            @Context Conditions conditions) {
        return body.text(WITH_SDF)
                .map(text -> new NewModel(
                        name, query.text("url"), text, body.is(DocumentKind.SDF_TYPE), query.flag("compatible")))
                .chain(model -> writer.put(caller, model, conditions.onModel()))
                .map(saved -> {
                    ResponseBuilder<Void> response =
                            Conditions.tagged(saved.created() ? 201 : 204, Long.toHexString(saved.checksum()) + "-0");
                    return (saved.created() ? response.header("Location", pathOf(name)) : response).build();
                });
    }

    @DELETE
    @Path("/{name}")
    public Uni<Void> delete(@Context Caller caller, @RestPath String name, @Context Conditions conditions) {
        return writer.delete(caller, name, conditions.onModel());
    }

    @GET
    @Path("/{name}" + VERSIONS)
    public Uni<RestResponse<List<ModelVersion>>> versions(
            @Context Caller caller, @RestPath String name, @Context QueryParameters query) {
        return models.versions(caller, name, query.number("after", 0).orElse(0))
                .map(page -> ResponseWriter.page(
                        page.versions(),
                        pathOf(name) + VERSIONS,
                        query,
                        "after",
                        page.next().stream().boxed().findFirst()));
    }

    @GET
    @Path("/{name}" + THINGS)
    public Uni<RestResponse<ResponseBody>> things(
            @Context Caller caller, @RestPath String name, @Context QueryParameters query, HttpServerRequest request) {
        return ListingResponse.of(
                request,
                pathOf(name) + THINGS,
                (filters, page) -> things.list(caller, name, query.flag("outdated"), filters, page));
    }

    @POST
    @Path("/{name}" + THINGS)
    public Uni<RestResponse<Instantiated>> instantiate(
            @Context Caller caller,
            @RestPath String name,
            @Context QueryParameters query,
            @Context RequestBody body,
            HttpServerRequest request) {
        OptionalLong version = query.number("version", 1);
        return body.text(List.of(MediaTypes.JSON))
                .chain(text ->
                        instances.create(caller, name, version, text.isEmpty() ? "{}" : text, baseUrl.base(request)))
                .map(this::instantiated);
    }

    private RestResponse<Instantiated> instantiated(ModelInstances.Made made) {
        List<String> ids =
                made.things().stream().map(thing -> thing.id().value()).toList();
        String location =
                baseUrl.path(ThingsResource.pathOf(made.things().get(0).id()));
        return ResponseWriter.created(new Instantiated(ids.get(0), ids, made.warnings()), location);
    }

    private String pathOf(String name) {
        return baseUrl.path(PATH + "/" + Percent.encode(name));
    }
}
