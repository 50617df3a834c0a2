package dev.wotdir.api.rest;

import dev.wotdir.announce.DidDocument;
import dev.wotdir.announce.SelfDescription;
import dev.wotdir.api.http.Addresses;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.Replies;
import dev.wotdir.td.Json;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.List;

/** The directory's own TD and its DID document, which anyone may read. */
@Path("")
public class SelfDescriptionResource {
    private final SelfDescription description;
    private final Addresses addresses;

    SelfDescriptionResource(SelfDescription description, Addresses addresses) {
        this.description = description;
        this.addresses = addresses;
    }

    @GET
    @Path("/.well-known/wot")
    public Uni<Void> get(HttpServerRequest request) {
        String mediaType = MediaTypes.negotiate(request, ThingResource.TD_TYPES);
        return description.at(addresses.base(request)).map(Json::bytes).chain(td -> {
            String tag = EntityTags.digest(td) + "-" + ThingResource.TD_TYPES.indexOf(mediaType);
            return EntityTags.unlessCached(request, tag, () -> Replies.send(request, 200, mediaType, td));
        });
    }

    @GET
    @Path("/.well-known/did.json")
    public Uni<Void> did(HttpServerRequest request) {
        String mediaType = MediaTypes.negotiate(
                request,
                List.of("application/did+ld+json", "application/did+json", MediaTypes.JSON, MediaTypes.JSON_LD));
        return Replies.send(request, 200, mediaType, Json.bytes(DidDocument.of(addresses.base(request))));
    }

    /** Where a resolver looks if the base URL, and so the DID, has a path. */
    @GET
    @Path("/did.json")
    public Uni<Void> didUnderPath(HttpServerRequest request) {
        return did(request);
    }
}
