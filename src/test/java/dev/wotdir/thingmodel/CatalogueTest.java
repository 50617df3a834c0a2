package dev.wotdir.thingmodel;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.RestClient.escape;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.aModel;
import static dev.wotdir.testing.Samples.json;
import static dev.wotdir.testing.Samples.newId;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Concurrently;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class CatalogueTest {
    private static final String OPEN = "'securityDefinitions': {'open': {'scheme': 'nosec'}}, 'security': 'open'";
    private static final String BINDING = "{'form': {'href': 'coap://a.example/{kind}/{name}'}, 'td': {" + OPEN + "}}";
    private static final String SDF = "application/sdf+json";

    private final RestClient rest = new RestClient();
    private final GraphQlClient graphQl = new GraphQlClient(rest);

    /** A word and a folder of this test's own. */
    private final String folder = "f" + UUID.randomUUID().toString().replace("-", "");

    private String path(String name) {
        return "/models/" + escape(folder + "/" + name);
    }

    private Response put(String name, String query, String members) {
        return rest.sending(aModel(members)).put(path(name) + query);
    }

    private void store(String name, String members) {
        accepted(put(name, "", members));
    }

    private Response putSdf(String name, String query, String members) {
        return rest.sending(json("{" + members + "}")).contentType(SDF).put(path(name) + query);
    }

    private JsonNode get(String path) {
        return body(accepted(rest.request().get(path)));
    }

    private List<String> names(String query) {
        return get("/models?q=" + folder + query).findValuesAsText("name").stream()
                .map(name -> name.substring(folder.length() + 1))
                .toList();
    }

    private String make(String name, String query) {
        return body(accepted(rest.sending(json(BINDING)).post(path(name) + "/things" + query)))
                .path("id")
                .asText();
    }

    @Test
    void modelsAreFoundByTheirWordsManufacturerPartNumberAndProtocol() {
        store(
                "a",
                "'title': 'Küchen-Lampe', 'schema:manufacturer': {'schema:name': 'ACME Inc'}, 'schema:mpn': 'L-1', 'base': 'modbus+tcp://{{H}}'");
        store(
                "b",
                "'manufacturer': 'ACME', 'properties': {'speed': {'description': 'Lampe', 'forms': [{'href': 'coap://b'}]}}");

        assertThat(names("+LAMPE")).containsExactly("a", "b");
        assertThat(names("+speed+lampe")).containsExactly("b");
        assertThat(names("&manufacturer=acme+inc")).containsExactly("a");
        assertThat(names("&manufacturer=Acme")).containsExactly("b");
        assertThat(names("&mpn=l-1&protocol=modbus+tcp")).containsExactly("a");
        assertThat(names("&mpn=l-1&protocol=coap")).isEmpty();
        assertThat(graphQl.data("{ models(filter: {q: \"" + folder + "\", protocol: \"coap\"}) { name } }")
                        .findValuesAsText("name"))
                .containsExactly(folder + "/b");
        assertProblem(rest.request().get("/models?mpn=%00"), 400);

        store("b", "'title': 'Fan'");
        assertThat(names("+lampe")).containsExactly("a");
        accepted(rest.request().delete(path("b")));
        assertThat(names("")).containsExactly("a");
    }

    /** A page that 300 models do not fill is read in another way. */
    @Test
    void aSearchWithManyMatchesIsPagedAlike() {
        accepted(putSdf(
                "a",
                "",
                IntStream.range(10, 90)
                        .mapToObj(i -> "'o" + i + "': {'label': 'many'}")
                        .collect(Collectors.joining(", ", "'sdfObject': {", "}"))));
        Stream.of("b", "c", "d")
                .forEach(name -> accepted(putSdf(
                        name,
                        "",
                        rest.request().accept(SDF).get(path("a")).asString().replaceAll("^.|.$", ""))));

        assertThat(names("+many")).hasSize(320).isSorted();
        assertThat(names("+many&limit=3&after=" + escape(folder + "/a/o88")))
                .containsExactly("a/o89", "b/o10", "b/o11");
        assertThat(names("+many+o42&limit=2&after=" + escape(folder + "/b"))).containsExactly("b/o42", "c/o42");
    }

    @Test
    void nextLinksLeadThroughEveryModelOnce() {
        Stream.of("e", "a b", "ä", "d/x", "c&d=").forEach(name -> store(name, "'title': 'x'"));
        List<List<String>> pages = new ArrayList<>();

        for (Optional<String> link = Optional.of("/models?limit=2&q=" + folder); link.isPresent(); ) {
            Response page = accepted(rest.request().get(link.get()));
            pages.add(body(page).findValuesAsText("href"));
            link = RestClient.next(page);
        }

        assertThat(pages)
                .containsExactly(
                        List.of(path("a b"), path("c&d=")), List.of(path("d/x"), path("e")), List.of(path("ä")));
        assertThat(get("/models?limit=1&after=" + escape(folder + "/d")).findValuesAsText("href"))
                .containsExactly(path("d/x"));
    }

    @ParameterizedTest
    @CsvSource({
        "lamp@1.0,lamp@1.0",
        "lamp@1.0,lamp%401.0",
        "lämpchen,lämpchen",
        "lämpchen,l%c3%a4mpchen",
        "a~b+c,a~b%2Bc"
    })
    void aTypeLinkFindsItsModelHoweverItIsEscaped(String name, String written) {
        store(name, "'events': {'hot': {}}");
        String slash = written.contains("%c3") ? "%2f" : "%2F";
        ObjectNode td = aLamp("'links': [{'rel': 'type', 'href': '/models/" + folder + slash + written + "'}]");
        String byHand = rest.register(td);
        String made = make(name, "");

        assertThat(get(path(name) + "/things")).map(Samples::id).containsExactlyInAnyOrder(byHand, made);
        assertThat(body(rest.sending(td).post("/validate"))
                        .at("/errors/0/field")
                        .asText())
                .isEqualTo("events.hot");
        assertThat(rest.sending(rest.get(made)).post("/validate").asString()).doesNotContain("model-");
    }

    @Test
    void aChangeKeepsTheEarlierTextAndSaysWhatItBreaks() {
        String first =
                "'version': {'model': '1.0'}, 'properties': {'on': {'type': 'boolean'}, 'dim': {'type': 'integer'}}";
        String breaking = "'properties': {'on': {'type': 'string'}}";
        store("lamp", first);
        store("lamp", first);
        accepted(put("lamp", "?compatible=true", first + ", 'title': 'Lamp'"));

        Response refused = put("lamp", "?compatible=true", breaking);
        assertThat(assertProblem(refused, 409)).contains("version 2");
        assertThat(body(refused).path("breaking").findValuesAsText("field"))
                .containsExactly("properties.on.type", "properties.dim");
        store("lamp", breaking);

        JsonNode versions = get(path("lamp") + "/versions");
        assertThat(versions)
                .map(version ->
                        version.path("number") + " " + version.path("version").asText() + " "
                                + version.path("breaking").size())
                .containsExactly("1 1.0 0", "2 1.0 0", "3 null 2");
        assertThat(versions.at("/2/breaking")).isEqualTo(body(refused).path("breaking"));
        assertThat(versions.findValuesAsText("time")).isSorted();
        assertThat(get(path("lamp") + "/versions?after=2")).hasSize(1);
        assertThat(get(path("lamp") + "?version=1")).isEqualTo(aModel(first));
        assertThat(assertProblem(rest.request().get(path("lamp") + "?version=4"), 404))
                .contains("newest is 3");
        assertThat(graphQl.data("{ model(name: \"" + folder
                                + "/lamp\") { tm(version: 2) sdf versions { breaking { field } } } }")
                        .toString())
                .contains("\"Lamp\"", "\"sdf\":null", "properties.dim");
        assertThat(graphQl.code("mutation { putModel(name: \"%s/lamp\", compatible: true, tm: \"\"\"%s\"\"\") }"
                        .formatted(folder, aModel(first))))
                .isEqualTo("CONFLICT");

        accepted(rest.request().delete(path("lamp")));
        store("lamp", breaking);
        assertThat(get(path("lamp") + "/versions")).hasSize(1);
    }

    @Test
    void anEarlierVersionThatRefersToItsOwnNameMeansItself() {
        String members = "'properties': {'a': {'type': '%s'}, 'b': {'tm:ref': './lamp#/properties/a'}}";
        store("lamp", members.formatted("string"));
        store("lamp", members.formatted("number"));

        assertThat(get(path("lamp") + "?version=1&resolve=true")
                        .at("/properties/b/type")
                        .asText())
                .isEqualTo("string");
    }

    @Test
    void concurrentChangesAreEachComparedWithTheVersionBefore() {
        Concurrently.run(8, n -> store("lamp", "'events': {'e" + n + "': {}}"));

        JsonNode versions = get(path("lamp") + "/versions");

        assertThat(versions).hasSize(8);
        for (int number = 1; number < 8; number++) {
            String event = get(path("lamp") + "?version=" + number)
                    .path("events")
                    .fieldNames()
                    .next();
            assertThat(versions.get(number).findValuesAsText("field")).containsExactly("events." + event);
        }
    }

    @Test
    void theThingsThatDoNotFitTheNewestVersionAreOutdated() {
        store("base", "'properties': {'on': {'type': 'boolean'}}");
        store("lamp", "'links': [{'rel': 'tm:extends', 'href': 'base'}]");
        store("lamp", "'links': [{'rel': 'tm:extends', 'href': 'base'}], 'actions': {'blink': {}}");
        String old = make("lamp", "?version=1");
        String current = make("lamp", "");
        String outdated = path("lamp") + "/things?outdated=true";
        Response before = rest.request().get(outdated);

        assertThat(body(before)).map(Samples::id).containsExactly(old);
        assertThat(graphQl.data("{ model(name: \"" + folder + "/lamp\") { things(outdated: true) { nodes { id } } } }")
                        .findValuesAsText("id"))
                .containsExactly(old);

        store("base", "'properties': {'on': {'type': 'integer'}}");
        assertThat(body(rest.request()
                        .header("If-None-Match", before.header("ETag"))
                        .get(outdated)))
                .map(Samples::id)
                .containsExactlyInAnyOrder(old, current);
    }

    @Test
    void aModelThatClosesACycleIsNotStored() {
        store("a", "'links': [{'rel': 'tm:extends', 'href': 'b'}]");

        Response refused = put("b", "", "'links': [{'rel': 'tm:extends', 'href': 'a'}]");

        assertThat(assertProblem(refused, 400))
                .contains("The model '" + folder + "/b'", "/b' → '" + folder + "/a' → '");
        assertThat(body(refused).at("/validationErrors/0/field").asText()).isEqualTo("links");
        assertThat(names("")).containsExactly("a");
    }

    @Test
    void anSdfFileIsStoredWithItsPartsAndGivenBack() {
        String library = "'namespace': {'n': 'urn:" + folder + "'}, ";
        String file = library
                + "'sdfObject': {'fan': {'sdfProperty': {'rpm': {'sdfRef': 'n:#/sdfData/rpm'}}}, 'led': {'sdfAction': {'on': {}}}}";
        assertThat(assertProblem(putSdf("unit", "", file), 400))
                .contains(folder + "/unit", "No SDF file", "sdfObject.fan.sdfProperty.rpm.sdfRef");
        accepted(putSdf("data", "", library + "'defaultNamespace': 'n', 'sdfData': {'rpm': {'type': 'integer'}}"));

        assertThat(putSdf("unit", "?url=https://models.example/" + folder, file).statusCode())
                .isEqualTo(201);

        Response source = rest.request().accept(SDF).get(path("unit"));
        assertThat(source.contentType()).startsWith(SDF);
        assertThat(body(source)).isEqualTo(json("{" + file + "}"));
        assertThat(names("")).containsExactly("data", "unit", "unit/fan", "unit/led");
        assertProblem(rest.request().accept(SDF).get(path("unit/fan")), 406);
        assertThat(rest.get(make("unit", "") + "/fan")
                        .at("/properties/rpm/type")
                        .asText())
                .isEqualTo("integer");

        String changed = file.replace("'on'", "'off'");
        assertThat(body(putSdf("unit", "?compatible=true", changed)).findValuesAsText("field"))
                .containsExactly("tm:submodel.led.actions.on");
        accepted(rest.sending(json("{" + changed + "}"))
                .header("If-Match", source.header("ETag"))
                .put(path("unit")));
        assertThat(body(rest.request().accept(SDF).get(path("unit") + "?version=1")))
                .isEqualTo(body(source));
        assertThat(Stream.of("unit", "unit/fan", "unit/led")
                        .map(name -> get(path(name) + "/versions").size()))
                .containsExactly(2, 1, 2);

        assertThat(rest.get(make("unit", "?version=1") + "/led").path("actions").has("on"))
                .isTrue();
        assertThat(rest.get(make("unit", "") + "/led").path("actions").has("off"))
                .isTrue();
        store("child", "'links': [{'rel': 'tm:extends', 'href': 'unit'}]");
        assertThat(rest.find(make("child", "") + "/fan")).isPresent();

        store("unit/fan", "'title': 'Now written by hand'");
        accepted(rest.request().delete(path("unit")));
        assertThat(names("")).containsExactly("child", "data", "unit/fan");
    }

    @Test
    void anSdfFileIsStoredWholeOrNotAtAll() {
        store("unit/b", "'title': 'Mine'");
        accepted(put("other", "?url=urn:" + folder, "'title': 'x'"));

        assertThat(assertProblem(putSdf("unit", "", "'sdfObject': {'a': {}, 'b': {}}"), 409))
                .contains("unit/b");
        assertProblem(putSdf("unit", "?url=urn:" + folder, "'sdfObject': {'a': {}, 'c': {}}"), 409);
        assertProblem(putSdf("unit", "", "'@context': 'x', 'sdfObject': {}"), 400);
        assertThat(names("")).containsExactly("other", "unit/b");

        Concurrently.run(
                6,
                n -> accepted(putSdf(
                        "unit", "", "'sdfObject': {'a': {'label': 'A%1$d'}, 'c': {'label': 'C%1$d'}}".formatted(n))));
        assertThat(get(path("unit/a")).path("title").asText().replace('A', 'C'))
                .isEqualTo(get(path("unit/c")).path("title").asText());
        assertThat(get(path("unit/c") + "/versions")).hasSize(6);
    }

    @Test
    void assertionsAreReportedAsCsvOrJsonForSeveralDocuments() {
        ArrayNode documents = Json.array().add(aLamp()).add(aLamp("'base': 1")).add(aModel("'title': 'x'"));

        Response csv = accepted(rest.sending(documents).post("/assertions"));

        assertThat(csv.contentType()).startsWith("text/csv");
        assertThat(csv.asString().lines())
                .startsWith("ID,Status,Comment")
                .contains(
                        "td-vocab-base--Thing,fail,In document 2: 'base' must be a string",
                        "tm-identification,pass,",
                        "td-json-open,pass,");
        assertThat(body(rest.request()
                        .accept("application/json")
                        .contentType("application/json")
                        .body(Json.text(aLamp()).getBytes(UTF_16))
                        .post("/assertions")))
                .anyMatch(row -> row.path("ID").asText().equals("td-json-open_utf-8")
                        && row.path("Status").asText().equals("fail"));
        assertThat(graphQl.data(
                                "query($all: JSON!) { assertions(documents: $all) { id status } }",
                                Json.object().set("all", documents))
                        .path("assertions"))
                .contains(json("{'id': 'td-vocab-base--Thing', 'status': 'fail'}"));
        assertThat(assertProblem(rest.sending(documents.add(7)).post("/assertions"), 400))
                .contains("Document 4");
        assertProblem(rest.sending(Json.array()).post("/assertions"), 400);
        assertThat(assertProblem(rest.sending(json("{'sdfObject': {}}")).post("/assertions"), 400))
                .contains("SDF file");
    }

    @Test
    void aModelsOwnIdIsTakenOnlyWhileItIsAbsoluteAndFree() {
        String id = newId();
        store("meter", "'id': '" + id + "'");
        store("listed", "'id': 'acme/lamp/v1.tm.json'");
        store("pair", "'links': [{'rel': 'tm:submodel', 'href': 'meter', 'instanceName': 'left'}]");

        assertThat(make("meter", "")).isEqualTo(id);
        assertThat(List.of(make("meter", ""), make("listed", "")))
                .allMatch(other -> other.startsWith("urn:uuid:") && !other.equals(id));
        assertThat(rest.find(make("pair", "") + "/left")).isPresent();
        store("whole", "'id': '" + id + ":whole', 'links': [{'rel': 'tm:submodel', 'href': 'listed'}]");
        rest.delete(make("whole", ""));
        assertThat(make("whole", "")).as("while the id of its part is taken").doesNotContain(id);
        assertProblem(
                rest.sending(json("{'td': {'id': '" + id + "', " + OPEN + "}}")).post(path("meter") + "/things"), 409);
    }

    @Test
    void anErrorNamesThePartAndAWarningTheIgnoredTerm() {
        store("bulb", "'properties': {'on': {}}, 'tm:extends': 'core'");
        store("fixture", "'links': [{'rel': 'tm:submodel', 'href': 'bulb', 'instanceName': 'spot'}], " + OPEN);

        Response refused = rest.sending(json("{}")).post(path("fixture") + "/things");
        Response made = rest.sending(json(BINDING)).post(path("fixture") + "/things");

        assertThat(assertProblem(refused, 400)).contains("The part 'spot'", "Give the request a form");
        assertThat(assertProblem(rest.sending(json("{'form': {'href': 'a:b'}}")).post(path("bulb") + "/things"), 400))
                .contains("security")
                .doesNotContain("Give the request a form");
        assertThat(body(refused).findValuesAsText("field")).containsExactly("tm:submodel.spot.properties.on");
        assertThat(body(made).path("warnings"))
                .containsExactly(
                        json(
                                "{'field': 'tm:submodel.spot.tm:extends', 'description': 'is ignored: it belongs in links, as the rel of a link'}"));
    }
}
