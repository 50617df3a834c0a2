package dev.wotdir.testing;

import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.wotdir.json.Json;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The real Keycloak, started once for a whole test run. Its admin is {@code admin} with the password {@code admin}. */
public final class KeycloakServer {
    private static final String ADMIN_LOGIN = "grant_type=password&client_id=admin-cli&username=admin&password=admin";

    private static String url;

    private KeycloakServer() {}

    public static synchronized String url() {
        if (url == null) {
            Path home = Path.of("target/servers/keycloak");
            home.toFile().mkdirs();
            Command.run(
                    "tar",
                    "-xzf",
                    "target/servers/keycloak-quarkus-dist.tar.gz",
                    "-C",
                    home.toString(),
                    "--strip-components=1");
            int port = Ports.free();
            Command server = new Command(
                    Map.of(
                            "KC_BOOTSTRAP_ADMIN_USERNAME",
                            "admin",
                            "KC_BOOTSTRAP_ADMIN_PASSWORD",
                            "admin",
                            "JAVA_OPTS_APPEND",
                            "-XX:TieredStopAtLevel=1"),
                    List.of(
                            "bash",
                            home + "/bin/kc.sh",
                            "start-dev",
                            "--http-host=127.0.0.1",
                            "--http-port=" + port,
                            "--db=dev-mem"));
            Runtime.getRuntime().addShutdownHook(new Thread(server::close));
            server.awaitOutput("(Listening on)");
            String address = "http://127.0.0.1:" + port;
            await().atMost(Duration.ofMinutes(3))
                    .ignoreExceptions()
                    .until(() -> !token(address, "master", ADMIN_LOGIN).isEmpty());
            url = address;
        }
        return url;
    }

    /** Runs {@code keycloak-setup}, and returns the variables that it prints. */
    public static Map<String, String> setUp(String realm, String... flags) {
        String[] arguments = Stream.concat(
                        Stream.of("keycloak-setup", "--url", url(), "--realm", realm), Stream.of(flags))
                .toArray(String[]::new);
        try (Command setup = Wotdir.command(Map.of("WOTDIR_ADMIN_PASSWORD", "admin"), arguments)) {
            assertThat(setup.exitCode()).as(setup.err()).isZero();
            return setup.out()
                    .lines()
                    .map(line -> line.split("=", 2))
                    .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
        }
    }

    public static String token(String address, String realm, String form) {
        return RestClient.body(new RestClient(address)
                        .request()
                        .contentType("application/x-www-form-urlencoded")
                        .body(form)
                        .post("/realms/" + realm + "/protocol/openid-connect/token"))
                .path("access_token")
                .asText();
    }

    private static RestClient admin() {
        return new RestClient(url()).as(token(url(), "master", ADMIN_LOGIN));
    }

    public static void setTokenLife(String realm, int seconds) {
        admin().sending(Json.object().put("accessTokenLifespan", seconds))
                .put("/admin/realms/" + realm)
                .then()
                .statusCode(204);
    }

    public static void addSubgroup(String realm, String parent, String name) {
        RestClient.accepted(admin().sending(Json.object().put("name", name))
                .post("/admin/realms/" + realm + "/groups/" + groupId(realm, parent) + "/children"));
    }

    private static String groupId(String realm, String path) {
        return RestClient.body(admin().request().get("/admin/realms/" + realm + "/group-by-path/" + path))
                .path("id")
                .asText();
    }

    public static void join(String realm, String user, String group) {
        String root = "/admin/realms/" + realm;
        String userId = RestClient.body(admin().request().get(root + "/users?exact=true&username=" + user))
                .at("/0/id")
                .asText();
        RestClient.accepted(admin().request().put(root + "/users/" + userId + "/groups/" + groupId(realm, group)));
    }

    /** Logs a user in through the console's client, which is given the password grant for this. */
    public static String tokenOfUser(String realm, String name) {
        String clients = "/admin/realms/" + realm + "/clients";
        String console = RestClient.body(admin().request().get(clients + "?clientId=wotdir-console"))
                .at("/0/id")
                .asText();
        RestClient.accepted(
                admin().sending(json("{'directAccessGrantsEnabled': true}")).put(clients + "/" + console));
        return token(
                url(),
                realm,
                "grant_type=password&client_id=wotdir-console&username=%1$s&password=%1$s".formatted(name));
    }

    /** Adds a user whose password is their name, with one realm role. */
    public static void addUser(String realm, String name, String role) {
        RestClient admin = admin();
        String root = "/admin/realms/" + realm;
        String user =
                admin.sending(json("""
                        {'username': '%1$s', 'enabled': true, 'email': '%1$s@wotdir.invalid', 'firstName': 'Test', 'lastName': 'User',
                         'credentials': [{'type': 'password', 'value': '%1$s'}]}""".formatted(name))).post(root + "/users").header("Location");
        admin.sending(Json.array().add(RestClient.body(admin.request().get(root + "/roles/" + role))))
                .post(URI.create(user).getPath() + "/role-mappings/realm")
                .then()
                .statusCode(204);
    }
}
