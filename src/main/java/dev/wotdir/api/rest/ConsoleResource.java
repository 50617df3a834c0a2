package dev.wotdir.api.rest;

import dev.wotdir.Settings;
import dev.wotdir.access.token.Issuer;
import dev.wotdir.api.http.BaseUrl;
import dev.wotdir.api.http.filter.PageRoutes;
import dev.wotdir.api.http.filter.RouteInfo;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.Optional;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.RestResponse.ResponseBuilder;
import org.jspecify.annotations.Nullable;

/** The redirect to the console, and the settings that its static files need. */
@Path("")
@RouteInfo(access = RouteInfo.Access.OPEN)
@RegisterForReflection
public class ConsoleResource {
    private static final String PAGES = PageRoutes.CONSOLE + "/";

    public record ConsoleSettings(
            boolean authentication,
            String clientId,
            @Nullable String authorizationEndpoint,
            @Nullable String tokenEndpoint,
            @Nullable String logoutEndpoint,
            Optional<String> tileUrl) {}

    private final Settings settings;
    private final Issuer issuer;
    private final BaseUrl baseUrl;

    ConsoleResource(Settings settings, Issuer issuer, BaseUrl baseUrl) {
        this.settings = settings;
        this.issuer = issuer;
        this.baseUrl = baseUrl;
    }

    /** Sends a browser to the console, and any other client to the directory's TD. */
    @GET
    @Path("/")
    @NonBlocking
    public RestResponse<Void> home(@RestHeader("Accept") @Nullable String accept) {
        String path = accept != null && accept.contains("text/html") ? PAGES : SelfDescriptionResource.PATH;
        return ResponseBuilder.<Void>create(302)
                .header("Location", baseUrl.path(path))
                .header("Vary", "Accept")
                .build();
    }

    @GET
    @Path(PAGES + "settings.json")
    public Uni<ConsoleSettings> consoleSettings() {
        return issuer.metadata()
                .map(metadata -> new ConsoleSettings(
                        settings.authIssuer().isPresent(),
                        settings.consoleClientId(),
                        metadata.path("authorization_endpoint").textValue(),
                        metadata.path("token_endpoint").textValue(),
                        metadata.path("end_session_endpoint").textValue(),
                        settings.tileUrl()));
    }
}
