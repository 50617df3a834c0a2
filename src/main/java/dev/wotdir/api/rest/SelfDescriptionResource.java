package dev.wotdir.api.rest;

import dev.wotdir.announce.DidDocument;
import dev.wotdir.announce.SelfDescription;
import dev.wotdir.api.http.BaseUrl;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.ResponseBody;
import dev.wotdir.api.http.filter.RouteInfo;
import dev.wotdir.json.Json;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.List;
import org.jboss.resteasy.reactive.RestResponse;

/** The directory's own TD and its DID document, which anyone may read. */
@Path("")
@RouteInfo(access = RouteInfo.Access.OPEN)
@RegisterForReflection
public class SelfDescriptionResource {
    static final String PATH = "/.well-known/wot";
    private static final List<String> DID_TYPES =
            List.of("application/did+ld+json", "application/did+json", MediaTypes.JSON, MediaTypes.JSON_LD);

    private final SelfDescription description;
    private final BaseUrl baseUrl;

    SelfDescriptionResource(SelfDescription description, BaseUrl baseUrl) {
        this.description = description;
        this.baseUrl = baseUrl;
    }

    @GET
    @Path(PATH)
    public Uni<RestResponse<ResponseBody>> get(@Context Conditions conditions, HttpServerRequest request) {
        String mediaType = MediaTypes.negotiate(request, MediaTypes.TD_TYPES);
        return description
                .at(baseUrl.base(request))
                .map(td -> conditions.respond(Json.bytes(td), mediaType, MediaTypes.TD_TYPES));
    }

    @GET
    @Path("/.well-known/did.json")
    @NonBlocking
    public ResponseBody did(HttpServerRequest request) {
        return ResponseBody.of(
                request, MediaTypes.negotiate(request, DID_TYPES), Json.bytes(DidDocument.of(baseUrl.base(request))));
    }

    /** Serves the DID document at the path that {@code did:web} uses when the base URL has a path. */
    @GET
    @Path("/did.json")
    @NonBlocking
    public ResponseBody didUnderPath(HttpServerRequest request) {
        return did(request);
    }
}
