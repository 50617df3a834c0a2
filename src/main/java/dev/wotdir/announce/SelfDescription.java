package dev.wotdir.announce;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Settings;
import dev.wotdir.access.Scope;
import dev.wotdir.access.token.Issuer;
import dev.wotdir.json.Json;
import dev.wotdir.runtime.Build;
import dev.wotdir.store.read.IdentityReader;
import dev.wotdir.td.Part;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * The directory's own TD, with the security scheme and the searches that are enabled. Two details are for node-wot. The
 * first form for a patch is plain JSON, since node-wot takes the first form and cannot send a merge patch. An empty
 * response is declared as JSON, since a type is required and node-wot assumes JSON.
 */
@Singleton
public class SelfDescription {
    private static final String TOKEN_SCHEME = "token";

    private final ObjectNode template = (ObjectNode) Json.resource("/directory.td.json");
    private final Settings settings;
    private final Issuer issuer;
    private final IdentityReader identity;
    private final String host;
    private final int port;

    SelfDescription(
            Settings settings,
            Issuer issuer,
            IdentityReader identity,
            @ConfigProperty(name = "quarkus.http.host") String host,
            @ConfigProperty(name = "quarkus.http.port") int port) {
        this.identity = identity;
        this.host = host;
        this.port = port;
        this.settings = settings;
        this.issuer = issuer;
        template.putObject("version").put("instance", Build.version());
        if (settings.sparql() == Settings.SparqlMode.OFF) {
            removeSparql(template);
        }
    }

    /** {@code base} is absolute and ends in a slash. */
    public Uni<ObjectNode> at(String base) {
        String host = base.replaceFirst("^\\w+://(\\[.*?]|[^:/]*).*", "$1");
        return identity.directoryId()
                .map(id -> template.deepCopy().put("id", id).put("base", base))
                .chain(td -> settings.authIssuer().isEmpty()
                        ? Uni.createFrom().item(td)
                        : issuer.metadata().map(metadata -> secured(td, metadata)))
                .invoke(td -> settings.coapPort().ifPresent(port -> addCoap(td, host, port)));
    }

    /** For a CoAP request, which may name the host that it was sent to. */
    public Uni<ObjectNode> forHost(Optional<String> named) {
        String name = named.orElse(host);
        return at(settings.baseUrl()
                .map(url -> url.toString().replaceFirst("/*$", "/"))
                .orElse("http://" + (name.contains(":") ? "[" + name + "]" : name) + ":" + port + "/"));
    }

    private static void removeSparql(ObjectNode td) {
        td.withObjectProperty("actions").remove("searchSPARQL");
        td.withObject("/properties/things/uriVariables").remove("where");
        ObjectNode listing = td.withObject("/properties/things/forms/0");
        listing.put("href", listing.path("href").asText().replace(",where", ""));
    }

    /** Adds a CoAP form for each HTTP form that is a plain request and response. */
    private void addCoap(ObjectNode td, String name, int coapPort) {
        boolean secure = settings.coapKeys().isPresent();
        td.withArrayProperty("@context").addObject().put("cov", "http://www.example.org/coap-binding#");
        if (secure) {
            td.withObjectProperty("securityDefinitions").putObject("key").put("scheme", "psk");
        }
        String origin = secure ? "coaps://" + name + ":" + (coapPort + 1) : "coap://" + name + ":" + coapPort;
        for (Part form : Part.all(td)) {
            if (form.json().has("htv:methodName") && (secure || !form.json().has("security"))) {
                ArrayNode forms = form.parent().orElseThrow().json().withArrayProperty("forms");
                ObjectNode coapForm = forms.addObject()
                        .put("href", origin + "/" + form.json().path("href").asText())
                        .put("cov:method", form.json().path("htv:methodName").asText());
                coapForm.setAll(form.json().deepCopy().retain("op", "contentType"));
                if (secure) {
                    coapForm.putArray("security").add("key");
                }
            }
        }
    }

    private ObjectNode secured(ObjectNode td, JsonNode metadata) {
        ObjectNode definitions = td.withObjectProperty("securityDefinitions");
        boolean oauth2 = metadata.has("token_endpoint");
        if (oauth2) {
            oauth2(definitions.putObject(TOKEN_SCHEME), "client", metadata);
            if (metadata.has("authorization_endpoint")) {
                oauth2(definitions.putObject("login"), "code", metadata)
                        .set("authorization", metadata.path("authorization_endpoint"));
            }
        } else {
            ObjectNode bearer = definitions.putObject(TOKEN_SCHEME);
            bearer.put("scheme", "bearer").put("format", "jwt").put("alg", issuer.defaultAlgorithm());
        }
        if (!settings.authPublicRead()) {
            definitions.remove("open");
            td.putArray("security").add(TOKEN_SCHEME);
        }
        for (Part form : Part.all(td).stream()
                .filter(part -> part.kind() == Part.Kind.FORM)
                .toList()) {
            boolean writes = !form.json().path("htv:methodName").asText("GET").equals("GET")
                    && !form.parent().orElseThrow().json().path("safe").asBoolean();
            if (writes || !settings.authPublicRead()) {
                form.json().putArray("security").add(TOKEN_SCHEME);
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
