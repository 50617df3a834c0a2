package dev.wotdir.api.rest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Settings;
import dev.wotdir.access.Issuer;
import dev.wotdir.directory.Scope;
import dev.wotdir.td.Json;
import dev.wotdir.td.Part;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.stream.Stream;

/** The directory's own TD, with the security scheme that is in force. */
@Singleton
public class SelfDescription {
    private static final String GUARD = "token";

    private final ObjectNode template = (ObjectNode) Json.resource("/directory.td.json");
    private final Settings settings;
    private final Issuer issuer;

    SelfDescription(Settings settings, Issuer issuer) {
        this.settings = settings;
        this.issuer = issuer;
    }

    /** {@code base} is absolute and ends in a slash. */
    public Uni<ObjectNode> at(String base) {
        ObjectNode td = template.deepCopy().put("id", base + ".well-known/wot").put("base", base);
        return settings.authIssuer().isEmpty()
                ? Uni.createFrom().item(td)
                : issuer.metadata().map(metadata -> guarded(td, metadata));
    }

    private ObjectNode guarded(ObjectNode td, JsonNode metadata) {
        ObjectNode definitions = td.withObjectProperty("securityDefinitions");
        boolean oauth2 = metadata.has("token_endpoint");
        if (oauth2) {
            oauth2(definitions.putObject(GUARD), "client", metadata);
            if (metadata.has("authorization_endpoint")) {
                oauth2(definitions.putObject("login"), "code", metadata)
                        .set("authorization", metadata.path("authorization_endpoint"));
            }
        } else {
            definitions
                    .putObject(GUARD)
                    .put("scheme", "bearer")
                    .put("format", "jwt")
                    .put("alg", issuer.usualAlgorithm());
        }
        if (!settings.authPublicRead()) {
            definitions.remove("open");
            td.putArray("security").add(GUARD);
        }
        for (Part form : Part.all(td).stream()
                .filter(part -> part.kind() == Part.Kind.FORM)
                .toList()) {
            boolean writes = !form.json().path("htv:methodName").asText("GET").equals("GET");
            if (writes || !settings.authPublicRead()) {
                form.json().putArray("security").add(GUARD);
                form.json().putArray("scopes").add((writes ? Scope.WRITE : Scope.READ).label());
            }
        }
        return td;
    }

    private static ObjectNode oauth2(ObjectNode scheme, String flow, JsonNode metadata) {
        scheme.put("scheme", "oauth2").put("flow", flow).set("token", metadata.path("token_endpoint"));
        Stream.of(Scope.values()).map(Scope::label).forEach(scheme.putArray("scopes")::add);
        return scheme;
    }
}
