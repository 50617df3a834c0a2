package dev.wotdir.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.outbound.Call;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.Optional;

/** The credentials for reading a source. No {@code toString} shows a secret. */
public sealed interface Credentials {
    int MAX_LENGTH = 16_000;

    /** The same {@code Authorization} value for every request. */
    record Fixed(String authorization) implements Credentials {
        @Override
        public String toString() {
            return "credentials";
        }
    }

    /** OAuth 2's client credentials grant. */
    record Client(URI tokenUrl, String id, String secret, Optional<String> scope) implements Credentials {
        @Override
        public String toString() {
            return "client credentials";
        }
    }

    /** Reads a source's {@code auth}. A {@link Refusal} names the field, and never quotes a value. */
    static Credentials of(JsonNode auth) {
        String kind = auth.isObject() && auth.size() == 1 ? auth.fieldNames().next() : "";
        return switch (kind) {
            case "bearer" -> {
                String token = text(auth, "auth", kind).strip();
                if (!token.matches("\\p{Graph}+")) {
                    throw wrong("auth.bearer", "must be the token alone, in ASCII and without spaces");
                }
                yield new Fixed("Bearer " + token);
            }
            case "basic" -> {
                JsonNode basic = only(auth, kind, "user", "password");
                if (text(basic, "auth.basic", "user").contains(":")) {
                    throw wrong("auth.basic.user", "must not hold a colon");
                }
                yield new Fixed(basic(text(basic, "auth.basic", "user"), text(basic, "auth.basic", "password")));
            }
            case "clientCredentials" -> client(only(auth, kind, "tokenUrl", "clientId", "clientSecret", "scope"));
            default -> throw wrong("auth", "must be an object with one of bearer, basic and clientCredentials");
        };
    }

    static String basic(String user, String password) {
        return "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
    }

    private static Client client(JsonNode client) {
        String field = "auth.clientCredentials";
        String tokenUrl = text(client, field, "tokenUrl");
        String id = text(client, field, "clientId");
        String secret = text(client, field, "clientSecret");
        Optional<String> scope =
                client.hasNonNull("scope") ? Optional.of(text(client, field, "scope")) : Optional.empty();
        try {
            return new Client(Call.url(tokenUrl), id, secret, scope.filter(text -> !text.isBlank()));
        } catch (Refusal noUrl) {
            throw wrong(field + ".tokenUrl", "must be an http or https URL, without a user or password");
        }
    }

    private static JsonNode only(JsonNode auth, String kind, String... names) {
        JsonNode object = auth.path(kind);
        if (!object.isObject()
                || !object.propertyStream().allMatch(member -> List.of(names).contains(member.getKey()))) {
            throw wrong("auth." + kind, "must be an object of " + String.join(", ", names));
        }
        return object;
    }

    private static String text(JsonNode object, String field, String name) {
        if (!object.path(name).isTextual() || object.path(name).textValue().length() > MAX_LENGTH) {
            throw wrong(field + "." + name, "must be a string of at most " + MAX_LENGTH + " characters");
        }
        return object.path(name).textValue();
    }

    private static Refusal wrong(String field, String description) {
        return Refusal.invalidField(field, description);
    }
}
