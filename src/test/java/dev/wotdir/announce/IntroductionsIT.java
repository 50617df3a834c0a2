package dev.wotdir.announce;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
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

class IntroductionsIT {
    /** Multicast stays inside a network namespace, whose one link leads nowhere. */
    private static final String ISOLATED = """
            ip link set lo up && ip link add near type veth peer name far && ip addr add 192.0.2.1/24 dev near &&
            ip link set near up && ip link set far up && ip route add 224.0.0.0/4 dev near && exec "$@"
            """;

    @Test
    void anotherMdnsClientSeesTheDirectoryAndIsHarvested(@TempDir Path folder) {
        Needs.program("ip");
        List<String> unshare =
                List.of(Needs.program("unshare"), "--map-root-user", "--net", "sh", "-c", ISOLATED, "sh");
        try (Command probe = new Command(
                Map.of(), Stream.concat(unshare.stream(), Stream.of("true")).toList())) {
            Needs.that(probe.exitCode() == 0, "a network namespace: " + probe.err());
        }
        List<String> script = Node.command("mdns.js", Wotdir.executable(), folder.toString());
        try (Command inside = new Command(
                Map.of(), Stream.concat(unshare.stream(), script.stream()).toList())) {
            assertThat(inside.exitCode()).as(inside.out() + inside.err()).isZero();
            assertThat(inside.out())
                    .contains("port 8080 scheme=http td=/.well-known/wot type=Directory", "harvested urn:mdns:lamp");
        }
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
