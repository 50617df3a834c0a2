package dev.wotdir.testing;

import static dev.wotdir.testing.Samples.json;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.time.Instant;
import java.util.Base64;
import java.util.List;

/** An OpenID issuer on loopback that signs whatever a test asks for. */
public final class TestIssuer implements AutoCloseable {
    private final MockServer server = new MockServer(this::answer);
    private volatile KeyPair key = newKey();

    public static KeyPair newKey() {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
            generator.initialize(2048);
            return generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    public String url() {
        return server.url();
    }

    public KeyPair key() {
        return key;
    }

    public void rotate() {
        key = newKey();
    }

    private String keyId() {
        return String.valueOf(key.getPublic().hashCode());
    }

    private MockServer.Reply answer(MockServer.Request request) {
        String modulus = base64(((RSAPublicKey) key.getPublic()).getModulus().toByteArray());
        return new MockServer.Reply(
                200,
                Json.text(json(
                        request.path().equals("/keys")
                                ? "{'keys': [{'kty': 'RSA', 'kid': '%s', 'n': '%s', 'e': 'AQAB'}]}"
                                        .formatted(keyId(), modulus)
                                : "{'issuer': '%s', 'jwks_uri': '%1$s/keys', 'token_endpoint': '%1$s/token'}"
                                        .formatted(url()))));
    }

    public ObjectNode claims(String subject, String scopes) {
        return Json.object()
                .put("iss", url())
                .put("aud", "wotdir")
                .put("sub", subject)
                .put("scope", scopes)
                .put("exp", Instant.now().getEpochSecond() + 3600);
    }

    public String token(String subject, String scopes) {
        return sign(claims(subject, scopes));
    }

    /** With the claim that grants namespaces. */
    public String token(String subject, String scopes, List<String> namespaces) {
        ObjectNode claims = claims(subject, scopes);
        namespaces.forEach(claims.putArray("wotdir_namespaces")::add);
        return sign(claims);
    }

    public String sign(JsonNode claims) {
        return sign(claims, key);
    }

    /** Under the id of the issuer's key, whichever key it is. */
    public String sign(JsonNode claims, KeyPair with) {
        String content = unsigned(Json.object().put("alg", "RS256").put("kid", keyId()), claims);
        try {
            Signature signature = Signature.getInstance("SHA256withRSA");
            signature.initSign(with.getPrivate());
            signature.update(content.getBytes(UTF_8));
            return content + "." + base64(signature.sign());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    public static String unsigned(JsonNode header, JsonNode claims) {
        return base64(Json.bytes(header)) + "." + base64(Json.bytes(claims));
    }

    private static String base64(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }

    @Override
    public void close() {
        server.close();
    }
}
