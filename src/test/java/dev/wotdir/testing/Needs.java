package dev.wotdir.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a test needs from outside the project. Without it the test is skipped, or fails when {@code CI=true}. */
public final class Needs {
    private Needs() {}

    public static void that(boolean present, String what) {
        if (!present && "true".equals(System.getenv("CI"))) {
            throw new AssertionError("CI needs " + what);
        }
        assumeTrue(present, "This test needs " + what);
    }

    public static Path shared(String path) {
        Path file = Path.of("..", "shared", path).toAbsolutePath().normalize();
        that(Files.exists(file), "../shared/" + path);
        return file;
    }

    /** The files in a folder of the corpus of real documents. */
    public static List<Path> corpus(String folder) {
        try (Stream<Path> files = Files.list(shared("corpus/" + folder))) {
            List<Path> found = files.filter(file -> file.toString().endsWith(".json"))
                    .sorted()
                    .toList();
            assertThat(found).isNotEmpty();
            return found;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static JsonNode document(Path file) {
        try {
            return Json.read(Files.readAllBytes(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String program(String name) {
        Optional<Path> found = Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv("PATH"))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        that(found.isPresent(), name + " on the PATH");
        return found.orElseThrow().toString();
    }
}
