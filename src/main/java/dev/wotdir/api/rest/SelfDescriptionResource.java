package dev.wotdir.api.rest;

import dev.wotdir.api.http.Addresses;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.Replies;
import dev.wotdir.td.Json;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;

/** The directory's own TD, which anyone may read. */
@Path("/.well-known/wot")
public class SelfDescriptionResource {
    private final SelfDescription description;
    private final Addresses addresses;

    SelfDescriptionResource(SelfDescription description, Addresses addresses) {
        this.description = description;
        this.addresses = addresses;
    }

    @GET
    public Uni<Void> get(HttpServerRequest request) {
        String mediaType = MediaTypes.negotiate(request, ThingResource.TD_TYPES);
        return description.at(addresses.base(request)).map(Json::bytes).chain(td -> {
            String tag = EntityTags.digest(td) + "-" + ThingResource.TD_TYPES.indexOf(mediaType);
            return EntityTags.unlessCached(request, tag, () -> Replies.send(request, 200, mediaType, td));
        });
    }
}
