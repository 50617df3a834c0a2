package dev.wotdir.cli;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.RestClient.escape;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.aModel;
import static dev.wotdir.testing.Samples.json;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.model.ModelNames;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Wotdir;
import io.restassured.response.Response;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that read Thing Models and SDF files. */
class ModelCommandsIT {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+)}}");
    private static final String TYPED_VALUES = """
            {'RESOURCES_SELECTION': ['water'], 'RESOURCES_DEFINITION': {'water': {'type': 'integer'}},
             'THERMOSTATE_TEMPERATURE_MAXIMUM': 47.5, 'THERMOSTATE_TEMPERATURE_OBSERVABLE': true}""";
    private static final String DITTO = "https://eclipse.github.io/ditto-examples/wot/models/";

    /** These lead to a model that the corpus lacks. */
    private static final String NOT_AT_HAND =
            "(dimmable-)?colored-lamp.*|floor-lamp.*|playground-extend.*|siemens-(mydistance|smartventilator).*";

    private static Wotdir server;

    @TempDir
    Path folder;

    /** In strict mode, a Thing is registered only if its validation report has no error. */
    @BeforeAll
    static void start() {
        server = Wotdir.empty(Map.of("WOTDIR_VALIDATION", "strict"));
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static Command run(String... arguments) {
        Command command = Wotdir.command(Map.of("WOTDIR_TO", server.url()), arguments);
        command.exitCode();
        return command;
    }

    private void write(String name, JsonNode document) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        Files.writeString(folder.resolve(name), document.toPrettyString());
    }

    /** The corpus has renamed its files. Those that others refer to get their published paths back. */
    private static String publishedPath(String file, String origin) {
        String name = origin.substring(origin.lastIndexOf('/') + 1);
        if (name.startsWith("ditto_") && !name.contains("optional")) {
            return (name.contains("sensor") ? "sensors/" : "") + name.substring("ditto_".length());
        }
        return name.matches("siemens-(LED|Ventilation).*") ? name.substring("siemens-".length()) : file;
    }

    @Test
    void thePublishedModelsImportInOneCommandAndEachMakesTwoValidThings() throws IOException {
        List<String> names = new ArrayList<>();
        for (String line : Files.readAllLines(Needs.shared("corpus/SOURCES.tsv"))) {
            String[] columns = line.split("\t", -1);
            if (columns[0].matches("(tm/valid|sdf)/.*")) {
                String file = ModelNames.lastSegment(columns[0]);
                String name = Optional.of(publishedPath(file, columns[1]))
                        .filter(path -> !names.contains(path))
                        .orElse(file);
                Files.createDirectories(folder.resolve(name).getParent());
                Files.copy(Needs.shared("corpus/" + columns[0]), folder.resolve(name));
                names.add(name);
            }
        }

        Command imported = run("import", folder.toString(), "--model-url", DITTO);

        assertThat(imported.err()).endsWith("172 models stored, 0 refused\n");
        String light =
                "https://raw.githubusercontent.com/w3c/wot-testing/main/events/2021.06.Online/TD/TMs/Siemens/LwM2M-Light-Control-TM.tm.jsonld";
        accepted(server.rest()
                .sending(Needs.document(folder.resolve("lwm2m-light-control-tm-a6f69f.json")))
                .put("/models/light?url=" + light));
        names.removeIf(name -> name.matches(NOT_AT_HAND));
        assertThat(names).hasSize(165);
        for (String name : names) {
            String path = "/models/" + escape(name);
            ObjectNode request = json("""
                    {'form': {'href': 'https://a.example/{part}{kind}/{name}'}, 'td': {'securityDefinitions': {'n': {'scheme': 'nosec'}}, 'security': 'n'}}""");
            ObjectNode values = request.putObject("placeholders");
            PLACEHOLDER
                    .matcher(Files.readString(folder.resolve(name)))
                    .results()
                    .forEach(found -> values.put(found.group(1), "value"));
            values.setAll(json(TYPED_VALUES));
            for (int copy = 0; copy < 2; copy++) {
                Response made = server.rest().sending(request).post(path + "/things");
                assertThat(made.statusCode()).as(name + ": " + made.asString()).isEqualTo(201);
            }
        }
    }

    @Test
    void aFolderIsStoredInTheOrderOfItsReferencesAndNoModelOfACycleIs() throws IOException {
        write(
                "own/a.sdf.json",
                json("{'namespace': {'z': 'urn:z'}, 'sdfObject': {'a': {'sdfRef': 'z:#/sdfObject/z'}}}"));
        write(
                "own/z.sdf.json",
                json(
                        "{'namespace': {'z': 'urn:z'}, 'defaultNamespace': 'z', 'sdfObject': {'z': {'sdfEvent': {'e': {}}}}}"));
        write("own/x.json", aModel("'links': [{'rel': 'tm:extends', 'href': 'y.json'}]"));
        write("own/y.json", aModel("'links': [{'rel': 'tm:extends', 'href': 'x.json'}]"));
        write(
                "own/My Lamp.json",
                aModel(
                        "'events': {'e': {}}, 'links': [{'rel': 'tm:submodel', 'href': 'https://m.example/own/base.json'}]"));
        write("own/base.json", aModel("'tm:extends': 'a'"));
        write("own/.tmc/index.json", json("{}"));
        write("lamp.td.json", aLamp());

        Command first = run("import", folder.toString());
        write("own/My Lamp.json", aModel("'title': 'No event'"));
        Command second = run("import", folder.toString(), "--compatible");

        assertThat(first.exitCode()).isEqualTo(1);
        assertThat(first.err())
                .contains(
                        "x.json: The references form a cycle",
                        "--model-url https://m.example/\n",
                        "base.json: warning: tm:extends is ignored")
                .endsWith("4 models stored, 1 registered, 2 refused\n");
        assertThat(second.err()).contains("events.e is removed").endsWith("3 models stored, 1 registered, 3 refused\n");
        assertThat(body(server.rest().request().get("/models?q=own")).findValuesAsText("name"))
                .filteredOn(name -> name.startsWith("own/"))
                .containsExactly("own/My Lamp.json", "own/a.sdf.json", "own/base.json", "own/z.sdf.json");
        assertThat(server.rest()
                        .request()
                        .get("/models/own%2Fa.sdf.json/versions")
                        .asString())
                .startsWith("[{\"number\":1,\"version\":null,\"time\":\"2");
    }

    @Test
    void validateFindsALinkedModelAmongItsFiles() throws IOException {
        write("models/base.json", aModel("'events': {'hot': {}}"));
        write("models/lamp.json", aModel("'links': [{'rel': 'tm:extends', 'href': 'base.json'}]"));
        write("other/lamp.json", aModel("'title': 'Other'"));
        write("tds/a.json", aLamp("'links': [{'rel': 'type', 'href': '../models/lamp.json'}]"));
        write("tds/b.json", aLamp("'links': [{'rel': 'type', 'href': 'https://d.example/models/models%2Flamp.json'}]"));
        write("tds/c.json", aLamp("'links': [{'rel': 'type', 'href': 'https://d.example/gone.json'}]"));

        Command validated = run("validate", folder.toString());

        assertThat(filesAndChecks(validated).filter(line -> line.contains("[model-")))
                .containsExactly(
                        "a.json [model-affordance-missing]",
                        "b.json [model-affordance-missing]",
                        "c.json [model-unavailable]");
    }

    @Test
    void validateFollowsTheReferencesOfModelsAndSdfFiles() throws IOException {
        write("a.json", aModel("'links': [{'rel': 'tm:extends', 'href': 'b.json'}]"));
        write("b.json", aModel("'links': [{'rel': 'tm:extends', 'href': 'a.json'}]"));
        write("base.json", aModel("'title': 'Base'"));
        write("v2/fan.json", aModel("'links': [{'rel': 'tm:extends', 'href': '../v1/fan.json'}]"));
        write("v2/lamp.json", aModel("'links': [{'rel': 'tm:extends', 'href': 'https://m.example/base.json'}]"));
        write("x.sdf.json", anSdfFile("x", "'d': {'sdfRef': 'n:#/sdfData/y'}"));
        write("y.sdf.json", anSdfFile("y", "'d2': {'sdfRef': 'n:#/sdfData/gone'}"));
        write("z.sdf.json", anSdfFile("z", "'d3': {'type': 7}"));

        Command validated = run("validate", folder.toString());

        assertThat(filesAndChecks(validated))
                .containsExactly(
                        "a.json [broken-reference]",
                        "b.json [broken-reference]",
                        "fan.json [model-unavailable]",
                        "y.sdf.json [model-unavailable]",
                        "z.sdf.json [sdf]");
        assertThat(validated.out()).contains("'../v1/fan.json' was not found");
        assertThat(validated.err()).endsWith("8 checked, 3 with errors\n");
    }

    /** Each finding as its file's name and its check, such as {@code a.json [schema]}. */
    private static Stream<String> filesAndChecks(Command validated) {
        return validated.out().lines().map(line -> line.replaceAll("^.*?([^/\\\\]*json): .*\\[", "$1 ["));
    }

    /** It defines data of this name too, in the namespace that all of them share. */
    private static ObjectNode anSdfFile(String name, String otherData) {
        return json("{'namespace': {'n': 'urn:shared'}, 'defaultNamespace': 'n', 'sdfData': {'%s': {}, %s}}"
                .formatted(name, otherData));
    }

    @Test
    void sdfFilesAreOrderedByAllTheirReferencesAndACycleIsNamed() throws IOException {
        accepted(server.rest().sending(anSdfFile("stored", "'s': {}")).put("/models/stored"));
        write("a.sdf", anSdfFile("a", "'a1': {'sdfRef': 'n:#/sdfData/stored'}, 'a2': {'sdfRef': 'n:#/sdfData/z'}"));
        write("b.sdf", anSdfFile("b", "'b1': {'sdfRef': 'n:#/sdfData/c1'}"));
        write("c.sdf", anSdfFile("c", "'c1': {'sdfRef': 'n:#/sdfData/b1'}"));
        write("d.sdf", anSdfFile("d", "'d1': {'sdfRef': 'n:#/sdfData/e'}"));
        write("e.sdf", anSdfFile("e", "'e1': {'sdfRef': 'n:#/sdfData/d'}"));
        write("y.sdf", anSdfFile("y", "'y1': {}"));
        write("z.sdf", anSdfFile("z", "'z1': {'sdfRef': 'n:#/sdfData/y'}"));

        Command imported = run("import", folder.toString());

        assertThat(imported.err())
                .contains("b.sdf: The references form a cycle", "It and e.sdf refer to each other")
                .endsWith("3 models stored, 4 refused\n");
    }

    @Test
    void referencesWithAnySchemeLeadToTheFolderThatStandsForThem() throws IOException {
        write("thingweb/base.json", aModel("'events': {'e': {}}"));
        write("thingweb/lamp.json", aModel("'links': [{'rel': 'tm:extends', 'href': 'file://./thingweb/base.json'}]"));

        assertThat(run("import", folder.toString()).err()).contains("--model-url file://./\n");
        assertThat(run("import", folder.toString(), "--model-url", "file://./").exitCode())
                .isZero();
        assertThat(body(server.rest().request().get("/models/thingweb%2Flamp.json?resolve=true"))
                        .path("events")
                        .has("e"))
                .isTrue();
    }

    @Test
    void theAssertionsOfFilesAreMergedWithManualOnes() throws IOException {
        write("tds/a.json", aLamp("'base': 1"));
        Files.writeString(folder.resolve("tds/b.json"), "\uFEFF" + Json.text(aLamp()));
        Path manual = Files.writeString(
                folder.resolve("manual.csv"), "ID,Status,Comment\r\ntd-client-data-schema,pass,Tried\r\n", UTF_16);

        Command csv = run("assertions", folder.resolve("tds").toString(), "--manual", manual.toString());
        Command json = run("assertions", "--json", folder.resolve("tds").toString(), "missing.json");

        assertThat(csv.exitCode()).isZero();
        assertThat(csv.out().lines())
                .startsWith("ID,Status,Comment")
                .contains("td-client-data-schema,pass,Tried")
                .anyMatch(
                        line -> line.matches("td-json-open_no-byte-order,fail,.*b.json: it follows a byte order mark"));
        assertThat(json.exitCode()).isEqualTo(1);
        assertThat(json.err()).contains("missing.json: There is no such file.");
        assertThat(Json.parse(json.out(), 10)).hasSize((int) csv.out().lines().count() - 1);
    }
}
