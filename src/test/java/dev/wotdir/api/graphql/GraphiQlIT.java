package dev.wotdir.api.graphql;

import static dev.wotdir.testing.RestClient.body;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.wotdir.testing.Chromium;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.Node;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.Wotdir;
import io.restassured.RestAssured;
import java.net.URI;
import java.net.URLDecoder;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** GraphiQL and the console in a real browser, directly and behind a proxy that adds a path prefix. */
class GraphiQlIT {
    private static final TestIssuer ISSUER = new TestIssuer();
    private static Chromium chromium;
    private static Wotdir server;
    private static Command proxy;
    private static String prefixed;

    @BeforeAll
    static void start() {
        chromium = new Chromium();
        int port = Ports.free();
        prefixed = "http://127.0.0.1:" + port + "/wot";
        server = Wotdir.empty(
                Map.of("WOTDIR_AUTH_ISSUER", ISSUER.url(), "WOTDIR_AUTH_PUBLIC_READ", "true"),
                "--demo",
                "--base-url",
                prefixed);
        proxy = Node.start(
                "prefix-proxy.js", "" + port, "" + URI.create(server.url()).getPort());
        proxy.awaitOutput("(ready)");
    }

    @AfterAll
    static void stop() {
        Stream.of(proxy).filter(Objects::nonNull).forEach(Command::close);
        Stream.of(server).filter(Objects::nonNull).forEach(Wotdir::close);
        Stream.of(chromium).filter(Objects::nonNull).forEach(Chromium::close);
        ISSUER.close();
    }

    @AfterEach
    void nothingWentWrongOrElsewhere() {
        assertThat(chromium.faults).isEmpty();
    }

    private static void type(Page page, String editor, String text) {
        page.locator(editor + " .CodeMirror:visible").click();
        page.keyboard().press("Control+A");
        page.keyboard().type(text);
    }

    private static void run(Page page, String operation, String expected) {
        type(page, ".graphiql-query-editor", operation);
        // GraphiQL takes in what was typed after a short pause, and then puts it into the address.
        page.waitForCondition(() -> URLDecoder.decode(page.url(), UTF_8).contains(operation));
        page.locator(".graphiql-execute-button").click();
        page.locator(".result-window").getByText(expected).first().waitFor();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aQueryAndASubscriptionThatAreTypedInRun(boolean behindProxy) {
        try (Page page = chromium.open((behindProxy ? prefixed : server.url()) + "/q/graphql-ui")) {
            run(page, "{ thing(id: \"urn:demo:gateway\") { title } }", "\"Gateway\"");
            Chromium.shoot(page, "graphiql");
            run(page, "subscription { thingEvents(after: \"11\") { revision } }", "\"12\"");
        }
    }

    @Test
    void aTokenInTheHeadersIsSentAndStaysOutOfTheAddress() {
        String token = ISSUER.token("admin", "things:admin");
        try (Page page = chromium.open(server.url() + "/q/graphql-ui/")) {
            run(page, "{ sources { id } }", "UNAUTHENTICATED");
            page.locator("button:text-is('Headers')").click();
            type(page, ".graphiql-editor-tool", "{\"Authorization\": \"Bearer " + token + "\"}");
            run(page, "{ allowed: sources { id } __typename }", "\"Query\"");

            assertThat(page.url()).contains("allowed").doesNotContain(token);
        }
    }

    @Test
    void theConsoleTheDidAndOpenApiFollowThePrefix() {
        try (Page page = chromium.open(prefixed + "/ui")) {
            page.locator("main").getByText("Hall lamp").first().waitFor();
        }
        assertThat(body(RestAssured.get(prefixed + "/did.json")).path("id").asText())
                .endsWith(":wot");
        assertThat(body(RestAssured.get(prefixed + "/q/openapi?format=json"))
                        .at("/servers/0/url")
                        .asText())
                .isEqualTo(prefixed);
    }
}
