package dev.wotdir.cli;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImportExportIT {
    @TempDir
    Path folder;

    private static Command finished(String... arguments) {
        Command command = Wotdir.command(Map.of(), arguments);
        command.exitCode();
        return command;
    }

    private static List<String> things(Wotdir server) {
        return server.rest().list("").stream().map(Samples::asSent).toList();
    }

    private static String summaryOfTheCorpus(Wotdir withDemo) {
        int created = withDemo.rest().ids("").size() - 12;
        return "%d Things created, %d replaced\n356 registered, 0 refused\n".formatted(created, 356 - created);
    }

    @Test
    void filesAreImportedHoweverTheyWereSavedAndEachRefusalIsNamed() throws IOException {
        Files.writeString(folder.resolve("wide.json"), aLamp("'title': 'Küche'").toPrettyString(), UTF_16);
        Files.writeString(
                folder.resolve("array.json"),
                Json.text(Json.array().add(aLamp().<JsonNode>without("id")).add(aLamp("'title': 7"))));
        Files.writeString(folder.resolve("lines.jsonl"), "{broken\n" + Json.text(aLamp("'exact': 1.10")) + "\n");
        Files.writeString(folder.resolve("latin.json"), Json.text(aLamp("'title': 'Küche'")), ISO_8859_1);
        Files.writeString(
                folder.resolve("mozilla.json"),
                Json.text(json("{'id': 'urn:old', 'name': 'Old', 'properties': {'on': {'href': '/on'}}}")));
        try (Wotdir server = Wotdir.empty(Map.of())) {
            Command run = finished("import", "" + folder, "--to", server.url());

            assertThat(run.exitCode()).isEqualTo(1);
            assertThat(run.err())
                    .contains("title must be a string", "lines.jsonl: The document is not well-formed", "--charset")
                    .endsWith("4 registered, 3 refused\n");
            assertThat(server.rest().find(run.out().strip().replaceFirst(".*array.json: ", "")))
                    .isPresent();
            assertThat(String.join("", things(server))).contains("Küche", "\"exact\":1.10", "\"title\":\"Old\"");
        }
    }

    @Test
    void exportAndImportGiveTheSameThingsAsDoesImportingTheDirectory() throws IOException {
        try (Wotdir first = Wotdir.empty(Map.of(), "--demo");
                Wotdir second = Wotdir.empty(Map.of())) {
            try (Command load = Wotdir.command(Map.of(), "import", "-", "--to", second.url())) {
                load.process()
                        .getOutputStream()
                        .write(finished("export", "--from", first.url()).out().getBytes(UTF_8));
                load.process().getOutputStream().close();
                assertThat(load.exitCode()).isZero();
            }
            assertThat(things(second)).hasSize(12).isEqualTo(things(first));

            assertThat(finished("import", "" + Needs.shared("corpus/td/valid"), "--to", first.url())
                            .err())
                    .endsWith(summaryOfTheCorpus(first));
            assertThat(finished("import", first.url(), "--to", second.url()).exitCode())
                    .isZero();
            assertThat(things(second)).isEqualTo(things(first));
        }
    }

    @Test
    void aListingWhoseLinksCircleIsReadOnceAndOneWithoutAnEndIsRefused() {
        String first = "[" + aLamp("'title': 'First'") + "]";
        String second = "[" + aLamp("'title': 'Second'") + "]";
        try (MockServer circle = new MockServer(request -> request.path().endsWith("offset=1")
                        ? new MockServer.Reply(200, second, "Link", "</things?offset=0>; rel=\"next\"")
                        : new MockServer.Reply(200, first, "Link", "</things?offset=1>; rel=\"next\""));
                MockServer endless = new MockServer(request ->
                        new MockServer.Reply(200, first, "Link", "</things?" + UUID.randomUUID() + ">; rel=next"))) {
            Command export = finished("export", "--from", circle.url());
            Command refused = finished("export", "--from", endless.url());

            assertThat(export.exitCode()).isZero();
            assertThat(export.out().lines().map(line -> json(line).path("title").asText()))
                    .containsExactly("First", "Second");
            assertThat(refused.exitCode()).isEqualTo(1);
            assertThat(refused.err()).contains("have no end");
        }
    }

    @Test
    void importWaitsWhenItIsToldToAndSendsItsToken() throws IOException {
        List<Instant> asked = new CopyOnWriteArrayList<>();
        try (MockServer busy = new MockServer(request -> asked.add(Instant.now()) && asked.size() == 1
                ? new MockServer.Reply(429, "", "Retry-After", "2")
                : new MockServer.Reply(201, ""))) {
            Path file = Files.writeString(folder.resolve("lamp.json"), Json.text(aLamp()));

            assertThat(finished("import", "" + file, "--to", busy.url(), "--token", "abc")
                            .exitCode())
                    .isZero();
            assertThat(asked.get(1)).isAfterOrEqualTo(asked.get(0).plusSeconds(2));
            assertThat(busy.requests)
                    .allMatch(request -> request.header("Authorization").equals("Bearer abc"));
        }
    }

    @Test
    void importSendsBatchesAndTheLastDocumentWithAnIdWins() throws IOException {
        Path file = Files.write(
                folder.resolve("many.jsonl"),
                IntStream.range(0, 600)
                        .mapToObj(n ->
                                Json.text(aLamp().put("id", "urn:x:" + n % 400).put("title", "Line " + n)))
                        .toList());
        try (Wotdir server = Wotdir.empty(Map.of())) {
            assertThat(finished("import", "" + file, "--to", server.url()).err())
                    .contains("2 documents have the id urn:x:7, and the last one counts: %1$s:8, %1$s:408\n"
                            .formatted(file))
                    .endsWith("400 Things created, 200 replaced\n600 registered, 0 refused\n");

            assertThat(server.rest().metric("batch_operations_total")).isEqualTo(600);
            assertThat(server.rest().list("").stream()
                            .map(td ->
                                    Integer.parseInt(td.path("title").asText().substring(5))))
                    .containsExactlyInAnyOrderElementsOf(
                            IntStream.range(200, 600).boxed().toList());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {404, 413, 200})
    void importSendsSinglyWhatNoBatchHasStored(int status) throws IOException {
        Path file = Files.writeString(folder.resolve("lamp.json"), Json.text(aLamp("'id': 'urn:x'")));
        try (MockServer directory = new MockServer(request -> !request.path().equals("/batch")
                ? new MockServer.Reply(201, "")
                : request.body().isEmpty() && status != 404
                        ? new MockServer.Reply(200, "[]")
                        : new MockServer.Reply(status, "[{\"status\": 503}]"))) {
            assertThat(finished("import", "" + file, "--to", directory.url()).err())
                    .isEqualTo("1 Thing created, 0 replaced\n1 registered, 0 refused\n");

            assertThat(directory.requests)
                    .map(MockServer.Request::path)
                    .endsWith("/things/urn:x")
                    .hasSize(status == 404 ? 2 : 3);
        }
    }

    @Test
    void aDryRunWritesNothingToAnotherDirectory() throws IOException {
        Files.writeString(folder.resolve("a.json"), Json.text(aLamp("'id': 'urn:known'")));
        Files.writeString(folder.resolve("b.json"), Json.text(aLamp("'id': 'urn:new'")));
        Files.writeString(folder.resolve("c.json"), Json.text(aLamp("'id': 'urn:bad', 'title': 7")));
        try (MockServer other = new MockServer(
                request -> new MockServer.Reply(request.path().equals("/things/urn:known") ? 200 : 404, "{}"))) {
            Command run = finished("import", "" + folder, "--url", other.url(), "--dry-run", "--json");

            assertThat(Json.read(run.out()).findValuesAsText("result"))
                    .containsExactly("replaced", "created", "refused");
            assertThat(other.requests).allMatch(request -> request.body().isEmpty());
        }
    }

    @Test
    void anAbsentDirectoryIsOneSentence() {
        Command export = finished("export", "--from", "http://127.0.0.1:" + Ports.free());

        assertThat(export.exitCode()).isEqualTo(1);
        assertThat(export.err().lines()).singleElement().asString().endsWith("cannot be reached.");
    }

    @Test
    void helpVersionAndCompletionNeedNoServer() throws IOException {
        assertThat(finished("import", "--help").out()).contains("Examples:");
        assertThat(Files.readString(Path.of("pom.xml")))
                .contains("<version>" + finished("--version").out().strip().replace("wotdir ", "") + "</version>");
        assertThat(finished("generate-completion").out()).contains("--data-dir", "complete -F");
    }
}
