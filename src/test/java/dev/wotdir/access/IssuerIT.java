package dev.wotdir.access;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.testing.Certificate;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.Wotdir;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where keys come from, and the settings around authentication. */
class IssuerIT {
    @Test
    void keysAreFollowedThroughRotationAndOutlastTheIssuer() {
        TestIssuer issuer = new TestIssuer();
        Map<String, String> settings = Map.of("WOTDIR_AUTH_ISSUER", issuer.url());
        try (Wotdir server = Wotdir.empty(settings)) {
            RestClient old = server.rest().as(issuer.token("a", "things:write"));
            old.put(aLamp());
            issuer.rotate();
            old.as(issuer.token("a", "things:write")).put(aLamp());
            assertProblem(old.sending(aLamp()).post("/things"), 401);

            issuer.close();
            old.as(issuer.token("b", "things:write")).put(aLamp());
        }
        try (Wotdir server = Wotdir.empty(settings)) {
            server.rest().request().get("/.well-known/wot").then().statusCode(200);
            assertThat(assertProblem(
                            server.rest()
                                    .as(issuer.token("a", "things:read"))
                                    .request()
                                    .get("/things"),
                            503))
                    .contains("issuer");
        }
    }

    @Test
    void aKeyFilePublicReadingTlsAndTheLimitsOnACaller(@TempDir Path folder) throws Exception {
        try (TestIssuer issuer = new TestIssuer()) {
            Path key = Certificate.pem(
                    folder.resolve("issuer.pem"),
                    "PUBLIC KEY",
                    issuer.key().getPublic().getEncoded());
            Certificate certificate = Certificate.forLocalhost(folder);
            Map<String, String> settings = Map.of(
                    "WOTDIR_AUTH_ISSUER",
                    issuer.url(),
                    "WOTDIR_AUTH_PUBLIC_KEY",
                    "" + key,
                    "WOTDIR_AUTH_PUBLIC_READ",
                    "true",
                    "WOTDIR_RATE_LIMIT",
                    "3");
            try (Wotdir server = Wotdir.empty(
                    settings,
                    "--demo",
                    "--tls-cert",
                    "" + certificate.file(),
                    "--tls-key",
                    "" + certificate.keyFile())) {
                Function<String, RequestSpecification> as =
                        token -> server.rest().as(token).request().trustStore(certificate.store());
                assertThat(server.url()).startsWith("https://");
                assertThat(as.apply("")
                                .get("/.well-known/wot")
                                .jsonPath()
                                .getString("securityDefinitions.token.scheme"))
                        .isEqualTo("bearer");
                as.apply("").get("/things").then().statusCode(200);
                assertProblem(as.apply("").delete("/things/urn:demo:gateway"), 401);
                assertProblem(as.apply(issuer.token("a", "things:write")).delete("/things/urn:demo:gateway"), 403);

                String eager = issuer.token("eager", "");
                Response limited = Stream.generate(() -> as.apply(eager).get("/things?limit=1"))
                        .limit(200)
                        .filter(response -> response.statusCode() != 200)
                        .findFirst()
                        .orElseThrow();
                assertProblem(limited, 429);
                assertThat(limited.header("Retry-After")).isEqualTo("1");
                as.apply(issuer.token("boss", "things:admin"))
                        .delete("/things/urn:demo:gateway")
                        .then()
                        .statusCode(204);
            }
        }
    }
}
