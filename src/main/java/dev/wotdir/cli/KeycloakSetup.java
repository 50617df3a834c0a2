package dev.wotdir.cli;

import dev.wotdir.CannotStart;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.ProcessingException;
import jakarta.ws.rs.WebApplicationException;
import java.net.URI;
import java.util.concurrent.Callable;
import org.keycloak.admin.client.Keycloak;
import org.keycloak.admin.client.KeycloakBuilder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code wotdir keycloak-setup}. */
@RegisterForReflection
@Command(
        name = "keycloak-setup",
        description = "Creates the scopes, roles, audience and clients in a Keycloak realm. It is safe to repeat.",
        footer =
                "%nExample:%n  WOTDIR_ADMIN_PASSWORD=... wotdir keycloak-setup --url http://localhost:8180 --realm things",
        sortOptions = false)
final class KeycloakSetup implements Callable<Integer> {
    @Option(names = "--url", paramLabel = "URL", required = true, description = "Keycloak's address.")
    URI url;

    @Option(
            names = "--realm",
            paramLabel = "NAME",
            required = true,
            description = "The realm; it is created if need be.")
    String realm;

    @Option(
            names = "--admin-user",
            paramLabel = "NAME",
            defaultValue = "admin",
            description = "An admin of the master realm (default: admin).")
    String user;

    @Option(
            names = "--admin-password",
            paramLabel = "PASSWORD",
            required = true,
            description = "That admin's password.")
    String password;

    @Option(
            names = "--directory-url",
            paramLabel = "URL",
            defaultValue = "http://localhost:8080",
            description = "Where browsers find the directory (default: http://localhost:8080).")
    URI directory;

    @Option(
            names = "--auth-audience",
            paramLabel = "NAME",
            defaultValue = "wotdir",
            description = "The tokens' audience (default: wotdir).")
    String audience;

    @Option(
            names = "--device-client",
            paramLabel = "ID",
            defaultValue = "wotdir-device",
            description = "The client for devices; repeat with another id for each owner (default: wotdir-device).")
    String deviceClient;

    @Override
    public Integer call() {
        return Application.runOffline(() -> {
            String address = url.toString().replaceFirst("/$", "");
            try (Keycloak keycloak = KeycloakBuilder.builder()
                    .serverUrl(address)
                    .realm("master")
                    .clientId("admin-cli")
                    .username(user)
                    .password(password)
                    .build()) {
                keycloak.tokenManager().getAccessToken();
                KeycloakRealm setup = new KeycloakRealm(keycloak, realm);
                setup.defineScopes(audience);
                setup.defineConsole(directory);
                String secret = setup.defineDevice(deviceClient);
                System.out.println("WOTDIR_AUTH_ISSUER=" + address + "/realms/" + realm);
                System.out.println("CLIENT_ID=" + deviceClient);
                System.out.println("CLIENT_SECRET=" + secret);
            } catch (WebApplicationException e) {
                throw new CannotStart("Keycloak answered " + e.getResponse().getStatus()
                        + "; check --url, the admin and the password.");
            } catch (ProcessingException e) {
                throw new CannotStart("Keycloak at " + address + " cannot be reached.");
            }
        });
    }
}
