package dev.wotdir.console;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Chromium;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Importing, and then every page with the corpus. It leaves pictures in {@code target/screenshots}. */
class CorpusIT extends InBrowser {
    private static final List<String> FOLDERS = List.of("td/valid", "webthings", "td/invalid", "tm/valid", "sdf");

    private static final String PAGES = """
            things      |
            filtered    | ?find=pump&protocol=https
            map         | map
            thing       | thing?id=urn:demo:thermostat
            schemas     | thing?id=URN:nhkrd:antwapp
            links       | thing?id=urn:demo:gateway&tab=links
            findings    | thing?id=urn:demo:hall-lamp&tab=text
            history     | thing?id=urn:com:blue:pump:data&tab=history
            register    | register
            edit        | edit?id=urn:demo:hall-lamp
            import      | import
            activity    | activity
            query       | query?language=xPath&query=*/id
            models      | models
            new-model   | new-model
            make        | model?name=sdfobject-colour.sdf.json
            model-text  | model?name=sdfobject-colour.sdf.json&tab=text
            versions    | model?name=sdfobject-colour.sdf.json&tab=versions
            its-things  | model?name=sdfobject-colour.sdf.json&tab=things
            namespaces  | namespaces
            sources     | sources
            webhooks    | webhooks
            """;

    private static String outcome;

    private static Stream<Path> folders() {
        return FOLDERS.stream().map(folder -> Needs.shared("corpus/" + folder));
    }

    @BeforeAll
    static void dropTheCorpus() {
        Path[] folders = folders().toArray(Path[]::new);
        start(Map.of(), "--demo");
        try (ConsoleTab tab = open("")) {
            tab.settle();
            tab.drop(folders);
            tab.page().getByRole(AriaRole.BUTTON).getByText("Import").click();
            tab.role(AriaRole.PROGRESSBAR, "Progress").waitFor();
            tab.role(AriaRole.HEADING, "The import is done").waitFor(new Locator.WaitForOptions().setTimeout(180_000));
            outcome = tab.page().locator("main [role=status]").innerText();
            Chromium.shoot(tab.page(), "imported");
        }
    }

    /** Anonymous TDs get another id each time. */
    private static List<String> stored(RestClient rest) {
        Stream<String> tds =
                rest.list("").stream().map(td -> Samples.asSent(td).replaceAll("urn:uuid:[-0-9a-f]{36}", ""));
        Stream<String> models = RestClient.body(rest.request().get("/models"))
                .valueStream()
                .map(model ->
                        model + rest.request().get(model.path("href").asText()).asString());
        return Stream.concat(tds, models).sorted().toList();
    }

    @Test
    void droppedFoldersGiveWhatTheCommandGives() {
        try (Wotdir other = Wotdir.empty(Map.of(), "--demo");
                Command command = Wotdir.command(
                        Map.of(),
                        Stream.concat(
                                        Stream.of("import", "--to", other.url()),
                                        folders().map(Path::toString))
                                .toArray(String[]::new))) {
            assertThat(command.exitCode()).isOne();
            int[] counts = Pattern.compile("\\d+")
                    .matcher(outcome)
                    .results()
                    .mapToInt(found -> Integer.parseInt(found.group()))
                    .toArray();

            assertThat(command.err())
                    .endsWith("%d models stored, %d registered, %d refused%n"
                            .formatted(counts[2], counts[0] + counts[1], counts[3]));
            assertThat(stored(server.rest())).hasSizeGreaterThan(400).isEqualTo(stored(other.rest()));
        }
    }

    @Test
    void filesAreReadHoweverTheyWereSavedAndOneBadDocumentStopsNoOther(@TempDir Path folder) throws IOException {
        Function<String, String> td =
                name -> Json.text(aLamp().put("id", "urn:saved:" + name).put("title", "Küche"));
        Files.writeString(
                folder.resolve("array.json"), "\uFEFF[" + td.apply("a") + ",\r\n7, {}, " + td.apply("b") + "]");
        Files.writeString(folder.resolve("lines.jsonl"), td.apply("c") + "\n{\"cut\n\n" + td.apply("d"), UTF_16);
        Files.writeString(folder.resolve("wide.json"), td.apply("e"), Charset.forName("UTF-32LE"));
        Files.writeString(folder.resolve("windows.json"), td.apply("f"), Charset.forName("windows-1252"));
        Files.writeString(folder.resolve("empty.json"), "");
        Files.writeString(folder.resolve("notes.txt"), "Not for importing");
        Files.writeString(Files.createDirectory(folder.resolve(".tmc")).resolve("index.json"), "{}");
        try (ConsoleTab tab = open("import")) {
            tab.field("Choose a folder").setInputFiles(folder);
            tab.press("Import 5 files");
            tab.sees("5 new Things, 0 replacements, 0 models, 5 refused");
            assertThat(tab.texts("tbody td:first-child"))
                    .containsExactlyInAnyOrder(
                            "array.json:2", "array.json:2", "empty.json", "lines.jsonl:2", "windows.json");

            tab.field("Choose files").setInputFiles(folder.resolve("windows.json"));
            tab.field("Encoding").selectOption("windows-1252");
            tab.press("Import 1 file");
            tab.sees("1 new Thing,");
            assertThat(server.rest().list("find=urn:saved:"))
                    .hasSize(6)
                    .allMatch(saved -> saved.path("title").asText().equals("Küche"));
        } finally {
            server.rest().ids("find=urn:saved:").forEach(server.rest()::delete);
        }
    }

    @Test
    void anSdfFileIsStoredAfterTheOneThatItRefersTo(@TempDir Path folder) throws IOException {
        String namespace = "'namespace': {'x': 'https://x.example/'}, 'defaultNamespace': 'x', ";
        String user = "{%s'sdfObject': {'a': {'sdfProperty': {'level': {'sdfRef': 'x:#/sdfData/level'}}}}}";
        Files.writeString(folder.resolve("a.sdf.json"), Json.text(json(user.formatted(namespace))));
        try (ConsoleTab tab = open("import")) {
            for (int maximum : List.of(100, 80)) {
                String used =
                        "{%s'sdfData': {'level': {'type': 'number', 'maximum': %d}}}".formatted(namespace, maximum);
                Files.writeString(folder.resolve("z.sdf.json"), Json.text(json(used)));
                tab.field("Choose a folder").setInputFiles(folder);
                tab.press("Import 2 files");
                tab.sees("2 models, 0 refused");

                assertThat(server.rest().request().get("/models/a.sdf.json").asString())
                        .contains("\"maximum\":" + maximum);
            }
        } finally {
            List.of("a", "z").forEach(name -> server.rest().request().delete("/models/" + name + ".sdf.json"));
        }
    }

    @Test
    void everyPageWorksInLightDarkAndOnAPhoneWithoutASeriousBarrier() {
        List<String> faults = new ArrayList<>();
        try (ConsoleTab tab = open("nowhere")) {
            Page page = tab.page();
            PAGES.lines().map(line -> line.split("\\|", 2)).forEach(row -> {
                String name = row[0].strip();
                page.setViewportSize(1280, 800);
                tab.go(row[1].strip());
                tab.settle();
                for (ColorScheme scheme : List.of(ColorScheme.DARK, ColorScheme.LIGHT)) {
                    page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(scheme));
                    Chromium.shoot(page, name + (scheme == ColorScheme.DARK ? "-dark" : ""));
                    tab.barriers().forEach(barrier -> faults.add(name + ", " + scheme + ": " + barrier));
                }
                page.setViewportSize(380, 760);
                Chromium.shoot(page, name + "-phone");
                if ((int) page.evaluate("document.documentElement.scrollWidth") > 380) {
                    faults.add(name + " is wider than a phone");
                }
                tab.texts(".failure").forEach(failure -> faults.add(name + ": " + failure));
            });
            assertThat(faults).isEmpty();

            page.evaluate("document.body.append(document.createElement('input'))");
            assertThat(tab.barriers()).as("axe finds a field without a label").isNotEmpty();
        }
    }
}
