package dev.wotdir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.TestPostgres;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The zip that the SAM template names, unpacked and called by the template's handler in a process of its own. */
class LambdaIT {
    private static final String BASE_URL = "https://api.example";
    private static final long MAX_UNPACKED_BYTES = 250L << 20;

    @TempDir
    static Path folder;

    private static JsonNode function;
    private static Path code;

    @BeforeAll
    static void unpack() throws IOException {
        Path template = Path.of("lambda/template.yaml");
        function = new YAMLMapper().readTree(template.toFile()).requiredAt("/Resources/Function/Properties");
        assumeTrue(Files.exists(Path.of("target/lambda/function.zip")), "The function is built by -Plambda");
        code = Files.createDirectory(folder.resolve("code"));
        Path zip = template.resolveSibling(function.path("CodeUri").asText());
        Command.run("python3", "-m", "zipfile", "-e", "" + zip, "" + code);
    }

    /** Starts the function and sends it one GET as an HTTP API would. */
    private static Command invoke(Map<String, String> variables, String path) throws IOException {
        Path event = Files.writeString(folder.resolve("event.json"), """
                {"version": "2.0", "routeKey": "$default", "rawPath": "%1$s", "rawQueryString": "",
                 "headers": {"host": "api.example"},
                 "requestContext": {"http": {"method": "GET", "path": "%1$s", "sourceIp": "127.0.0.1"}}}
                """.formatted(path));
        Map<String, String> all = new HashMap<>(variables);
        all.put("WOTDIR_DATABASE_URL", TestPostgres.freshDatabase().text());
        all.put("WOTDIR_BASE_URL", BASE_URL);
        return new Command(
                all,
                List.of(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        code + File.pathSeparator + code.resolve("lib") + File.separator + "*",
                        "src/test/java/dev/wotdir/testing/LambdaRuntime.java",
                        function.path("Handler").asText(),
                        "" + event));
    }

    private static JsonNode answer(Map<String, String> variables, String path) throws IOException {
        try (Command call = invoke(variables, path)) {
            assertThat(call.exitCode()).as(call.err()).isZero();
            return Json.parse(call.out(), 10);
        }
    }

    @Test
    void theUnpackedCodeIsWithinLambdasLimit() throws IOException {
        try (Stream<Path> files = Files.walk(code)) {
            assertThat(files.mapToLong(file -> file.toFile().length()).sum()).isLessThan(MAX_UNPACKED_BYTES);
        }
    }

    @Test
    void withTheTemplatesVariablesItAsksForAToken() throws IOException {
        assertThat(function.at("/Environment/Variables").fieldNames())
                .toIterable()
                .containsExactlyInAnyOrder("WOTDIR_DATABASE_URL", "WOTDIR_BASE_URL", "WOTDIR_AUTH_ISSUER");
        try (TestIssuer issuer = new TestIssuer()) {
            JsonNode answer = answer(Map.of("WOTDIR_AUTH_ISSUER", issuer.url()), "/things");

            assertThat(answer.path("statusCode").asInt()).isEqualTo(401);
        }
    }

    @Test
    void withoutAnIssuerItRefusesToStartInOneSentence() throws IOException {
        try (Command call = invoke(Map.of("WOTDIR_AUTH_ISSUER", ""), "/things")) {
            assertThat(call.exitCode()).isEqualTo(1);
            assertThat((call.out() + call.err()).lines())
                    .singleElement()
                    .asString()
                    .contains("WOTDIR_AUTH_ISSUER", "WOTDIR_ALLOW_ANONYMOUS");
        }
    }

    @Test
    void withConsentItServesWithoutAnIssuer() throws IOException {
        JsonNode answer = answer(Map.of("WOTDIR_ALLOW_ANONYMOUS", "true"), "/things");

        assertThat(answer.path("statusCode").asInt()).isEqualTo(200);
    }
}
