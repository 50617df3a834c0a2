package dev.wotdir.api.graphql.model;

import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.Name;
import org.eclipse.microprofile.graphql.NonNull;

@Name("SecurityScheme")
@Description("A way to authenticate, with the defaults filled in. Members that its scheme lacks are null or empty.")
public class SecuritySchemeType extends Described {
    SecuritySchemeType(Element element) {
        super(element);
    }

    @Description("Its name among the securityDefinitions")
    public String getName() {
        return element.name().orElseThrow();
    }

    @Description("nosec, auto, combo, basic, digest, apikey, bearer, psk, oauth2, or a prefixed name")
    public String getScheme() {
        return element.json().path("scheme").asText();
    }

    @Description("The proxy that it applies to")
    public Optional<String> getProxy() {
        return element.text("proxy");
    }

    @Description("Where the credentials go")
    public Optional<String> getIn() {
        return element.text("in");
    }

    @Description("The name of the header, parameter or cookie, which the TD calls name")
    public Optional<String> getParameterName() {
        return element.text("name");
    }

    @Description("The quality of protection, for digest")
    public Optional<String> getQop() {
        return element.text("qop");
    }

    @Description("The authorization server, for bearer and oauth2")
    public Optional<String> getAuthorization() {
        return element.text("authorization");
    }

    @Description("The token's algorithm, for bearer")
    public Optional<String> getAlg() {
        return element.text("alg");
    }

    @Description("The token's format, for bearer")
    public Optional<String> getFormat() {
        return element.text("format");
    }

    @Description("The identity of the key, for psk")
    public Optional<String> getIdentity() {
        return element.text("identity");
    }

    @Description("The token endpoint, for oauth2")
    public Optional<String> getToken() {
        return element.text("token");
    }

    @Description("The refresh endpoint, for oauth2")
    public Optional<String> getRefresh() {
        return element.text("refresh");
    }

    @Description("The scopes on offer, for oauth2")
    public List<@NonNull String> getScopes() {
        return element.texts("scopes");
    }

    @Description("The flow, for oauth2")
    public Optional<String> getFlow() {
        return element.text("flow");
    }

    @Description("Schemes of which one is needed, for combo")
    public List<@NonNull String> getOneOf() {
        return element.texts("oneOf");
    }

    @Description("Schemes that are all needed, for combo")
    public List<@NonNull String> getAllOf() {
        return element.texts("allOf");
    }
}
