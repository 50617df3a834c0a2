package dev.wotdir.console;

import static dev.wotdir.testing.RestClient.escape;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.newId;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.microsoft.playwright.options.AriaRole;
import dev.wotdir.json.Json;
import dev.wotdir.testing.KeycloakServer;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The console with authentication: each caller gets the controls that they may use, and no others. */
class LoginIT extends InBrowser {
    private static final String EDITOR = "things:read things:write";

    private static TestIssuer issuer;
    private static String others;
    private static String hidden;

    @BeforeAll
    static void start() {
        issuer = new TestIssuer();
        start(Map.of(
                "WOTDIR_AUTH_ISSUER",
                issuer.url(),
                "WOTDIR_OUTBOUND_ALLOW",
                "127.0.0.1/32",
                "WOTDIR_HISTORY_RETENTION",
                "0"));
        RestClient admin = server.rest().as(issuer.token("root", "things:admin"));
        List.of("acme", "bolt", "secret").forEach(admin::putNamespace);
        others = admin.in("acme").register(aLamp("'title': 'Not yours', 'lat': 1, 'long': 1"));
        hidden = admin.in("secret").register(aLamp("'title': 'Hidden', '@type': 'ex:Secret', 'lat': 2, 'long': 2"));
        admin.sending(aLamp("'@type': 'tm:ThingModel', 'title': 'Made'").without("id"))
                .put("/models/lamp")
                .then()
                .statusCode(201);
    }

    @AfterAll
    static void stopIssuer() {
        issuer.close();
    }

    private static ConsoleTab logIn(String token, String address) {
        ConsoleTab tab = open(address);
        tab.field("Bearer token").fill(token);
        tab.press("Log in");
        return tab;
    }

    private static List<String> controls(ConsoleTab tab) {
        tab.settle();
        return tab.texts("main :is(button, a.button)");
    }

    @Test
    void aReaderIsOfferedNoChange() {
        try (ConsoleTab tab =
                logIn(issuer.token("reader", "things:read", List.of("acme:read")), "thing?id=" + others)) {
            tab.seesHeading("Not yours");
            assertThat(tab.texts("nav[aria-label=Pages] a"))
                    .containsExactly("Things", "Map", "Activity", "Query", "Models", "Administration");
            assertThat(controls(tab)).contains("Download").doesNotContain("Edit", "Delete");

            tab.follow("Things");
            tab.field("Select " + others).check();
            assertThat(controls(tab)).contains("Export").doesNotContain("Delete");
            assertThat(tab.page().locator("main").innerText()).doesNotContain("ecret");
            tab.go("model?name=lamp");
            tab.written();
            assertThat(controls(tab)).doesNotContain("Save", "Delete", "Register the Thing");
            tab.follow("Administration");
            tab.seesHeading("Add a webhook");
            assertThat(tab.texts(".tabs a")).containsExactly("Webhooks");
            tab.go("register");
            tab.seesHeading("Your account may not open this page");
            tab.go("reach");
            tab.seesHeading("Add a webhook");
            tab.go("thing?id=" + hidden);
            tab.seesHeading("No such Thing");
        }
    }

    @Test
    void aTenantRegistersEditsFindsAndDeletesOnlyItsOwn(@TempDir Path folder) throws IOException {
        String token = issuer.token("tenant", EDITOR, List.of("acme", "bolt"));
        RestClient rest = server.rest().as(token);
        ObjectNode td = aLamp("'title': 'Mine', 'lat': 5, 'long': 5");
        try (ConsoleTab tab = logIn(token, "register")) {
            tab.field("Namespace").selectOption("bolt");
            assertThat(tab.texts("select option")).containsExactly("acme", "bolt");
            tab.write(Json.text(td));
            tab.press("Register");
            tab.follow("Edit");
            tab.write(tab.written().replace("Mine", "Still mine"));
            tab.press("Save");
            tab.seesHeading("Still mine");
            assertThat(rest.namespaceOf(Samples.id(td))).isEqualTo("bolt");

            tab.follow("Map");
            tab.sees("2 of 2 Things have a position");
            tab.go("query?query=" + escape("$[*].id"));
            tab.sees("2 rows");
            tab.go("model?name=lamp");
            assertThat(tab.field("Namespace").inputValue())
                    .as("the last choice")
                    .isEqualTo("bolt");
            tab.press("Register the Thing");
            tab.role(AriaRole.BUTTON, "Copy TD").waitFor();
            tab.seesHeading("Made");
            tab.drop(Files.writeString(folder.resolve("td.json"), Json.text(aLamp())));
            tab.sees("New Things need one");
            tab.field("Namespace").selectOption("acme");
            tab.press("Import 1 file");
            tab.sees("1 new Thing");

            tab.follow("Things");
            tab.seesHeading("4 Things");
            tab.field("Select all").check();
            tab.press("Delete your 3");
            tab.answer("Delete");
            tab.lists(List.of(others));
        }
    }

    @Test
    void anAdminHasEveryPageAndTheFeedIsLiveWithoutAHistory() {
        String token = issuer.token("root", "things:admin");
        RestClient admin = server.rest().as(token).in("secret");
        try (ConsoleTab tab = logIn(token, "namespaces")) {
            tab.field("Quota of secret").waitFor();
            assertThat(tab.texts(".tabs a")).containsExactly("Namespaces", "Sources", "Webhooks");

            tab.follow("Activity");
            tab.seesHeading("No changes yet");
            // Nothing shows when the subscription has begun, so the changes go on until one is heard.
            await().pollInSameThread().until(() -> {
                admin.patch(hidden, Json.object().put("description", newId()));
                return tab.texts("change-feed tbody .id").contains(hidden);
            });
        }
    }

    /** Presses a button after the login has ended, and logs in again. */
    private static void pressTooLate(ConsoleTab tab, String button, Runnable meanwhile) {
        String expired = issuer.sign(issuer.claims("slow", EDITOR).put("exp", 1000));
        tab.page()
                .evaluate("access_token => sessionStorage.setItem('tokens', JSON.stringify({access_token}))", expired);
        tab.press(button);
        tab.page().locator(".failure").getByText("Your login has ended").first().waitFor();
        meanwhile.run();

        tab.field("Bearer token").fill(issuer.token("slow", EDITOR));
        tab.page().keyboard().press("Enter");
        tab.page().waitForCondition(() -> tab.page().locator(".failure").count() == 0);
        tab.sees("0 errors");
    }

    @Test
    void anEditOutlivesTheEndOfALoginAndStillMeetsAConflict() {
        ObjectNode td = aLamp("'title': 'Slowly typed'");
        RestClient rest = server.rest().as(issuer.token("slow", EDITOR));
        try (ConsoleTab tab = logIn(issuer.token("slow", EDITOR), "register")) {
            tab.write(Json.text(td));
            pressTooLate(tab, "Register", () -> {});
            tab.press("Register");
            tab.seesHeading("Slowly typed");

            tab.follow("Edit");
            tab.write(tab.written().replace("Slowly typed", "Mine"));
            pressTooLate(
                    tab, "Save", () -> rest.patch(Samples.id(td), Json.object().put("title", "Theirs")));
            tab.press("Save");
            tab.sees("-  \"title\": \"Theirs\",");
            tab.press("Replace it with mine");
            tab.seesHeading("Mine");

            tab.go("new-model");
            tab.field("Name").fill("slow.tm.json");
            tab.write(tab.written().replace("Thermometer", "Slow"));
            pressTooLate(tab, "Store", () -> {});
            assertThat(tab.field("Name").inputValue()).isEqualTo("slow.tm.json");
            assertThat(tab.written()).contains("Slow");
        }
    }

    @Test
    void aBadTokenIsExplained() {
        try (ConsoleTab tab =
                logIn(issuer.sign(issuer.claims("late", "things:read").put("exp", 1000)), "")) {
            tab.sees("expired");
            tab.seesHeading("This directory needs a login");
            assertThat(tab.barriers()).isEmpty();
        }
    }

    @Test
    void aPersonLogsInAtKeycloakAndComesBackToThePage() {
        String address = "http://127.0.0.1:" + Ports.free();
        String realm =
                KeycloakServer.setUp("people", "--directory-url", address).get("WOTDIR_AUTH_ISSUER");
        KeycloakServer.addUser("people", "reader", "things:read");
        Map<String, String> variables = Map.of(
                "WOTDIR_AUTH_ISSUER",
                realm,
                "WOTDIR_PORT",
                "" + URI.create(address).getPort());
        try (Wotdir guarded = Wotdir.empty(variables, "--demo");
                ConsoleTab tab = ConsoleTab.open(chromium, guarded, "thing?id=urn:demo:gateway")) {
            tab.press("Log in");
            tab.page().locator("#username").fill("reader");
            tab.page().locator("#password").fill("reader");
            tab.page().keyboard().press("Enter");
            tab.seesHeading("Gateway");
            assertThat(tab.texts(".account span")).containsExactly("reader");

            tab.press("Log out");
            tab.seesHeading("This directory needs a login");
        }
    }
}
