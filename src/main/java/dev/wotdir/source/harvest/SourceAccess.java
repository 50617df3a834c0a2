package dev.wotdir.source.harvest;

import dev.wotdir.outbound.Call;
import dev.wotdir.source.Credentials;
import io.smallrye.mutiny.Uni;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** A source's credentials, if it has any, and the only origin that they are sent to. */
record SourceAccess(URI home, Optional<Credentials> credentials, AccessTokens tokens) {
    SourceAccess at(URI otherHome) {
        return new SourceAccess(otherHome, credentials, tokens);
    }

    Uni<Call> get(URI url, Map<String, String> headers) {
        Optional<Credentials> sent = sentTo(url);
        if (sent.isEmpty()) {
            return Uni.createFrom().item(Call.get(url, headers));
        }
        Uni<String> authorization = sent.get() instanceof Credentials.Client client
                ? tokens.authorization(client)
                : Uni.createFrom().item(((Credentials.Fixed) sent.get()).authorization());
        return authorization.map(value -> {
            Map<String, String> all = new HashMap<>(headers);
            all.put(Call.AUTHORIZATION, value);
            return Call.get(url, all);
        });
    }

    /** Discards the access token for an address. Returns whether there was one, so that a retry is worthwhile. */
    boolean renewFor(URI url) {
        if (sentTo(url).orElse(null) instanceof Credentials.Client client) {
            tokens.forget(client);
            return true;
        }
        return false;
    }

    /** What an admin can do about a 401 or a 403 from the address. */
    String advice(URI url) {
        return sentTo(url).isPresent()
                ? "it does not accept the source's credentials"
                : credentials.isPresent() ? "credentials go only to the source's own origin" : "the source needs auth";
    }

    private Optional<Credentials> sentTo(URI url) {
        return credentials.filter(any -> Call.haveSameOrigin(home, url));
    }
}
