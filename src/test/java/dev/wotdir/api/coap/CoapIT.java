package dev.wotdir.api.coap;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.asSent;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.api.DirectoryBehaviour;
import dev.wotdir.json.Json;
import dev.wotdir.testing.CoapClient;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.FrontEnd;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The behaviour suite through CoAP, and libcoap's client. */
class CoapIT extends DirectoryBehaviour {
    private static final int PORT = Ports.free();
    private static Wotdir server;

    CoapIT() {
        super(server.rest());
    }

    @BeforeAll
    static void start() {
        server = Wotdir.empty(Map.of(), "--demo", "--coap-port", "" + PORT);
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Override
    protected FrontEnd directory() {
        return new CoapClient(PORT);
    }

    private static List<String> libcoap(String url, String... flags) {
        return Stream.of(Stream.of(Needs.program("coap-client-openssl"), "-B", "30"), Stream.of(flags), Stream.of(url))
                .flatMap(words -> words)
                .toList();
    }

    /** Libcoap prints an error's code and payload on standard error. */
    private static String ask(String url, String... flags) {
        try (Command client = new Command(Map.of(), libcoap(url, flags))) {
            client.exitCode();
            return client.out() + client.err();
        }
    }

    private static String at(String path) {
        return "coap://127.0.0.1:" + PORT + path;
    }

    @Test
    void libcoapRegistersAndReads50Kilobytes(@TempDir Path folder) throws IOException {
        ObjectNode td = aLamp().put("description", "温度 ".repeat(7500));
        Path file = Files.write(folder.resolve("td.json"), Json.bytes(td));
        Path back = folder.resolve("back.json");
        ask(at("/things/" + Samples.id(td)), "-m", "put", "-t", "432", "-b", "512", "-f", file.toString());
        ask(at("/things/" + Samples.id(td)), "-o", back.toString());

        assertThat(Files.size(back)).isGreaterThan(50_000);
        assertThat(asSent(Needs.document(back))).isEqualTo(asSent(td));
    }

    @Test
    void libcoapObservesAChangeAndTheDeletion() {
        String id = rest.register(aLamp());
        try (Command observer = new Command(Map.of(), libcoap(at("/things/" + id), "-s", "30", "-w"))) {
            observer.awaitOutput("(\"Lamp\")");
            rest.patch(id, json("{'title': 'Changed'}"));
            observer.awaitOutput("(\"Changed\")");
            rest.delete(id);
            await().untilAsserted(() -> assertThat(observer.err()).contains("4.04"));
        }
    }

    @Test
    void anObserverHearsOfARenewalBeforeItsCopyExpires() {
        String id = rest.register(aLamp("'registration': {'ttl': 12}"));
        String first = rest.get(id).at("/registration/expires").asText();
        try (Command observer = new Command(Map.of(), libcoap(at("/things/" + id), "-s", "30", "-w"))) {
            observer.awaitOutput("(" + first + ")");
            rest.patch(id, json("{}"));
            observer.awaitOutput("(" + rest.get(id).at("/registration/expires").asText() + ")");

            assertThat(Instant.now()).isBefore(Instant.parse(first));
        }
        rest.delete(id);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/things",
                "/things/urn:demo:gateway",
                "/search/xpath?query=1",
                "/.well-known/wot",
                "/.well-known/core"
            })
    void anAcceptThatCannotBeMetIsRefused(String path) {
        assertThat(ask(at(path), "-A", "60")).startsWith("4.06");
    }

    @Test
    void aThingHasTheRepresentationsThatRestHas() {
        String id = server.rest().register(Samples.aLamp("'titles': {'de': 'Leuchte'}"));
        JsonNode td = Json.read(
                ask(at("/things/" + id + "?language=de&defaults=true")).strip());

        assertThat(td.path("title").asText()).isEqualTo("Leuchte");
        assertThat(td)
                .isEqualTo(RestClient.body(
                        server.rest().request().get(RestClient.path(id) + "?language=de&defaults=true")))
                .isNotEqualTo(server.rest().get(id));
        assertThat(ask(at("/things/" + id + "?retrieved=true"))).contains("\"retrieved\":");
        assertThat(ask(at("/things/" + id + "?defaults=maybe"))).startsWith("4.00");
    }

    @Test
    void theSizeIsGivenWhenItIsAskedFor() {
        Request request = Request.newGet();
        request.getOptions().setSize2(0);
        Response small = new CoapClient(PORT).send(request, ".well-known", "core");

        assertThat(small.getOptions().getSize2())
                .isEqualTo(small.getPayloadSize())
                .isPositive();
    }

    @Test
    void itIsFoundListedAndSearched() {
        assertThat(ask(at("/.well-known/core"))).contains("</.well-known/wot>;rt=\"wot.directory\";ct=432");
        assertThat(ask(at("/.well-known/wot"))).contains("ThingDirectory", "coap://127.0.0.1:" + PORT + "/things");
        assertThat(ask(at("/things?q=hall&protocol=coap")))
                .startsWith("[{")
                .contains("urn:demo:hall-lamp")
                .doesNotContain("\"id\":\"urn:demo:gateway\"");
        assertThat(ask(at("/search/jsonpath"), "-m", "post", "-e", "$[?@.title=='Gateway'].id"))
                .contains("[\"urn:demo:gateway\"]");
        assertThat(ask(at("/search/xpath?query=1%2B1"))).contains("2");
        assertThat(ask(at("/search/sparql"), "-m", "fetch", "-t", "0", "-e", "ASK { <urn:demo:gateway> ?p ?o }"))
                .contains("true");
        assertThat(ask(at("/things/urn:x:y"), "-m", "put", "-t", "432", "-e", "{"))
                .contains("4.00", "JSON");
        assertThat(ask(at("/nothing"))).contains("4.04");
    }

    @Test
    void aLargeAnswerGoesOnlyToAnAddressThatEchoes() throws IOException {
        try (DatagramSocket stranger = new DatagramSocket(0, InetAddress.getByAddress(new byte[] {127, 0, 0, 2}))) {
            byte[] getThings = {0x40, 0x01, 0, 1, (byte) 0xb6, 't', 'h', 'i', 'n', 'g', 's'};
            stranger.setSoTimeout(30_000);
            stranger.send(new DatagramPacket(getThings, getThings.length, InetAddress.getLoopbackAddress(), PORT));
            DatagramPacket answer = new DatagramPacket(new byte[2000], 2000);
            stranger.receive(answer);

            assertThat(answer.getData()[1]).as("4.01").isEqualTo((byte) 0x81);
            assertThat(answer.getLength()).isLessThan(40);
        }
        assertThat(ask(at("/things/urn:demo:gateway"), "-a", "127.0.0.2")).contains("\"Gateway\"");
    }

    @Test
    void withAuthenticationAKeyStandsForASubjectAndItsScopes(@TempDir Path folder) throws IOException {
        Path keys = Files.writeString(folder.resolve("keys.json"), """
                [{"identity": "one", "key": "first-key", "scopes": ["things:read", "things:write"]},
                 {"identity": "two", "key": "second-key", "scopes": ["things:read", "things:write"]}]""");
        int port = Ports.free();
        Map<String, String> variables = Map.of("WOTDIR_COAP_KEYS", keys.toString());
        try (TestIssuer issuer = new TestIssuer();
                Wotdir guarded = Wotdir.empty(variables, "--coap-port", "" + port, "--auth-issuer", issuer.url())) {
            guarded.url();
            ObjectNode td = aLamp();
            String path = "/things/" + Samples.id(td);
            String secure = "coaps://127.0.0.1:" + (port + 1) + path;
            ask(secure, "-u", "one", "-k", "first-key", "-m", "put", "-t", "432", "-e", Json.text(td));

            assertThat(ask(secure, "-u", "two", "-k", "second-key")).contains("\"Lamp\"");
            assertThat(ask(secure, "-u", "two", "-k", "second-key", "-m", "delete"))
                    .contains("4.03");
            assertThat(ask(secure, "-u", "one", "-k", "wrong", "-B", "2")).doesNotContain("Lamp");
            assertThat(ask("coap://127.0.0.1:" + port + path)).contains("4.01");
            assertThat(ask("coap://127.0.0.1:" + port + "/.well-known/wot")).contains("coaps://");
        }
    }
}
