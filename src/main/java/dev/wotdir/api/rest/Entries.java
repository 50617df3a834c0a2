package dev.wotdir.api.rest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.api.http.Addresses;
import dev.wotdir.api.http.Gate;
import dev.wotdir.api.http.Replies;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.directory.Caller;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.function.BiFunction;

/** The answers of a collection whose entries are small JSON objects with an {@code id}. */
@Singleton
class Entries {
    private final RequestBody body;
    private final Addresses addresses;

    Entries(RequestBody body, Addresses addresses) {
        this.body = body;
        this.addresses = addresses;
    }

    Uni<Void> create(RoutingContext context, String collection, BiFunction<Caller, JsonNode, Uni<ObjectNode>> create) {
        return body.json(context)
                .chain(request -> create.apply(Gate.caller(context), request))
                .chain(entry -> {
                    context.response()
                            .putHeader(
                                    "Location",
                                    addresses.path(collection + entry.path("id").asText()));
                    return Replies.json(context.request(), 201, entry);
                });
    }

    static Uni<Void> show(RoutingContext context, Uni<? extends JsonNode> found) {
        return found.chain(json -> Replies.json(context.request(), 200, json));
    }
}
