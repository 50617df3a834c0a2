package dev.wotdir.console;

import static dev.wotdir.testing.RestClient.escape;
import static dev.wotdir.testing.Samples.aLamp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Chromium;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.Wotdir;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The list, the map, a Thing's page and the queries, on the demo's Things. */
class BrowsingIT extends InBrowser {
    private static final String MARKUP = "=1+1 <img src=x> $(id) '";

    private final RestClient rest = server.rest();
    private final List<String> registered = new ArrayList<>();

    @BeforeAll
    static void start() {
        start(Map.of(), "--demo");
    }

    private String register(ObjectNode td) {
        registered.add(rest.register(td));
        return Samples.id(td);
    }

    @AfterEach
    void leaveOnlyTheDemo() {
        registered.forEach(id -> rest.request().delete(RestClient.path(id)));
    }

    @Test
    void typingFindsAWordsBeginningOrAnId() {
        try (ConsoleTab tab = new ConsoleTab(chromium.open(server.url() + "/"))) {
            tab.seesHeading("12 Things");
            tab.page().keyboard().press("/");
            tab.page().keyboard().type("thermo");
            tab.lists(List.of("urn:demo:kitchen-thermometer", "urn:demo:thermostat"));

            tab.field("Search").fill("urn:demo:hall-lamp");
            tab.lists(List.of("urn:demo:hall-lamp"));
            assertThat(tab.texts(".things tbody td")).contains("saref:LightSwitch", "coap", "default", "never");

            tab.field("Search").fill("nothing like it");
            tab.seesHeading("No Thing matches");
            tab.follow("Show all Things");
            tab.seesHeading("12 Things");
            assertThat(tab.field("Search").inputValue()).isEmpty();
        }
    }

    @Test
    void facetsCombineAndAreInTheAddress() {
        String both = register(aLamp("'@type': ['saref:LightSwitch', 'ex:Dimmer']"));
        try (ConsoleTab tab = open("")) {
            tab.follow("saref:LightSwitch 3");
            tab.follow("coap 2");
            tab.lists(List.of("urn:demo:hall-lamp", both));
            tab.follow("nosec 2");
            tab.follow("ex:Dimmer 1");
            tab.lists(List.of(both));

            tab.page().reload();
            tab.lists(List.of(both));
            tab.follow("Remove Type: ex:Dimmer");
            tab.lists(List.of("urn:demo:hall-lamp", both));
            tab.field("Last heard").selectOption("silent 3600");
            tab.seesHeading("No Thing matches");
        }
    }

    @Test
    void pagesGoBothWaysAndBackKeepsThePlace() {
        List<String> ids = IntStream.range(10, 70)
                .mapToObj(n -> register(aLamp("'title': 'Pump " + n + "', '@type': 'ex:Pump'")))
                .toList();
        try (ConsoleTab tab = open("?type=ex:Pump")) {
            tab.lists(ids.subList(0, 25));
            tab.follow("Next");
            tab.lists(ids.subList(25, 50));
            tab.role(AriaRole.LINK, "Pump 58").scrollIntoViewIfNeeded();
            Object place = tab.page().evaluate("scrollY");
            tab.follow("Pump 58");
            tab.seesHeading("Pump 58");

            tab.page().goBack();
            tab.page().locator("a:focus").getByText("Pump 58").waitFor();
            assertThat(tab.page().evaluate("scrollY")).isEqualTo(place).isNotEqualTo(0);
            tab.follow("Previous");
            tab.lists(ids.subList(0, 25));
            assertThat(tab.texts(".pager a")).containsExactly("Next", "Last");
            tab.follow("Last");
            tab.lists(ids.subList(35, 60));
        }
    }

    @Test
    void theListFollowsChangesAndASelectionIsExportedAndDeleted() {
        try (ConsoleTab tab = open("?type=ex:Valve&sort=CREATED")) {
            tab.seesHeading("0 Things");
            ObjectNode exact = aLamp("'@type': 'ex:Valve', '7': 18446744073709551617");
            String chosen = register(exact);
            String other = register(aLamp("'@type': 'ex:Valve'"));
            tab.seesHeading("2 Things");

            tab.field("Select " + chosen).check();
            assertThat(tab.download("Export"))
                    .isEqualTo(rest.request().get(RestClient.path(chosen)).asString() + "\n");
            tab.press("Delete");
            tab.answer("Delete");
            tab.lists(List.of(other));
            assertThat(rest.find(chosen)).isEmpty();
        }
    }

    @Test
    void theMapHasEveryPositionAndItsViewIsAFilter() {
        String far = register(aLamp("'title': 'Far lamp', 'lat': -33.9, 'long': 151.2"));
        register(aLamp("'title': 'Nowhere'"));
        try (ConsoleTab tab = open("map")) {
            tab.sees("13 of 14 Things have a position");
            tab.page().locator(".land").waitFor();
            tab.press("Far lamp");
            tab.page().locator(".leaflet-popup").getByText(far).waitFor();

            tab.role(AriaRole.BUTTON, "12 Things").press("Enter");
            tab.seesHeading("12 Things in view");
            tab.role(AriaRole.BUTTON, "Weather station").waitFor();
            String before = tab.page().url();
            tab.page().keyboard().press("ArrowRight");
            tab.page().waitForCondition(() -> !tab.page().url().equals(before));

            tab.go("map?view=-33,151,5");
            tab.seesHeading("1 Thing in view");
            tab.follow("Filter by this view");
            tab.lists(List.of(far));
        }
    }

    @Test
    void theMapLoadsTilesFromTheHostThatTheOperatorNames() {
        try (MockServer tiles = new MockServer(request -> new MockServer.Reply(404, ""));
                Wotdir tiled = Wotdir.empty(Map.of("WOTDIR_TILE_URL", tiles.url() + "/{z}/{x}/{y}.png"), "--demo");
                ConsoleTab tab = ConsoleTab.open(chromium, tiled, "map?view=0,0,1")) {
            tab.press("12 Things");
            tab.role(AriaRole.BUTTON, "Weather station").waitFor();

            assertThat(tiles.requests).map(MockServer.Request::path).contains("/1/0/0.png");
        }
    }

    @Test
    void aThingShowsNestedSchemasAndItsLinksCanBeWalked() {
        String id = register(aLamp("""
                'properties': {'colour': {'type': 'object', 'required': ['rgb'], 'forms': [{'href': 'colour'}],
                    'properties': {'rgb': {'type': 'array', 'items': {'type': 'integer', 'minimum': 0, 'maximum': 255}}}}},
                'actions': {'__proto__': {'input': {'type': 'number', 'maximum': 100.0}, 'forms': [{'href': 'a'}]}},
                'base': 'https://lamp.example/v1/', '7': 18446744073709551617,
                'links': [{'rel': 'controlledBy', 'href': 'urn:demo:gateway'}]"""));
        try (ConsoleTab tab = open("thing?id=" + id)) {
            tab.sees("0 to 255");
            tab.sees("up to 100.0");
            tab.sees("https://lamp.example/v1/colour");
            String served = Json.text(rest.get(id));
            assertThat(Json.text(Json.parse(tab.download("Download"), 20))).isEqualTo(served);
            assertThat(Json.text(Json.parse(tab.copy("Copy TD"), 20))).isEqualTo(served);

            tab.follow("Links");
            tab.follow("Gateway");
            tab.seesHeading("Gateway");
            tab.seesHeading("Linked from 6 Things");
            assertThat(tab.texts(".graph ul.in a")).contains("Lamp", "Hall lamp");
            assertThat(tab.texts(".graph ul.out a")).containsExactly("Harbour House");
        }
    }

    @Test
    void aThingIsInTheReadersLanguage() {
        var german = new Browser.NewPageOptions().setLocale("de-DE");
        try (ConsoleTab tab =
                new ConsoleTab(chromium.open(server.url() + "/ui/#/thing?id=urn:demo:hall-lamp", german))) {
            tab.sees("Helligkeit");
            assertThat(tab.page().title()).isEqualTo("Flurlampe · wotdir");
        }
    }

    @Test
    void aCopiedCommandRunsAndSendsATdsTextAsText() {
        Needs.program("curl");
        String text = "it's $(echo run) `echo run` \"$HOME\" !! \\";
        try (MockServer device = new MockServer(request -> new MockServer.Reply(200, ""))) {
            ObjectNode td = aLamp("'securityDefinitions': {'open': {'scheme': 'bearer'}}");
            ObjectNode property =
                    td.withObject("/properties/on").put("type", "string").put("default", text);
            property.putArray("forms")
                    .addObject()
                    .put("href", device.url() + "/on';$(echo);'{?unused}")
                    .put("htv:methodName", "PUT; echo run")
                    .put("contentType", "text/plain;x='\n");
            try (ConsoleTab tab = open("thing?id=" + register(td))) {
                tab.page().getByText("Commands").click();
                String command = tab.copy("Copy writeproperty");

                assertThat(command).doesNotContain("\n");
                assertThat(Command.run("sh", "-c", "TOKEN=secret; " + command)).isEmpty();
                assertThat(device.requests).singleElement().satisfies(request -> {
                    assertThat(request.method() + " " + request.path()).isEqualTo("PUT /on';$(echo);'");
                    assertThat(request.header("Authorization")).isEqualTo("Bearer secret");
                    assertThat(request.body()).isEqualTo(text);
                });
            }
        }
    }

    @Test
    void aTdsTextIsNeverMarkupALiveScriptOrAFormula() {
        ObjectNode td =
                aLamp("'lat': 10, 'long': 10, 'links': [{'href': 'javascript:alert(1)'}, {'href': 'urn:demo:blinds'}]");
        td.put("title", MARKUP)
                .put("@type", MARKUP)
                .withObject("/properties/on")
                .put("unit", MARKUP);
        String id = register(td);
        String query = "query?query=" + escape("$[?@.id == '" + id + "'].title");
        try (ConsoleTab tab = open("map?find=" + id)) {
            tab.press(MARKUP);
            tab.page().locator(".leaflet-popup").getByText(MARKUP).waitFor();
            assertThat(tab.page().locator("main img").count()).isZero();
            for (String page : List.of(
                    "", "thing?id=" + id + "&tab=links", "thing?id=urn:demo:blinds&tab=links", "activity", query)) {
                tab.go(page);
                tab.settle();
                tab.sees(MARKUP);
                assertThat(tab.page().locator("main img, a[href^=javascript]").count())
                        .as(page)
                        .isZero();
            }

            assertThat(tab.download("Download CSV")).endsWith("\r\n\"'" + MARKUP + "\"\r\n");
            assertThat(rest.request().get("/ui/").header("Content-Security-Policy"))
                    .contains("default-src 'none'", "require-trusted-types-for 'script'")
                    .doesNotContain("unsafe");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"jsonPath", "xPath", "sparql", "graphql"})
    void everyExampleQueryFindsSomethingAndTheFirstLinksToThings(String language) {
        try (ConsoleTab tab = open("query?language=" + language)) {
            tab.press("Run");
            tab.page().locator(".result a[href^='#/thing?id=urn']").first().waitFor();
            List<Locator> examples = tab.page().locator("a.chip").all();
            for (Locator example : examples) {
                String query = URLDecoder.decode(example.getAttribute("href").replaceFirst(".*query=", ""), UTF_8);
                example.click();
                tab.page().waitForCondition(() -> tab.written().equals(query));
                tab.page().locator(".result tbody tr").first().waitFor();
            }

            tab.page().reload();
            tab.seesHeading("Recent");
            assertThat(tab.texts("[aria-label='Recent queries'] a"))
                    .hasSameSizeAs(examples)
                    .hasSizeGreaterThan(2);
        }
    }

    @Test
    void aQueryIsTypedRunAndDownloadedAndAMistakeIsNamed() {
        try (ConsoleTab tab = open("query")) {
            tab.write("$[?@.title == 'Gateway'].title");
            tab.page().keyboard().press("Control+Enter");
            tab.sees("1 row");
            assertThat(tab.download("Download JSON")).isEqualToIgnoringWhitespace("[\"Gateway\"]");

            tab.write("$[?");
            tab.press("Run");
            assertThat(tab.page().locator(".failure").innerText()).contains("JSONPath");
        }
    }

    @Test
    void noPartOfAGraphQlAnswerIsHidden() {
        String id = register(aLamp("'title': 'Untyped'"));
        try (ConsoleTab tab = open("query?language=graphql")) {
            tab.write("{ thing(id: \"%s\") { title types } jsonPath(query: \"$[?\") }".formatted(id));
            tab.press("Run");
            tab.sees("1 row");

            assertThat(tab.texts(".result td")).contains("Untyped", "[]");
            assertThat(tab.page().locator(".failure").innerText()).contains("JSONPath");
            tab.page().getByText("The whole answer as JSON").click();
            tab.sees("\"title\": \"Untyped\"");
        }
    }

    @Test
    void theFacetsFollowAFilterByTimeAsTimePasses() {
        register(aLamp("'title': 'Dozing', '@type': 'ex:Dozing'"));
        try (Chromium later = new Chromium();
                ConsoleTab tab = ConsoleTab.open(later, server, "?find=dozing&silent=3600")) {
            tab.sees("There is nothing to filter by");
            tab.page().clock().setFixedTime(Instant.now().plusSeconds(7200).toEpochMilli());

            tab.page().locator("facet-values").getByText("ex:Dozing").waitFor();
        }
    }

    @Test
    void aLinkNeverRunsAMutation() {
        String id = register(aLamp());
        try (ConsoleTab tab =
                open("query?language=graphql&query=" + escape("mutation { deleteThing(id: \"" + id + "\") }"))) {
            tab.seesHeading("No result yet");
            assertThat(rest.find(id)).isPresent();

            tab.press("Run");
            tab.sees("1 row");
            assertThat(rest.find(id)).isEmpty();
        }
    }

    @Test
    void theAddressesOfTheFirstReleaseStillLeadToTheirPages() {
        String cursor = new GraphQlClient(rest)
                .data("{ things(first: 11, orderBy: {field: ID}) { pageInfo { endCursor } } }")
                .at("/things/pageInfo/endCursor")
                .asText();
        try (ConsoleTab tab = open("?q=lamp&type=saref:LightSwitch&protocol=coap&sort=MODIFIED")) {
            tab.lists(List.of("urn:demo:hall-lamp"));
            tab.go("?sort=ID&after=" + cursor);
            tab.lists(List.of("urn:demo:weather-station"));
            Map.of(
                            "register",
                            "Register a Thing",
                            "edit?id=urn:demo:gateway",
                            "Edit Gateway",
                            "models",
                            "Thing Models",
                            "model?name=lamp",
                            "No such model",
                            "reach",
                            "Add a source",
                            "nowhere",
                            "The console has no such page")
                    .forEach((address, heading) -> {
                        tab.go(address);
                        tab.seesHeading(heading);
                    });
        }
    }

    @Test
    void graphiQlNeedsNothingFromElsewhere() {
        try (Page page = chromium.open(server.url() + "/q/graphql-ui/")) {
            page.locator(".graphiql-execute-button").waitFor();
            assertThat(page.title()).containsIgnoringCase("GraphQL");
        }
    }
}
