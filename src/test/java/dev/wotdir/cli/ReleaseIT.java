package dev.wotdir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.testing.Command;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.SseClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReleaseIT {
    @Test
    void theArchiveRunsFromAnywhere(@TempDir Path temporary) throws IOException {
        Path archive = Path.of("target", "wotdir-" + System.getProperty("wotdir.version") + ".tar.gz");
        Path home = Files.createDirectory(temporary.resolve("with space"));
        Command.run("tar", "-xzf", "" + archive, "-C", "" + home, "--strip-components=1");
        String wotdir = Files.createSymbolicLink(temporary.resolve("wotdir"), home.resolve("bin/wotdir"))
                .toString();

        assertThat(Command.run(wotdir, "--version").strip())
                .isEqualTo("wotdir " + System.getProperty("wotdir.version"));

        try (Command server = new Command(
                Map.of(), List.of(wotdir, "serve", "--port", "0", "--data-dir", "" + home.resolve("data")))) {
            RestClient rest = new RestClient(server.awaitOutput("listening on (http\\S+)\\n"));
            try (SseClient events = rest.events("/events")) {
                Command.run(wotdir, "import", "src/main/resources/demo/building.json", "--to", rest.url());

                assertThat(Stream.generate(() -> events.next().thingId()).limit(12))
                        .containsExactlyInAnyOrderElementsOf(rest.ids(""));
                rest.request().get("/ui/").then().statusCode(200);
                assertThat(RestClient.body(rest.request().get("/q/openapi?format=json"))
                                .at("/info/version")
                                .asText())
                        .isEqualTo(System.getProperty("wotdir.version"));
            }
        }
    }
}
