package dev.wotdir.api.graphql;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.Input;
import org.eclipse.microprofile.graphql.NonNull;

@Input("SourceAuth")
@Description("What a source is read with: one of these. It goes to the source's own origin only, and is never shown.")
public class SourceAuth {
    @Input("BasicAuth")
    @Description("HTTP Basic authentication")
    public static class Basic {
        @NonNull
        @Description("The user name")
        public String user = "";

        @NonNull
        @Description("Its password")
        public String password = "";
    }

    @Input("ClientCredentials")
    @Description("OAuth 2's client credentials grant, by which the source gets and renews its tokens")
    public static class Client {
        @NonNull
        @Description("The issuer's token endpoint")
        public String tokenUrl = "";

        @NonNull
        @Description("The client's id")
        public String clientId = "";

        @NonNull
        @Description("The client's secret")
        public String clientSecret = "";

        @Description("The scopes to ask for, with spaces between them")
        public Optional<String> scope = Optional.empty();
    }

    @Description("A bearer token")
    public Optional<String> bearer = Optional.empty();

    @Description("A user and a password")
    public Optional<Basic> basic = Optional.empty();

    @Description("A client of an issuer")
    public Optional<Client> clientCredentials = Optional.empty();

    ObjectNode json() {
        ObjectNode auth = Json.object();
        bearer.ifPresent(token -> auth.put("bearer", token));
        basic.ifPresent(given -> auth.putObject("basic").put("user", given.user).put("password", given.password));
        clientCredentials.ifPresent(client -> auth.putObject("clientCredentials")
                .put("tokenUrl", client.tokenUrl)
                .put("clientId", client.clientId)
                .put("clientSecret", client.clientSecret)
                .put("scope", client.scope.orElse(null)));
        return auth;
    }
}
