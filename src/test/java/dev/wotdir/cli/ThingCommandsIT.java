package dev.wotdir.cli;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.TcpRelay;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that talk to a directory, typed into a shell. Each test has its own Things or namespace. */
class ThingCommandsIT {
    /** Clears the screen in two ways, sets the window's title, starts a line, and reverses the rest. */
    private static final String HOSTILE = "a\u001B[2Jb\u009B2Jc\u001B]0;x\u0007d\r\ne\u202Ef";

    private static TestIssuer issuer;
    private static Wotdir server;
    private static String adminToken;
    private static RestClient admin;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        issuer = new TestIssuer();
        server = Wotdir.empty(Map.of("WOTDIR_AUTH_ISSUER", issuer.url(), "WOTDIR_RATE_LIMIT", "0"), "--demo");
        adminToken =
                issuer.sign(issuer.claims("root", "things:admin").put("exp", System.currentTimeMillis() / 1000 + 7200));
        admin = server.rest().as(adminToken);
    }

    @AfterAll
    static void stop() {
        server.close();
        issuer.close();
    }

    private Command start(Map<String, String> variables, String script) {
        try {
            Path bin = Files.createDirectories(folder.resolve(".bin"));
            if (!Files.exists(bin.resolve("wotdir"))) {
                Files.createSymbolicLink(
                        bin.resolve("wotdir"), Path.of(Wotdir.executable()).toRealPath());
            }
            Map<String, String> all = new HashMap<>(Map.of(
                    "WOTDIR_URL",
                    server.url(),
                    "WOTDIR_TOKEN",
                    adminToken,
                    "TERM",
                    "xterm",
                    "NO_COLOR",
                    "",
                    "COLUMNS",
                    "",
                    "PATH",
                    bin + ":" + System.getenv("PATH")));
            all.putAll(variables);
            Path file = Files.writeString(Files.createTempFile(bin, "script", ""), "cd '" + folder + "'\n" + script);
            return new Command(all, List.of(Needs.program("bash"), file.toString()));
        } catch (IOException e) {
            throw new IllegalStateException(e);
        }
    }

    private Command run(String script) {
        Command command = start(Map.of(), script);
        command.exitCode();
        return command;
    }

    private String out(String script) {
        Command command = run(script);
        assertThat(command.exitCode()).as(script + "\n" + command.err()).isZero();
        return command.out();
    }

    /** The one sentence of a command that fails. */
    private String failure(String script) {
        Command command = run(script);
        assertThat(command.exitCode()).as(script + "\n" + command.err()).isOne();
        assertThat(command.out()).isEmpty();
        assertThat(command.err().lines()).as(script).hasSize(1);
        return command.err().strip();
    }

    private String onTerminal(int columns, String script) {
        return out(Needs.program("script") + " -qec \"stty cols " + columns + "; " + script + "\" /dev/null </dev/null")
                .replace("\r\n", "\n");
    }

    private static String withoutColour(String text) {
        return text.replaceAll("\u001B\\[\\d+m", "");
    }

    @Test
    void serveSaysWhereThingsAreAndLogsNoAuditLineForTheDemo() {
        server.command().awaitErrors("  Data ");

        assertThat(server.command().out()).isEqualTo("wotdir is listening on " + server.url() + "\n");
        assertThat(server.command().err())
                .startsWith("  Console   " + server.url() + "/ui/\n  REST API  " + server.url() + "/things\n")
                .contains("\n  Data      PostgreSQL at ")
                .doesNotContain("urn:demo:");
    }

    @Test
    void listHasAFlagForEveryFilterOfTheDirectory() {
        JsonNode offered =
                RestClient.body(admin.request().get("/.well-known/wot")).at("/properties/things/uriVariables");
        List<String> parameters = offered.properties().stream()
                .map(Map.Entry::getKey)
                .filter(name -> !name.equals("format"))
                .toList();
        String flags = "--type saref:LightSwitch --q lamp --find lam --affordance toggle --affordance-type t --unit u"
                + " --links-to urn:l --modified-since 2020-01-01 --modified-before 2090-01-01T00:00:00+01:00"
                + " --protocol coap --security-scheme psk --near -33.9,18.4 --radius 5 --bbox=-1,2,3,4 --where '?s ?p ?o'"
                + " --sort-by title --sort-order desc --limit 5 --offset 1 --namespace default";

        try (MockServer other = new MockServer(request -> new MockServer.Reply(
                200,
                request.path().startsWith("/things")
                        ? "[]"
                        : "{\"properties\":{\"things\":{\"uriVariables\":" + offered + "}}}"))) {
            assertThat(out("wotdir list --json --url " + other.url() + " " + flags))
                    .isEqualTo("[]\n");
            assertThat(Stream.of(other.requests
                                    .get(other.requests.size() - 1)
                                    .path()
                                    .split("[?&]", -1))
                            .skip(1)
                            .map(pair -> pair.replaceFirst("=.*", "")))
                    .containsExactlyInAnyOrderElementsOf(parameters);
        }
        assertThat(run("wotdir list " + flags).err()).isEqualTo("No Things found.\n");
    }

    @Test
    void listPrintsATableTheIdsOrTheTds() {
        assertThat(out("wotdir list --type saref:LightSwitch --sort-order desc").replaceAll("20\\S+Z", "TIME"))
                .isEqualTo("""
                        ID                  TITLE      TYPE               MODIFIED
                        urn:demo:hall-lamp  Hall lamp  saref:LightSwitch  TIME
                        urn:demo:desk-lamp  Desk lamp  saref:LightSwitch  TIME
                        """);
        // The variable is for validate and assertions.
        assertThat(out("WOTDIR_JSON=true wotdir list --find urn:demo: --limit 2 --offset 1 --ids"))
                .isEqualTo("urn:demo:building\nurn:demo:car-charger\n");
        assertThat(Json.oneOrMany(Json.read(out("wotdir list --protocol mqtt --json"))))
                .isEqualTo(admin.list("protocol=mqtt"));
    }

    @Test
    void aFilterOrARevisionThatAnotherDirectoryWouldIgnoreIsRefused() {
        String lamp = Json.text(aLamp("'id': 'urn:x'"));
        try (MockServer other = new MockServer(request -> switch (request.path()) {
            case "/things", "/things?limit=1" ->
                new MockServer.Reply(200, "[" + lamp + "," + lamp.replace("urn:x", "urn:y") + "]");
            case "/things/urn:x", "/.well-known/wot" -> new MockServer.Reply(200, lamp);
            default -> new MockServer.Reply(404, "");
        })) {
            String there = "WOTDIR_URL=" + other.url() + " wotdir ";

            assertThat(out(there + "list --ids")).isEqualTo("urn:x\nurn:y\n");
            assertThat(out(there + "list --ids --limit 1")).isEqualTo("urn:x\n");
            assertThat(out(there + "get urn:x --json")).isEqualTo(lamp + "\n");
            assertThat(failure(there + "list --modified-before 2020-01-01"))
                    .endsWith("does not offer --modified-before.");
            assertThat(failure(there + "get urn:x --revision 1")).endsWith("keeps no history.");
        }
    }

    @Test
    void getHistoryDiffAndDeleteFollowTheLifeOfAThing() {
        String id = "https://example.com/a%20b/c?x=1#y";
        String quoted = " '" + id + "'";
        admin.put(aLamp("'title': 'First', 'exact': 1.10").put("id", id));
        long first = admin.revision();
        admin.patch(id, json("{'title': 'Second'}"));

        assertThat(out("wotdir get" + quoted)).contains("\n  \"exact\": 1.10,\n", "\"Second\"");
        assertThat(Json.read(out("wotdir get --json --revision " + first + quoted))
                        .path("title")
                        .asText())
                .isEqualTo("First");
        assertThat(out("wotdir diff" + quoted).lines().filter(line -> line.matches("[-+].*")))
                .containsExactly(
                        "--- " + id + " at revision " + first,
                        "+++ " + id + " at revision " + (first + 1),
                        "-  \"title\": \"First\",",
                        "+  \"title\": \"Second\",");

        assertThat(failure("wotdir diff" + quoted + " 1 999999")).startsWith("There is no revision 999999 yet");

        Command delete = run("wotdir delete urn:absent" + quoted);
        assertThat(delete.exitCode()).isOne();
        assertThat(delete.out()).isEqualTo("Deleted " + id + "\n");
        assertThat(delete.err()).isEqualTo("No Thing has the id 'urn:absent'.\n");
        assertThat(Json.read(out("wotdir diff --json" + quoted + " " + first + " " + (first + 1)))
                        .path("patch"))
                .isEqualTo(json("{'title': 'Second'}"));
        assertThat(out("wotdir diff" + quoted)).contains("(not registered)\n").doesNotContainPattern("(?m)^\\+ ");

        Command history = run("wotdir history --limit 2" + quoted);
        assertThat(history.out().lines().skip(1).map(line -> line.replaceAll(" +20\\S+Z| +", " ")))
                .containsExactly(
                        (first + 2) + "  deleted " + id + " root default",
                        (first + 1) + "  updated " + id + " root default");
        assertThat(history.err()).contains("older changes");
    }

    @Test
    void longListsArePagedAndEndQuietlyInAClosedPipe() {
        admin.putNamespace("many");
        for (int batch = 0; batch < 2; batch++) {
            RestClient.accepted(admin.in("many")
                    .batch(
                            "",
                            IntStream.range(batch * 600, batch * 600 + 600)
                                    .mapToObj(n -> Json.object()
                                            .put("op", "put")
                                            .set("td", aLamp("'id': 'urn:many:" + "x".repeat(100) + n + "'")))
                                    .toArray()));
        }

        assertThat(Json.read(out("wotdir history --namespace many --limit 1100 --json")))
                .hasSize(1100);
        assertThat(out("wotdir list --namespace many").lines()).hasSize(1201);
        Command closed =
                run("for c in list export backup; do wotdir $c | head -c 1 >/dev/null; echo ${PIPESTATUS[0]}; done");
        assertThat(closed.out()).isEqualTo("0\n1\n1\n");
        assertThat(closed.err()).isEmpty();
        String nonBlocking = "import os, sys; os.set_blocking(1, False); os.execvp('wotdir', sys.argv[1:])";
        assertThat(out(Needs.program("python3") + " -c \"" + nonBlocking
                        + "\" wotdir list --namespace many | (sleep 2; wc -l)"))
                .isEqualToIgnoringWhitespace("1201");
        assertThat(failure("wotdir list >/dev/full")).startsWith("The output could not be written");
    }

    @Test
    void searchPrintsEachKindOfResult() {
        // WOTDIR_SPARQL is a setting of the server, and no query.
        String sparql = "wotdir search --sparql ";

        assertThat(
                        out(
                                "WOTDIR_SPARQL=eager wotdir search --xpath '*[actions/toggle][starts-with(id, \"urn:demo\")]/title'"))
                .isEqualTo("Desk lamp\nHall lamp\n");
        assertThat(out("wotdir search --jsonpath '$[?@.id == \"urn:demo:gateway\"]'"))
                .matches("ID .*\nurn:demo:gateway +Gateway .*\n");
        assertThat(out(sparql + "'SELECT * { <urn:demo:gateway> dct:title ?title OPTIONAL { ?x dct:none ?x } }'"))
                .isEqualTo("TITLE    X\nGateway  -\n");
        assertThat(out(sparql + "'ASK { <urn:demo:gateway> a td:Thing }'")).isEqualTo("true\n");
        assertThat(out(sparql + "'CONSTRUCT WHERE { <urn:demo:gateway> dct:title ?t }'"))
                .containsPattern("dct:title +\"Gateway\"");
        assertThat(Json.read(out(sparql + "'DESCRIBE <urn:demo:gateway>' --json"))
                        .toString())
                .contains("Gateway");
        assertThat(failure("wotdir search --jsonpath '$['")).contains("position 3");
        assertThat(run("wotdir search --xpath 1 --jsonpath '$'").exitCode()).isEqualTo(2);
    }

    @Test
    void onATerminalTablesFitAndAreColouredAndATdSendsNoControlCode() {
        admin.putNamespace("hostile");
        admin.in("hostile")
                .put(aLamp("'id': 'urn:hostile'")
                        .put("title", HOSTILE + "廊下".repeat(40))
                        .put(HOSTILE, HOSTILE));
        String table = onTerminal(50, "wotdir list --namespace hostile");
        String all = onTerminal(
                80,
                "export WOTDIR_NAMESPACE=hostile; wotdir get urn:hostile; wotdir diff urn:hostile; wotdir export;"
                        + " wotdir search --xpath '*/title'; wotdir backup");

        assertThat(table).contains("\u001B[36murn:hostile\u001B[0m");
        assertThat(withoutColour(table).lines().map(line -> line.replaceAll("\\p{IsHan}", "xx")))
                .hasSize(2)
                .allMatch(line -> line.length() <= 50);
        assertThat(withoutColour(table + all)).contains("\\u009b").doesNotContainPattern("[\\p{Cc}\u202E&&[^\n]]");
        assertThat(onTerminal(200, "NO_COLOR=1 wotdir list --namespace hostile"))
                .doesNotContain("\u001B");
        assertThat(Json.read(out("wotdir get urn:hostile")).path(HOSTILE).asText())
                .isEqualTo(HOSTILE);
    }

    @Test
    void watchResumesWithoutLosingOrRepeatingAnEvent() throws IOException {
        int port = URI.create(server.url()).getPort();
        try (TcpRelay relay = new TcpRelay(port);
                Command watch = start(
                        Map.of("WOTDIR_URL", "http://" + relay.address()),
                        "exec wotdir watch --type ex:Watched --json --diff")) {
            watch.awaitErrors("Watching");
            // The connection breaks before the stream has had any id.
            relay.pointTo(Ports.free());
            relay.closeOpenConnections();
            admin.put(aLamp("'id': 'urn:watched', '@type': 'ex:Watched'"));
            watch.awaitErrors("is lost");
            relay.pointTo(port);
            watch.awaitOutput("(created)");
            relay.closeOpenConnections();
            admin.patch("urn:watched", json("{'title': 'New'}"));
            admin.delete("urn:watched");
            watch.awaitOutput("(deleted.*\\n)");

            List<JsonNode> events = watch.out().lines().map(Json::read).toList();
            assertThat(events)
                    .map(event -> event.path("kind").asText())
                    .containsExactly("created", "updated", "deleted");
            assertThat(events.get(1).at("/data/title").asText()).isEqualTo("New");
            assertThat(events.get(2).path("revision").asLong()).isEqualTo(admin.revision());
            assertThat(watch.err()).contains("Connected again.");
        }
    }

    @Test
    void watchSaysWhenEventsAreGoneAndEndsWhenItsTokenIsRefused() {
        AtomicInteger streams = new AtomicInteger();
        try (MockServer other = new MockServer(
                request -> switch (request.path().startsWith("/events") ? streams.incrementAndGet() : 0) {
                    case 1 ->
                        new MockServer.Reply(
                                200,
                                "id: a1\r\nevent: thing_created\r\ndata: {\"id\":\r\ndata: \"urn:x\"}\r\n\r\n",
                                "Content-Type",
                                "text/event-stream");
                    case 2 -> new MockServer.Reply(410, "{\"detail\": \"Too old.\"}");
                    case 3 -> new MockServer.Reply(401, "{\"detail\": \"It has expired.\"}");
                    default -> new MockServer.Reply(404, "");
                })) {
            Command watch = run("wotdir watch --url " + other.url());

            assertThat(watch.exitCode()).isOne();
            assertThat(watch.out()).isEqualTo("a1  created  urn:x\n");
            assertThat(watch.err()).contains("may have been missed").endsWith("refused this one: It has expired.\n");
            assertThat(other.requests)
                    .map(request -> request.header("Last-event-id"))
                    .containsSubsequence("", "a1", "");
        }
    }

    @Test
    void watchReplaysOneKindOfChangeAfterARevision() {
        long before = admin.revision();
        admin.put(aLamp("'id': 'urn:replayed'"));
        admin.delete("urn:replayed");

        try (Command watch = start(Map.of(), "exec wotdir watch --kind deleted --after " + before)) {
            assertThat(watch.awaitOutput("(.*)\\n")).isEqualTo((before + 2) + "  deleted  urn:replayed");
        }
    }

    @Test
    void statusShowsWhatTheCallerMaySee() {
        JsonNode status = Json.read(out("wotdir status --json"));
        Command anonymous = run("WOTDIR_TOKEN= wotdir status");

        assertThat(status.path("version").asText()).isEqualTo(System.getProperty("wotdir.version"));
        assertThat(status.path("things").asInt()).isEqualTo(admin.ids("").size());
        assertThat(status.path("revision").asLong()).isEqualTo(admin.revision());
        assertThat(status.fieldNames()).toIterable().contains("models", "namespaces", "sources", "webhooks");
        assertThat(anonymous.exitCode()).isZero();
        assertThat(anonymous.out()).endsWith("Health      up\n");
        assertThat(anonymous.err()).startsWith("The counts need a token");
    }

    @Test
    void statusFailsWithTheProblemsOfAnUnhealthyDirectory() {
        String health = Json.text(
                json("{'status': 'DOWN', 'checks': [{'data': {'a': 'No disk.'}}, {'data': {'a': 'No disk.'}}]}"));
        try (MockServer sick = new MockServer(request -> new MockServer.Reply(503, health))) {
            Command status = run("wotdir status --url " + sick.url());

            assertThat(status.exitCode()).isOne();
            assertThat(status.out()).endsWith("Health      down\nProblems    No disk.\n");
        }
    }

    @Test
    void aServerThatIsAwayOrATokenThatIsRefusedIsOneSentence() {
        String nowhere = "http://127.0.0.1:" + Ports.free();
        for (String command : List.of("status", "list", "watch", "delete urn:x")) {
            assertThat(failure("wotdir " + command + " --url " + nowhere))
                    .isEqualTo("No server accepts the connection, so " + nowhere + " cannot be reached.");
            assertThat(failure("wotdir " + command + " --token wrong")).contains("refused this one");
        }
        assertThat(failure("WOTDIR_TOKEN= wotdir history")).endsWith("give one with --token or WOTDIR_TOKEN.");
        assertThat(failure("wotdir get urn:x --token " + issuer.token("device", "things:write")))
                .contains("things:read");
        assertThat(failure("wotdir list --namespace absent")).endsWith("has no namespace 'absent'.");
        assertThat(failure("wotdir delete ..")).startsWith("'..' is not an id");
    }

    @Test
    void aDryRunSaysWhatTheImportThenDoesAndStoresNothing() throws IOException {
        String device = issuer.token("device", "things:write");
        admin.as(device).put(aLamp("'id': 'urn:dry:own'"));
        Map<String, String> files = Map.of(
                "1-own", Json.text(aLamp("'id': 'urn:dry:own', 'title': 'Changed'")),
                "2-new", Json.text(aLamp("'id': 'urn:dry:new'")),
                "3-same-id", Json.text(aLamp("'id': 'urn:dry:new', 'title': 'Again'")),
                "4-of-another", Json.text(aLamp("'id': 'urn:demo:blinds'")),
                "5-invalid", Json.text(aLamp("'id': 'urn:dry:bad', 'title': 7")),
                "6-anonymous", Json.text(aLamp().without("id")),
                "7-empty", " \n",
                "8-package", "{\"name\": \"not-a-td\"}",
                "9-no-things", "[]");
        for (var file : files.entrySet()) {
            Files.writeString(
                    Files.createDirectories(folder.resolve("tds")).resolve(file.getKey() + ".json"), file.getValue());
        }
        long revision = admin.revision();
        Command dry = run("wotdir import tds --dry-run --json --token " + device);

        assertThat(admin.revision()).isEqualTo(revision);
        assertThat(dry.exitCode()).isOne();
        assertThat(dry.err()).endsWith("2 Things would be created, 2 replaced, 4 refused. Nothing was stored.\n");

        assertThat(failure("wotdir import tds --dry-run --token " + issuer.token("reader", "things:read")))
                .startsWith("Every document would be refused");
        admin.putNamespace("east");
        admin.putNamespace("west");
        assertThat(run("wotdir import tds/2-new.json --dry-run --token "
                                + issuer.token("two", "things:write", List.of("east", "west")))
                        .err())
                .contains("needs a namespace", "1 refused");

        Command real = run("wotdir import tds --json --token " + device);

        assertThat(results(real))
                .isEqualTo(results(dry))
                .hasSize(8)
                .contains("tds/7-empty.json refused The file is empty.");
        assertThat(real.err())
                .contains(
                        "2 documents have the id urn:dry:new, and the last one counts: tds/2-new.json, tds/3-same-id.json\n")
                .endsWith("2 Things created, 2 replaced\n4 registered, 4 refused\n");
        assertThat(run("wotdir import - </dev/null").exitCode()).isZero();
    }

    private static List<String> results(Command run) {
        return Json.read(run.out())
                .valueStream()
                .map(item ->
                        item.path("file").asText() + " " + item.path("result").asText() + " "
                                + item.path("reason").asText())
                .sorted()
                .toList();
    }

    @Test
    void namesAndArgumentsBeyondAsciiWorkInTheCLocale() throws IOException {
        Files.writeString(folder.resolve("td"), Json.text(aLamp("'id': 'urn:küche'")));
        Command run = run(
                "mkdir Küche; mv td Küche/Tür.json; export LC_ALL=C\n"
                        + "set -e; wotdir validate Küche --warnings none; wotdir import Küche/ --json; wotdir delete urn:küche");

        assertThat(run.exitCode()).as(run.err()).isZero();
        assertThat(run.out()).contains("\"Küche/Tür.json\"").endsWith("Deleted urn:küche\n");
    }
}
