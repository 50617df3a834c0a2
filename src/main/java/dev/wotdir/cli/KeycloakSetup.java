package dev.wotdir.cli;

import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.access.Grants;
import dev.wotdir.access.Scope;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.ProcessingException;
import jakarta.ws.rs.WebApplicationException;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.keycloak.admin.client.Keycloak;
import org.keycloak.admin.client.KeycloakBuilder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code wotdir keycloak-setup}. */
@RegisterForReflection
@Command(
        name = "keycloak-setup",
        description = {
            "Sets up a Keycloak realm for wotdir.",
            "It creates the scopes, roles, audience and clients, and grants namespaces. It is safe to repeat."
        },
        footer =
                "%nExamples:%n  WOTDIR_ADMIN_PASSWORD=... wotdir keycloak-setup --url http://localhost:8180 --realm things"
                        + "%n  wotdir keycloak-setup ... --device-client acme --device-namespaces acme"
                        + "%n  wotdir keycloak-setup ... --group-namespaces acme-staff=acme,shared:read",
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

    @Option(
            names = "--admin-client",
            paramLabel = "ID",
            description = "Also creates a client with things:admin, for scripts, and prints its id and secret.")
    Optional<String> adminClient;

    @Option(
            names = "--device-namespaces",
            paramLabel = "LIST",
            description = "Sets the device client's namespaces, such as acme or acme,shared:read.")
    Optional<String> deviceNamespaces;

    @Option(
            names = "--group-namespaces",
            paramLabel = "GROUP=LIST",
            description = "Sets the namespaces of a group's members, and creates the group if need be. Repeatable.")
    Map<String, String> groupNamespaces = new LinkedHashMap<>();

    @Option(
            names = "--user-namespaces",
            paramLabel = "USER=LIST",
            description = "Sets the namespaces that a person has besides those of their groups. Repeatable.")
    Map<String, String> userNamespaces = new LinkedHashMap<>();

    @Option(
            names = "--auth-namespaces-claim",
            paramLabel = "NAME",
            defaultValue = "wotdir_namespaces",
            description = "The claim that lists them (default: wotdir_namespaces).")
    String namespacesClaim;

    @Override
    public Integer call() {
        // A malformed list is refused before anything is changed.
        Stream.of(deviceNamespaces.stream(), groupNamespaces.values().stream(), userNamespaces.values().stream())
                .flatMap(lists -> lists)
                .forEach(KeycloakSetup::grantsIn);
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
                setup.defineScopes(audience, namespacesClaim);
                setup.defineConsole(directory);
                String deviceSecret = setup.defineService(deviceClient, List.of(Scope.READ, Scope.WRITE));
                String secret = adminClient
                        .map(id -> setup.defineService(id, List.of(Scope.ADMIN)))
                        .orElse(deviceSecret);
                grant(setup.grants());
                System.out.println("WOTDIR_AUTH_ISSUER=" + address + "/realms/" + realm);
                System.out.println("CLIENT_ID=" + adminClient.orElse(deviceClient));
                System.out.println("CLIENT_SECRET=" + secret);
            } catch (WebApplicationException e) {
                throw new CannotStart("Keycloak answered " + e.getResponse().getStatus()
                        + "; check --url, the admin and the password.");
            } catch (ProcessingException e) {
                throw new CannotStart("Keycloak at " + address + " cannot be reached.");
            }
        });
    }

    private void grant(KeycloakGrants grants) {
        grants.defineAttribute();
        userNamespaces.forEach((person, list) -> grants.giveToPerson(person, grantsIn(list)));
        groupNamespaces.forEach((group, list) -> grants.giveToGroup(group, grantsIn(list)));
        deviceNamespaces.ifPresent(list -> grants.giveToClient(deviceClient, grantsIn(list)));
    }

    private static List<String> grantsIn(String list) {
        List<String> entries = list.isBlank()
                ? List.of()
                : Stream.of(list.split(",", -1)).map(String::strip).toList();
        if (Grants.parse(entries).isEmpty()) {
            throw new CannotStart("Each entry of " + Refusal.quote(list) + " must be " + Grants.FORM
                    + ". A name has lower-case letters, digits and hyphens.");
        }
        return entries;
    }
}
