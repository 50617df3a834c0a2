package dev.wotdir.announce;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.outbound.DidWeb;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Node;
import dev.wotdir.testing.Wotdir;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IntroductionsIT {
    /** Multicast stays inside a network namespace, whose one link leads nowhere. */
    private static final String ISOLATED = """
            ip link set lo up && ip link add near type veth peer name far && ip addr add 192.0.2.1/24 dev near &&
            ip addr add 192.0.2.2/24 dev near &&
            ip link set near up && ip link set far up && ip route add 224.0.0.0/4 dev near && exec "$@"
            """;

    private static String browse(Path folder, String... flags) {
        Needs.program("ip");
        List<String> unshare =
                List.of(Needs.program("unshare"), "--map-root-user", "--net", "sh", "-c", ISOLATED, "sh");
        try (Command probe = new Command(
                Map.of(), Stream.concat(unshare.stream(), Stream.of("true")).toList())) {
            Needs.that(probe.exitCode() == 0, "a network namespace: " + probe.err());
        }
        List<String> script = Node.command(
                "mdns.js",
                Stream.concat(Stream.of(Wotdir.executable(), folder.toString()), Stream.of(flags))
                        .toArray(String[]::new));
        try (Command inside = new Command(
                Map.of(), Stream.concat(unshare.stream(), script.stream()).toList())) {
            assertThat(inside.exitCode()).as(inside.out() + inside.err()).isZero();
            return inside.out();
        }
    }

    @Test
    void otherMdnsClientsSeeTheDirectoryAndAreHarvestedAlsoByCoapAndAfterAMove(@TempDir Path folder) {
        assertThat(browse(folder))
                .contains(
                        "tcp 192.0.2.1:8080 scheme=http td=/.well-known/wot type=Directory",
                        "udp 192.0.2.1:5683 scheme=coap td=/.well-known/wot type=Directory",
                        "harvested coap://192.0.2.1:5690/sensor/properties/h",
                        "moved to http://192.0.2.2:9000/td with the same id")
                .endsWith("""
                 id
                lamp._wot._tcp.local. at http://192.0.2.2:9000/td
                sensor._wot._udp.local. at coap://192.0.2.1:5690/sensor
                """);
    }

    @Test
    void theAnnouncementFollowsTheBaseUrl(@TempDir Path folder) {
        assertThat(browse(folder, "--base-url", "https://things.example/wot"))
                .contains("tcp things.example:443 scheme=https td=/wot/.well-known/wot type=Directory");
    }

    @ParameterizedTest
    @CsvSource({
        "https://things.example/, did:web:things.example, https://things.example/.well-known/did.json",
        "https://things.example:8443/a/wot/, did:web:things.example%3A8443:a:wot, https://things.example:8443/a/wot/did.json"
    })
    void theDidFollowsTheBaseUrlAndResolvesToIt(String base, String did, String document) {
        assertThat(DidDocument.of(base).path("id").asText()).isEqualTo(did);
        assertThat(DidWeb.documentUrl(did)).hasToString(document);
    }

    @Test
    void theDidDocumentLeadsToTheDirectorysTd() {
        JsonNode document = DidDocument.of("https://things.example:8443/");

        assertThat(document.path("id").asText()).isEqualTo("did:web:things.example%3A8443");
        assertThat(document.at("/service/0/type").asText()).isEqualTo("WotDirectory");
        assertThat(document.at("/service/0/serviceEndpoint").asText())
                .isEqualTo("https://things.example:8443/.well-known/wot");
    }
}
