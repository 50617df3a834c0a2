package dev.wotdir.api.rest;

import dev.wotdir.Settings;
import dev.wotdir.access.Issuer;
import dev.wotdir.api.http.Addresses;
import dev.wotdir.api.http.Replies;
import dev.wotdir.td.Json;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;

/** What the console's static files need to know of this server, and the way to them. */
@Path("")
public class ConsoleResource {
    private final Settings settings;
    private final Issuer issuer;
    private final Addresses addresses;

    ConsoleResource(Settings settings, Issuer issuer, Addresses addresses) {
        this.settings = settings;
        this.issuer = issuer;
        this.addresses = addresses;
    }

    /** A browser goes to the console, and anything else to the directory's TD. */
    @GET
    @Path("/")
    public Uni<Void> home(HttpServerRequest request) {
        boolean browser = String.valueOf(request.getHeader("Accept")).contains("text/html");
        request.response()
                .putHeader("Location", addresses.path(browser ? "ui/" : ".well-known/wot"))
                .putHeader("Vary", "Accept");
        return Replies.sendStatus(request, 302);
    }

    @GET
    @Path("/ui/settings.json")
    public Uni<Void> settings(HttpServerRequest request) {
        return issuer.metadata()
                .chain(metadata -> Replies.json(
                        request,
                        200,
                        Json.object()
                                .put("authentication", settings.authIssuer().isPresent())
                                .put("clientId", settings.consoleClientId())
                                .put(
                                        "authorizationEndpoint",
                                        metadata.path("authorization_endpoint").textValue())
                                .put(
                                        "tokenEndpoint",
                                        metadata.path("token_endpoint").textValue())
                                .put(
                                        "logoutEndpoint",
                                        metadata.path("end_session_endpoint").textValue())
                                .put("tileUrl", settings.tileUrl().orElse(null))));
    }
}
