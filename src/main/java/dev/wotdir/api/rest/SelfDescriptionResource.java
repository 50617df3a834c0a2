package dev.wotdir.api.rest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.api.http.Addresses;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.Replies;
import dev.wotdir.td.Json;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;

/** The directory's own TD. */
@Path("/.well-known/wot")
public class SelfDescriptionResource {
    private final ObjectNode template = (ObjectNode) Json.resource("/directory.td.json");
    private final Addresses addresses;

    SelfDescriptionResource(Addresses addresses) {
        this.addresses = addresses;
    }

    @GET
    public Uni<Void> get(HttpServerRequest request) {
        String mediaType = MediaTypes.negotiate(request, ThingResource.TD_TYPES);
        String base = addresses.base(request);
        byte[] td = Json.bytes(
                template.deepCopy().put("id", base + ".well-known/wot").put("base", base));
        String tag = EntityTags.digest(td) + "-" + ThingResource.TD_TYPES.indexOf(mediaType);
        return EntityTags.unlessCached(request, tag, () -> Replies.send(request, 200, mediaType, td));
    }
}
