package dev.wotdir.cli;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.testing.Command;
import dev.wotdir.testing.KeycloakServer;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Wotdir;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class KeycloakSetupIT {
    private static String login(Map<String, String> printed) {
        return "grant_type=client_credentials&client_id=%s&client_secret=%s"
                .formatted(printed.get("CLIENT_ID"), printed.get("CLIENT_SECRET"));
    }

    private static RestClient device(Wotdir server, Map<String, String> printed) {
        return server.rest().as(KeycloakServer.token(KeycloakServer.url(), "devices", login(printed)));
    }

    @Test
    void theSetupCanBeRepeatedAndItsClientsGetWorkingTokens() {
        Map<String, String> first = KeycloakServer.setUp("devices");
        assertThat(KeycloakServer.setUp("devices")).isEqualTo(first);
        Map<String, String> second = KeycloakServer.setUp("devices", "--device-client", "other");

        try (Wotdir server = Wotdir.empty(Map.of("WOTDIR_AUTH_ISSUER", first.get("WOTDIR_AUTH_ISSUER")))) {
            String id = device(server, first).register(aLamp());

            assertThat(device(server, second).find(id)).isPresent();
            assertProblem(device(server, second).request().delete("/things/" + id), 403);
            assertProblem(device(server, first).request().get("/owners/" + id), 403);
            device(server, first).delete(id);
        }
    }

    @Test
    void theConsoleMayLogInUnderBothNamesOfLoopbackAndNoOther() {
        KeycloakServer.setUp("devices");

        assertThat(List.of("localhost", "127.0.0.1", "other.example"))
                .map(host -> new RestClient(KeycloakServer.url())
                        .request()
                        .redirects()
                        .follow(false)
                        .get("/realms/devices/protocol/openid-connect/auth?client_id=wotdir-console&response_type=code"
                                + "&code_challenge_method=S256&code_challenge=" + "a".repeat(43) + "&redirect_uri="
                                + RestClient.escape("http://" + host + ":8080/ui/"))
                        .statusCode())
                .containsExactly(200, 200, 400);
    }

    private static List<String> namespacesOf(Wotdir server, String token) {
        return RestClient.body(accepted(server.rest().as(token).request().get("/namespaces")))
                .findValuesAsText("name");
    }

    @Test
    void aGroupAPersonAndADeviceClientGetTheirNamespaces() {
        String realm = "tenants";
        String claim = "https://example.org/sites";
        Map<String, String> printed = KeycloakServer.setUp(
                realm,
                "--auth-namespaces-claim",
                claim,
                "--device-namespaces",
                "acme",
                "--group-namespaces",
                "staff=acme, shared:read");
        Map.of("ada", "things:read", "bob", "things:read", "boss", "things:admin")
                .forEach((name, role) -> KeycloakServer.addUser(realm, name, role));
        KeycloakServer.addSubgroup(realm, "staff", "night");
        KeycloakServer.join(realm, "ada", "staff/night");
        KeycloakServer.setUp(
                realm,
                "--auth-namespaces-claim",
                claim,
                "--user-namespaces",
                "ada=bolt",
                "--group-namespaces",
                "staff/night=default:read",
                "--user-namespaces",
                "bob=acme");

        try (Wotdir server = Wotdir.empty(Map.of(
                "WOTDIR_AUTH_ISSUER", printed.get("WOTDIR_AUTH_ISSUER"), "WOTDIR_AUTH_NAMESPACES_CLAIM", claim))) {
            List.of("acme", "bolt", "shared")
                    .forEach(server.rest().as(KeycloakServer.tokenOfUser(realm, "boss"))::putNamespace);
            RestClient device = server.rest().as(KeycloakServer.token(KeycloakServer.url(), realm, login(printed)));

            assertThat(device.namespaceOf(device.register(aLamp()))).isEqualTo("acme");
            assertThat(namespacesOf(server, KeycloakServer.tokenOfUser(realm, "ada")))
                    .containsExactly("acme", "bolt", "default", "shared");
            assertThat(namespacesOf(server, KeycloakServer.tokenOfUser(realm, "bob")))
                    .containsExactly("acme");

            KeycloakServer.setUp(
                    realm,
                    "--auth-namespaces-claim",
                    claim,
                    "--user-namespaces",
                    "ada=",
                    "--user-namespaces",
                    "bob=",
                    "--group-namespaces",
                    "staff=shared");
            assertThat(namespacesOf(server, KeycloakServer.tokenOfUser(realm, "ada")))
                    .containsExactly("default", "shared");
            assertThat(namespacesOf(server, KeycloakServer.tokenOfUser(realm, "bob")))
                    .containsExactly("default");
        }
    }

    @Test
    void aMalformedGrantAnUnknownPersonOrAnAdminRoleForDevicesIsOneSentence() {
        Map.of(
                        "--user-namespaces=ada=Acme",
                        "'Acme'",
                        "--user-namespaces=nobody=acme",
                        "no user 'nobody'",
                        "--admin-client=wotdir-device",
                        "must not share")
                .forEach((flag, cause) -> {
                    try (Command setup = Wotdir.command(
                            Map.of("WOTDIR_ADMIN_PASSWORD", "admin"),
                            "keycloak-setup",
                            "--url",
                            KeycloakServer.url(),
                            "--realm",
                            "devices",
                            flag)) {
                        assertThat(setup.exitCode()).isEqualTo(1);
                        assertThat(setup.err().lines())
                                .singleElement()
                                .asString()
                                .contains(cause);
                    }
                });
    }

    @Test
    void aWrongPasswordIsOneSentence() {
        try (Command setup = Wotdir.command(
                Map.of(),
                "keycloak-setup",
                "--url",
                KeycloakServer.url(),
                "--realm",
                "r",
                "--admin-password",
                "guess")) {
            assertThat(setup.exitCode()).isEqualTo(1);
            assertThat(setup.err().lines())
                    .singleElement()
                    .asString()
                    .contains("password")
                    .doesNotContain("guess");
        }
    }
}
