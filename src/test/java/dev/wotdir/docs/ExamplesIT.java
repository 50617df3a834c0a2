package dev.wotdir.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.docs.ManualPage.Run;
import dev.wotdir.docs.ManualPage.Step;
import dev.wotdir.testing.KeycloakServer;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Follows each page of the manual in a shell, from top to bottom. {@code -Ddocs.pages=REGEX} picks pages. */
class ExamplesIT {
    /** The ports that the manual uses. Each is replaced by a free one. */
    private static final Pattern PORT = Pattern.compile("\\b(8080|8081|8180|8888|9000|5683)\\b");

    private static final Pattern NEEDED =
            Pattern.compile("(?m)(?:^|\\| )(curl|npm|node|kubectl|openssl|coap-client\\S*) ");

    private static final int DEMO_COAP_PORT = Ports.free();

    /** Serves the pages that start no server on port 8080 themselves. */
    private static Wotdir demo;

    static Stream<ManualPage> pages() throws IOException {
        Pattern picked = Pattern.compile(System.getProperty("docs.pages", ""));
        return ManualPage.all().stream()
                .filter(page -> picked.matcher(page.toString()).find())
                .filter(page -> !page.steps().isEmpty());
    }

    @AfterAll
    static void stop() {
        if (demo != null) {
            demo.close();
            demo = null;
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("pages")
    void everyCommandPrintsWhatThePageShows(ManualPage written, @TempDir Path folder) throws IOException {
        List<String> commands = written.steps().stream()
                .flatMap(step -> step instanceof Run run ? Stream.of(run.command()) : Stream.empty())
                .toList();
        commands.forEach(command -> NEEDED.matcher(command).results().forEach(found -> Needs.program(found.group(1))));
        Map<String, Integer> ports = ports(commands);
        String text = PORT.matcher(written.text())
                .replaceAll(port -> "" + ports.computeIfAbsent(port.group(), any -> Ports.free()));

        try (ExampleShell shell = new ExampleShell(likeACheckout(folder), variables(ports.get("8080"), folder))) {
            for (Step step : new ManualPage(written.path(), text).steps()) {
                shell.take(step);
            }
            shell.checkBackground();
            if (demo != null) {
                assertThat(demo.rest().ids(""))
                        .as("the Things for the next page")
                        .hasSize(12);
            }
        } catch (AssertionError failure) {
            stop(); // The next page must not find what this one has left.
            throw new AssertionError(written + ": " + failure.getMessage(), failure);
        }
    }

    private static Map<String, Integer> ports(List<String> commands) {
        Map<String, Integer> ports = new HashMap<>();
        if (commands.stream().anyMatch(command -> command.contains("wotdir serve") && !command.contains("--port"))) {
            ports.put("8080", Ports.free());
        } else {
            if (demo == null) {
                demo = Wotdir.empty(Map.of(), "--demo", "--coap-port", "" + DEMO_COAP_PORT);
            }
            ports.putAll(Map.of("8080", URI.create(demo.url()).getPort(), "5683", DEMO_COAP_PORT));
        }
        if (commands.stream().anyMatch(command -> command.contains(":8180"))) {
            ports.put("8180", URI.create(KeycloakServer.url()).getPort());
        }
        return ports;
    }

    private static Path likeACheckout(Path folder) throws IOException {
        // Under root, the embedded PostgreSQL runs as another user.
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        for (String name : List.of("graphql", "k8s", "lambda")) {
            Files.createSymbolicLink(folder.resolve(name), Path.of(name).toRealPath());
        }
        Files.createSymbolicLink(
                Files.createDirectory(folder.resolve("bin")).resolve("wotdir"),
                Path.of("bin/wotdir").toRealPath());
        return folder;
    }

    private static Map<String, String> variables(int port, Path folder) {
        return Map.of(
                "PATH",
                folder.resolve("bin") + ":" + System.getenv("PATH"),
                "WOTDIR_PORT",
                "" + port,
                "WOTDIR_URL",
                "http://localhost:" + port,
                "JAVA_OPTS",
                Wotdir.quickStartOptions(),
                "CLASSPATH",
                System.getProperty("java.class.path"),
                "npm_config_prefer_offline",
                "true",
                "npm_config_audit",
                "false",
                "npm_config_update_notifier",
                "false");
    }
}
