package dev.wotdir;

import static dev.wotdir.testing.Chromium.shoot;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Dialog;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.ColorScheme;
import com.microsoft.playwright.options.FilePayload;
import dev.wotdir.json.Json;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.Chromium;
import dev.wotdir.testing.KeycloakServer;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The console in a real browser. It leaves a picture of each page in {@code target/screenshots}. */
class ConsoleIT {
    private static Chromium chromium;
    private static Wotdir server;

    @BeforeAll
    static void start() {
        chromium = new Chromium();
        server = Wotdir.empty(Map.of("WOTDIR_OUTBOUND_ALLOW", "127.0.0.1/32"), "--demo");
    }

    @AfterAll
    static void stop() {
        if (chromium != null) {
            chromium.close();
            server.close();
        }
    }

    @AfterEach
    void nothingWentWrongOrElsewhere() {
        assertThat(chromium.faults).isEmpty();
    }

    private static Page open(String fragment) {
        return chromium.open(server.url() + "/ui/#/" + fragment);
    }

    private static void sees(Page page, String text) {
        page.locator("main").getByText(text).first().waitFor();
    }

    private static void press(Page page, String button) {
        page.locator("button:text-is('" + button + "')").first().click();
    }

    @Test
    void browsingSearchesNarrowsPagesAndFollowsChanges() {
        try (Page page = chromium.open(server.url() + "/")) {
            sees(page, "mqtt");
            shoot(page, "browse");
            page.getByLabel("Search").fill("lamp");
            page.keyboard().press("Enter");
            sees(page, "2 Things");
            page.locator(".facet :text-is('coap')").click();
            sees(page, "1 Thing");
            page.reload();
            sees(page, "Hall lamp");

            List<String> ids = IntStream.range(10, 40)
                    .mapToObj(n -> server.rest().register(aLamp("'title': 'Lamp " + n + "'")))
                    .toList();
            sees(page, "31 Things");
            page.getByText("Next page").click();
            sees(page, "Lamp 39");
            ids.forEach(server.rest()::delete);
        }
    }

    @Test
    void aThingsPageIsInTheReadersLanguageAlsoOnAPhoneInTheDark() {
        var phone = new Browser.NewPageOptions()
                .setViewportSize(380, 760)
                .setLocale("de-DE")
                .setColorScheme(ColorScheme.DARK);
        try (Page small = chromium.open(server.url() + "/ui/#/thing?id=urn:demo:hall-lamp", phone);
                Page large = open("thing?id=urn:demo:thermostat")) {
            sees(small, "Helligkeit");
            assertThat(small.evaluate("document.documentElement.scrollWidth")).isEqualTo(380);
            shoot(small, "phone");
            sees(large, "5 to 28 degreeCelsius");
            shoot(large, "thing");
            large.locator("svg a", new Page.LocatorOptions().setHasText("Gateway"))
                    .click();
            sees(large, "Uptime");
        }
    }

    @Test
    void aThingIsRegisteredEditedWithoutOverwritingAndDeleted() {
        ObjectNode td = aLamp("'title': 'Küche', 'exact': 18446744073709551617, 'registration': {'ttl': 600}");
        String id = Samples.id(td);
        try (Page page = open("register")) {
            page.locator("textarea").fill(aLamp("'title': 7").toPrettyString());
            press(page, "Register");
            sees(page, "Line 4: title must be a string");
            shoot(page, "register");
            page.getByLabel("Open a file")
                    .setInputFiles(new FilePayload("td.json", "", Json.text(td).getBytes(UTF_16)));
            page.waitForCondition(() -> page.locator("textarea").inputValue().contains("Küche"));
            press(page, "Register");
            sees(page, "in 10 minutes");

            page.getByText("Edit").click();
            page.locator("textarea").fill(page.locator("textarea").inputValue().replace("Küche", "Mine"));
            server.rest().patch(id, json("{'title': 'Theirs'}"));
            press(page, "Save");
            sees(page, "Nothing was saved");
            assertThat(server.rest().get(id).path("title").asText()).isEqualTo("Theirs");
            press(page, "Replace it with mine");
            sees(page, "Last heard");
            assertThat(Samples.asSent(server.rest().get(id))).isEqualTo(Samples.asSent(td.put("title", "Mine")));

            page.onDialog(Dialog::accept);
            press(page, "Delete");
            page.waitForCondition(() -> server.rest().find(id).isEmpty());
        }
    }

    @Test
    void aTdsTextIsNeverMarkupALiveScriptOrAFormula() throws IOException {
        String id = server.rest()
                .register(aLamp("'title': '=1+1 <img src=x>', 'links': [{'href': 'javascript:alert(1)'}]"));
        try (Page thing = open("thing?id=" + id);
                Page query = open("query?query=" + RestClient.escape("$[?@.id == '" + id + "'].title"))) {
            sees(thing, "<img src=x>");
            assertThat(thing.locator("main img, a[href^=javascript]").count()).isZero();
            assertThat(server.rest().request().get("/ui/").header("Content-Security-Policy"))
                    .contains("default-src 'none'")
                    .doesNotContain("unsafe");
            assertThat(Files.readString(query.waitForDownload(() -> press(query, "Download CSV"))
                            .path()))
                    .endsWith("\r\n\"'=1+1 <img src=x>\"\r\n");
        }
        server.rest().delete(id);
    }

    @ParameterizedTest
    @ValueSource(strings = {"jsonPath", "xPath", "sparql"})
    void everyExampleQueryFindsSomething(String language) {
        try (Page page = open("query?language=" + language)) {
            sees(page, "Examples");
            assertThat(page.locator("a.tag").all()).isNotEmpty().allSatisfy(example -> {
                String query = URLDecoder.decode(example.getAttribute("href").replaceFirst(".*query=", ""), UTF_8);
                example.click();
                page.waitForCondition(
                        () -> page.locator("textarea").inputValue().equals(query)
                                && page.locator("tbody tr").count() > 0);
            });
            shoot(page, "query");
        }
    }

    @Test
    void aSourceIsAddedWithItsCredentials() {
        try (MockServer thing = new MockServer(request -> new MockServer.Reply(503, ""));
                Page page = open("reach")) {
            page.getByLabel("The address of a Thing or a directory").fill(thing.url());
            page.getByLabel("Credentials").selectOption("basic");
            page.getByLabel("User").fill("me");
            page.getByLabel("Password").fill("secret");
            shoot(page, "sources");
            press(page, "Add");
            sees(page, "answered 503");

            assertThat(thing.requests.get(0).header("Authorization")).isEqualTo("Basic bWU6c2VjcmV0");
            assertThat(page.locator("input[type=password]").count()).isZero();
        }
    }

    @Test
    void aModelIsStoredAndMadeIntoAThingThatPassesTheChecks() {
        ObjectNode model = aLamp("'@type': 'tm:ThingModel', 'title': 'Lamp {{ROOM}}'");
        try (Page page = open("models")) {
            page.getByLabel("Name").fill("lamp");
            page.locator("textarea").fill(model.toPrettyString());
            press(page, "Store");
            sees(page, "Its Things (0)");
            shoot(page, "model");
            page.getByLabel("request")
                    .fill(page.getByLabel("request").inputValue().replace("\"\"", "\"attic\""));
            press(page, "Register a Thing");
            sees(page, "Lamp attic");
            page.getByText("Edit").click();
            press(page, "Check");
            sees(page, "Errors: 0");
        }
        server.rest().delete(Samples.id(model));
    }

    @Test
    void graphiQlNeedsNothingFromElsewhere() {
        try (Page page = chromium.open(server.url() + "/q/graphql-ui/")) {
            page.locator(".graphiql-execute-button").waitFor();
            assertThat(page.title()).containsIgnoringCase("GraphQL");
        }
    }

    @Test
    void anEmptyDirectorySaysWhatToDoAndAnEventSourceResumesAfterARestart() {
        DatabaseUrl database = TestPostgres.freshDatabase();
        Map<String, String> samePort = Map.of("WOTDIR_PORT", "" + Ports.free());
        try (Wotdir first = Wotdir.on(database, samePort);
                Page page = chromium.open(first.url() + "/ui/")) {
            sees(page, "No Things yet");
            shoot(page, "empty");
            page.evaluate("""
                    () => new Promise((opened) => {
                      window.heard = [];
                      Object.assign(new EventSource('/events?unnamed=true'), {onopen: () => opened(), onmessage: (e) => heard.push(e.lastEventId)});
                    })""");
            first.close();
            // The demo Things are registered before the server listens, so only a replay can tell of them.
            try (Wotdir second = Wotdir.on(database, samePort, "--demo")) {
                second.url();
                page.waitForCondition(() -> page.evaluate("heard.join()").equals("1,2,3,4,5,6,7,8,9,10,11,12"));
                sees(page, "12 Things");
            }
        }
    }

    @Test
    void aPersonLogsInAtKeycloak() {
        String address = "http://127.0.0.1:" + Ports.free();
        String issuer =
                KeycloakServer.setUp("people", "--directory-url", address).get("WOTDIR_AUTH_ISSUER");
        KeycloakServer.addUser("people", "reader", "things:read");
        try (Wotdir guarded = Wotdir.empty(
                        Map.of(
                                "WOTDIR_AUTH_ISSUER",
                                issuer,
                                "WOTDIR_PORT",
                                "" + URI.create(address).getPort()),
                        "--demo");
                Page page = chromium.open(guarded.url() + "/ui/#/thing?id=urn:demo:gateway")) {
            press(page, "Log in to continue");
            page.locator("#username").fill("reader");
            page.locator("#password").fill("reader");
            page.keyboard().press("Enter");
            sees(page, "Uptime");

            page.onDialog(Dialog::accept);
            press(page, "Delete");
            sees(page, "lacks the scope things:write");
            press(page, "Log out");
            sees(page, "needs a login");
        }
    }

    @Test
    void aSourceIsAddedSeenAndRemoved() {
        try (MockServer thing = new MockServer(request -> new MockServer.Reply(500, ""));
                Page page = open("reach")) {
            page.getByLabel("The address of a Thing or a directory").fill(thing.url() + "/td");
            page.keyboard().press("Enter");
            sees(page, "500");
            shoot(page, "reach");
            page.onDialog(dialog -> dialog.accept());
            press(page, "Remove");
            page.waitForCondition(() -> page.locator("main table").count() == 0);

            assertThat(server.rest().request().get("/sources").asString()).isEqualTo("[]");
        }
    }
}
