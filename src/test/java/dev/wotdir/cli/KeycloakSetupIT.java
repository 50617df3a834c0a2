package dev.wotdir.cli;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.testing.Command;
import dev.wotdir.testing.KeycloakServer;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Wotdir;
import java.util.Map;
import org.junit.jupiter.api.Test;

class KeycloakSetupIT {
    private static RestClient device(Wotdir server, Map<String, String> printed) {
        String form = "grant_type=client_credentials&client_id=%s&client_secret=%s"
                .formatted(printed.get("CLIENT_ID"), printed.get("CLIENT_SECRET"));
        return server.rest().as(KeycloakServer.token(KeycloakServer.url(), "devices", form));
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
