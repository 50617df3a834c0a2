package dev.wotdir.console;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.AriaRole;
import dev.wotdir.json.Json;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The editor, the history, the activity, models and the administration. */
class EditingIT extends InBrowser {
    private final RestClient rest = server.rest();

    @BeforeAll
    static void start() {
        start(Map.of("WOTDIR_OUTBOUND_ALLOW", "127.0.0.1/32"));
    }

    @Test
    void aFindingIsAtItsLineAndAFileIsRegisteredToTheDigit(@TempDir Path folder) throws IOException {
        ObjectNode td = aLamp("'title': 'Küche', 'exact': 18446744073709551617, 'registration': {'ttl': 600}");
        try (ConsoleTab tab = open("register")) {
            tab.write(aLamp("'title': 7").toPrettyString());
            tab.page().getByText("Error Line 4").click();
            assertThat(tab.texts(".cm-lintRange-error")).containsExactly("\"title\" : 7");
            assertThat(tab.texts(".cm-activeLineGutter")).contains("4");
            tab.write("{\n  \"title\": \"Lamp\"\n  \"id\": 1\n}");
            tab.sees("Error Line 3");

            tab.drop(Files.writeString(folder.resolve("td.json"), Json.text(td), UTF_16));
            tab.answer("Replace");
            tab.page().waitForCondition(() -> tab.written().contains("Küche"));
            tab.press("Register");
            tab.sees("in 10 minutes");
            assertThat(Samples.asSent(rest.get(Samples.id(td)))).isEqualTo(Samples.asSent(td));
        }
    }

    @Test
    void termsAndTheirValuesAreOfferedForThePlaceOfTheCursor() {
        try (ConsoleTab tab = open("register")) {
            tab.write("{\"actions\": {\"fade\": {}}}");
            IntStream.range(0, 3).forEach(n -> tab.page().keyboard().press("ArrowLeft"));
            for (String[] step : new String[][] {{"\"inp", "input"}, {"ty", "type"}, {"int", "integer"}}) {
                tab.page().keyboard().type(step[0]);
                tab.page().getByRole(AriaRole.OPTION).getByText(step[1]).first().click();
            }

            assertThat(tab.written()).isEqualTo("{\"actions\": {\"fade\": {\"input\": {\"type\": \"integer\"}}}}");
        }
    }

    @Test
    void everyTemplateRegistersWithoutAWarning() {
        try (ConsoleTab tab = open("register")) {
            tab.settle();
            List<String> templates = tab.texts("[aria-label=Templates] button");
            assertThat(templates).hasSize(4).allSatisfy(template -> {
                tab.go("register");
                tab.press(template);
                tab.sees("0 errors, 0 warnings");
                tab.press("Register");
                tab.sees("Last heard");
            });
        }
    }

    @Test
    void unsavedTextIsNotLostUnasked() {
        try (ConsoleTab tab = open("activity")) {
            tab.follow("Register");
            tab.write("half a TD");
            for (Runnable leave : List.<Runnable>of(
                    () -> tab.follow("Query"), () -> tab.page().evaluate("history.back()"))) {
                leave.run();
                tab.answer("Stay");
                tab.page().waitForURL("**/register");
                assertThat(tab.written()).isEqualTo("half a TD");
            }
            List<String> dialogs = new ArrayList<>();
            tab.page().onDialog(dialog -> {
                dialogs.add(dialog.type());
                dialog.dismiss();
            });
            tab.page().evaluate("setTimeout(() => location.reload())");
            tab.page().waitForCondition(() -> dialogs.contains("beforeunload"));

            tab.follow("Query");
            tab.answer("Leave");
            tab.seesHeading("Query");
        }
    }

    @Test
    void aSlowChangeDoesNotLeadAwayFromTheNextPage() {
        try (ConsoleTab tab = open("thing?id=" + rest.register(aLamp()))) {
            List<Route> held = new ArrayList<>();
            tab.page().route("**/graphql", route -> {
                if (route.request().postData().contains("mutation")) {
                    held.add(route);
                } else {
                    route.resume();
                }
            });
            tab.press("Delete");
            tab.answer("Delete");
            tab.page().waitForCondition(() -> !held.isEmpty());
            tab.follow("Query");
            tab.seesHeading("Query");
            held.get(0).resume();
            tab.sees("Deleted 1 Thing");

            assertThat(tab.page().url()).endsWith("#/query");
        }
    }

    @Test
    void aConflictShowsItsDiffAndAnEarlierVersionIsRestored() {
        ObjectNode td = aLamp("'title': 'First'");
        String id = rest.register(td);
        try (ConsoleTab tab = open("thing?id=" + id)) {
            tab.follow("Edit");
            tab.write(tab.written().replace("First", "Mine"));
            rest.patch(id, json("{'title': 'Theirs'}"));
            tab.press("Save");
            tab.sees("Nothing was saved");
            assertThat(tab.texts(".diff :is(del, ins)"))
                    .containsExactly("-  \"title\": \"Theirs\",", "+  \"title\": \"Mine\",");
            assertThat(rest.get(id).path("title").asText()).isEqualTo("Theirs");
            tab.press("Replace it with mine");
            tab.seesHeading("Mine");

            tab.follow("History");
            tab.sees("-  \"title\": \"Theirs\",");
            tab.page().locator(".choices").getByText("Registered").click();
            tab.press("Restore this version");
            tab.answer("Restore");
            tab.seesHeading("First");
            assertThat(Samples.asSent(rest.get(id))).isEqualTo(Samples.asSent(td));

            tab.press("Delete");
            tab.answer("Delete");
            tab.sees("Deleted 1 Thing");
            tab.page().goBack();
            tab.seesHeading("No such Thing");
            tab.press("Restore this version");
            tab.answer("Restore");
            tab.seesHeading("First");
        }
    }

    @Test
    void aTakenIdIsExplainedWithoutTheApi() {
        ObjectNode td = aLamp();
        rest.register(td);
        try (ConsoleTab tab = open("register")) {
            tab.write(Json.text(td.put("title", "Second")));
            tab.press("Register");
            tab.sees("A Thing with this id is registered already");
            assertThat(tab.page().locator("main").innerText()).doesNotContain("PUT", "putThing");

            tab.press("Replace it with mine");
            tab.seesHeading("Second");
        }
    }

    @Test
    void theActivityShowsChangesAsTheyHappenAndWhatHasExpired() {
        try (ConsoleTab tab = open("activity")) {
            tab.settle();
            String id = rest.register(aLamp("'title': 'Brief', 'registration': {'ttl': 1}"));
            tab.page().locator("silent-things").getByText("Brief").waitFor();
            tab.page().locator("change-feed tbody").getByText("Expired").waitFor();

            assertThat(tab.texts("change-feed tbody tr:has-text('" + id + "') .badge"))
                    .containsExactly("Expired", "Registered");
        }
    }

    @Test
    void aModelIsStoredFoundChangedAndMadeIntoAThing() {
        String model = Json.text(json("""
                {'@context': 'https://www.w3.org/2022/wot/td/v1.1', '@type': 'tm:ThingModel', 'title': 'Dimmer {{ROOM}}',
                 'properties': {'level': {'type': 'integer', 'minimum': '{{LEAST}}', 'maximum': 100}}}"""));
        try (ConsoleTab tab = open("new-model")) {
            tab.field("Name").fill("acme/dimmer");
            tab.write(model);
            tab.press("Store");
            tab.field("ROOM").fill("007");
            tab.field("LEAST").fill("5");
            tab.press("Register the Thing");
            tab.sees("Fill in “Address of each affordance”");
            tab.field("Address of each").fill("coap://attic.example/{kind}/{name}");
            tab.press("Register the Thing");
            tab.seesHeading("Dimmer 007");
            tab.sees("5 to 100");
            tab.sees("coap://attic.example/properties/level");

            tab.follow("acme/dimmer");
            tab.follow("Text and findings");
            tab.write(tab.written().replace("100", "80"));
            tab.press("Save");
            tab.sees("1 change would break a consumer of version 1");
            tab.sees("properties.level.maximum");
            tab.follow("Its Things");
            tab.field("Which Things").selectOption("true");
            tab.role(AriaRole.LINK, "Dimmer 007").waitFor();

            tab.follow("Models");
            tab.field("Search").fill("pump");
            tab.seesHeading("No model matches");
            tab.field("Search").fill("dim lev");
            tab.role(AriaRole.LINK, "acme/dimmer").waitFor();
        }
    }

    @Test
    void aModelFromSdfIsEditedAsThatFileAndKeepsIt() {
        rest.sending(json("{'sdfObject': {'valve': {'sdfProperty': {'flow': {'type': 'number'}}}}}"))
                .put("/models/valve")
                .then()
                .statusCode(201);
        try (ConsoleTab tab = open("model?name=valve&tab=text")) {
            tab.write(tab.written().replace("flow", "pressure"));
            tab.press("Save");
            tab.seesHeading("Version 2");

            assertThat(rest.request()
                            .accept("application/sdf+json")
                            .get("/models/valve")
                            .asString())
                    .contains("sdfProperty", "pressure");
        }
    }

    @Test
    void aNamespaceAndASourceAreAddedSeenAndRemoved() {
        try (MockServer thing = new MockServer(request -> new MockServer.Reply(503, ""));
                ConsoleTab tab = open("namespaces")) {
            tab.role(AriaRole.TEXTBOX, "Name Lower-case letters, digits and hyphens.")
                    .fill("north");
            tab.press("Add");
            tab.field("Quota of north").fill("7");
            tab.page().keyboard().press("Enter");
            tab.sees("Set the quota of north");
            assertThat(rest.request().get("/namespaces/north").asString()).contains("\"maxThings\":7");

            tab.follow("Sources");
            tab.field("Address").fill(thing.url());
            tab.field("Seconds").fill("300");
            tab.page().locator("select[name=namespace]").selectOption("north");
            tab.field("Credentials").selectOption("basic");
            tab.field("User").fill("me");
            tab.field("Password").fill("secret");
            tab.press("Add");
            tab.sees("answered 503");
            assertThat(tab.texts("tbody td")).contains("Every 5 minutes", "north", "User and password");
            assertThat(thing.requests.get(0).header("Authorization")).isEqualTo("Basic bWU6c2VjcmV0");
            assertThat(tab.page().locator("input[type=password]").count()).isZero();

            tab.press("Remove");
            tab.answer("Remove");
            tab.seesHeading("No sources yet");
            tab.follow("Namespaces");
            tab.press("Remove");
            tab.answer("Remove");
            tab.page()
                    .waitForCondition(
                            () -> rest.request().get("/namespaces/north").statusCode() == 404);
        }
    }

    @Test
    void aWebhookGetsTheEventsThatWereChosen() {
        try (MockServer receiver = new MockServer(request -> new MockServer.Reply(204, ""));
                ConsoleTab tab = open("webhooks")) {
            tab.field("Address").fill(receiver.url());
            tab.field("Registered").uncheck();
            tab.field("With content").check();
            tab.press("Add");
            tab.sees("whsec_");
            rest.patch(rest.register(aLamp()), json("{'title': 'Renamed'}"));
            tab.sees("Working");

            assertThat(receiver.requests)
                    .singleElement()
                    .extracting(MockServer.Request::body)
                    .asString()
                    .contains("thing_updated", "Renamed");
            tab.press("Remove");
            tab.answer("Remove");
            tab.seesHeading("No webhooks yet");
        }
    }
}
