package dev.wotdir.compatibility;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.MockServer.Reply;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** The variables for which {@link VariablesIT} has no bad value. Each still has its effect. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class VariableEffectsIT {
    @Retention(RetentionPolicy.RUNTIME)
    @interface Shows {
        String[] value();
    }

    private static final Pattern DEFAULT = Pattern.compile("(?m)^\\| `(WOTDIR_\\w+)` \\| `([^`]+)` \\|");

    private final TestIssuer issuer = new TestIssuer();
    private DatabaseUrl database;
    private Wotdir server;

    static List<String> variables() {
        return Stream.of(VariableEffectsIT.class.getDeclaredMethods())
                .flatMap(method -> Stream.ofNullable(method.getAnnotation(Shows.class)))
                .flatMap(shows -> Stream.of(shows.value()))
                .toList();
    }

    /** The other variables are set to the defaults that the manuals give, so those spellings have to be taken too. */
    @BeforeAll
    void start() {
        Map<String, String> variables = new HashMap<>();
        Stream.of(Release.values())
                .flatMap(release ->
                        DEFAULT.matcher(release.manual("configuration")).results())
                .forEach(row -> variables.put(row.group(1), row.group(2)));
        assertThat(variables).containsKey("WOTDIR_MAX_BODY_SIZE");
        variables.putAll(Map.of(
                "WOTDIR_AUTH_ISSUER", issuer.url(),
                "WOTDIR_AUTH_AUDIENCE", "chosen-audience",
                "WOTDIR_AUTH_PUBLIC_READ", "true",
                "WOTDIR_CORS_ORIGINS", "https://page.example",
                "WOTDIR_CONSOLE_CLIENT_ID", "chosen-client",
                "WOTDIR_TILE_URL", "https://tiles.example/{z}/{x}/{y}.png",
                "WOTDIR_TRUSTED_PROXIES", "127.0.0.1",
                "WOTDIR_SERVERLESS", "true"));
        database = TestPostgres.freshDatabase();
        server = Wotdir.on(database, variables);
    }

    @AfterAll
    void stop() {
        if (server != null) {
            server.close();
        }
        issuer.close();
    }

    private String token() {
        return issuer.sign(issuer.claims("alice", "things:read things:write").put("aud", "chosen-audience"));
    }

    @Test
    @Shows("WOTDIR_DATABASE_URL")
    void theTablesAreInTheNamedDatabase() {
        server.url();

        assertThat(TestPostgres.query(database, "SELECT relname FROM pg_stat_user_tables"))
                .isNotEmpty();
    }

    @Test
    @Shows({"WOTDIR_AUTH_ISSUER", "WOTDIR_AUTH_AUDIENCE", "WOTDIR_AUTH_PUBLIC_READ"})
    void anyoneReadsAndOnlyATokenForTheChosenAudienceWrites() {
        String id = server.rest().as(token()).register(aLamp());

        assertThat(server.rest().find(id)).isPresent();
        assertThat(server.rest().sending(aLamp()).post("/things").statusCode()).isEqualTo(401);
    }

    @Test
    @Shows("WOTDIR_CORS_ORIGINS")
    void pagesOfAListedOriginMayRead() {
        assertThat(server.rest()
                        .request()
                        .header("Origin", "https://page.example")
                        .get("/things")
                        .header("Access-Control-Allow-Origin"))
                .isEqualTo("https://page.example");
    }

    @Test
    @Shows("WOTDIR_TRUSTED_PROXIES")
    void aTrustedProxyNamesTheHost() {
        assertThat(server.rest()
                        .request()
                        .header("X-Forwarded-Host", "proxy.example")
                        .get("/.well-known/wot")
                        .asString())
                .contains("//proxy.example");
    }

    @Test
    @Shows({"WOTDIR_CONSOLE_CLIENT_ID", "WOTDIR_TILE_URL"})
    void theConsoleIsToldItsClientAndItsTiles() {
        assertThat(server.rest().request().get("/ui/settings.json").asString())
                .contains("chosen-client", "https://tiles.example/");
    }

    @Test
    @Shows("WOTDIR_SERVERLESS")
    void aServerlessEventStreamEndsByItself() {
        try (var events = server.rest().as(token()).events("/events")) {
            events.block();

            assertThat(events.block()).isEmpty();
        }
    }

    @Test
    @Shows({"WOTDIR_TO", "WOTDIR_FROM", "WOTDIR_TOKEN"})
    void importAndExportFindTheDirectoryAndTheToken(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("lamp.json"), aLamp("'title': 'Imported'").toString());

        run(Map.of("WOTDIR_TO", server.url(), "WOTDIR_TOKEN", token()), "import", file.toString());

        assertThat(run(Map.of("WOTDIR_FROM", server.url()), "export")).contains("Imported");
    }

    @Test
    @Shows({"WOTDIR_URL", "WOTDIR_REALM", "WOTDIR_ADMIN_USER", "WOTDIR_ADMIN_PASSWORD", "WOTDIR_DEVICE_CLIENT"})
    void keycloakSetupSendsWhatItsVariablesSay() {
        try (MockServer keycloak = new MockServer(VariableEffectsIT::asAnEmptyKeycloak)) {
            run(
                    Map.of(
                            "WOTDIR_URL", keycloak.url(),
                            "WOTDIR_REALM", "chosen-realm",
                            "WOTDIR_ADMIN_USER", "chosen-user",
                            "WOTDIR_ADMIN_PASSWORD", "chosen-password",
                            "WOTDIR_DEVICE_CLIENT", "chosen-device"),
                    "keycloak-setup");

            assertThat(keycloak.requests.toString())
                    .contains("chosen-realm", "chosen-user", "chosen-password", "chosen-device");
        }
    }

    private static Reply asAnEmptyKeycloak(MockServer.Request request) {
        if (!request.method().equals("GET") && !request.path().endsWith("/token")) {
            return new Reply(request.method().equals("POST") ? 201 : 204, "", "Location", "/created");
        }
        String body = request.path().endsWith("/token")
                ? json("{'access_token': 'token', 'expires_in': 600}").toString()
                : request.path().matches(".*/(realms|roles|models|client-scopes|clients)(\\?.*)?")
                        ? "[]"
                        : request.path().endsWith("/users/profile")
                                ? json("{'attributes': []}").toString()
                                : json("{'id': 'created', 'redirectUris': []}").toString();
        return new Reply(200, body, "Content-Type", "application/json");
    }

    private static String run(Map<String, String> variables, String... arguments) {
        try (Command command = Wotdir.command(variables, arguments)) {
            assertThat(command.exitCode()).as(command.out() + command.err()).isZero();
            return command.out();
        }
    }
}
