package dev.wotdir.api.rest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Node;
import dev.wotdir.testing.Wotdir;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Redocly, openapi-typescript and tsc on the directory's OpenAPI document. */
class OpenApiToolsIT {
    @Test
    void itIsCleanAndRealTdsCompileAsThings(@TempDir Path folder) {
        List<String> files =
                Needs.corpus("td/valid").stream().map(Path::toString).toList();
        try (Wotdir server = Wotdir.empty(Map.of(), "--demo")) {
            String[] arguments = Stream.concat(Stream.of(server.url(), folder.toString()), files.stream())
                    .toArray(String[]::new);

            assertThat(Node.run("openapi-client.js", arguments))
                    .isEqualTo("0 errors, 0 warnings, 0 ignored\n" + (files.size() + 12) + " TDs compile\n");
        }
    }
}
