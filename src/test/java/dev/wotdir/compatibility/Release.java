package dev.wotdir.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.testing.Command;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Every release so far. Each is built from the git history on first use, and kept under {@code target/releases}. */
enum Release {
    V0_1_0("c2e8a81b2decbc2ff31a81159cfabdb772ec550f");

    private static final Duration BUILD_TIMEOUT = Duration.ofMinutes(15);

    private final String commit;

    Release(String commit) {
        this.commit = commit;
    }

    String executable() {
        return folder().resolve("bin/wotdir").toString();
    }

    Wotdir serve(Map<String, String> variables) {
        return new Wotdir(executable(), variables);
    }

    /** The text of the pages in its {@code docs} folder whose names match. */
    String manual(String namePattern) {
        try (Stream<Path> files = Files.list(folder().resolve("docs"))) {
            StringBuilder text = new StringBuilder();
            for (Path file : files.sorted().toList()) {
                if (file.getFileName().toString().matches(namePattern + "\\.md")) {
                    text.append(Files.readString(file));
                }
            }
            return text.toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private synchronized Path folder() {
        Path folder = Path.of("target", "releases", commit).toAbsolutePath();
        Path finished = folder.resolve("built");
        try {
            if (!Files.exists(finished)) {
                unpack(folder);
                build(folder);
                Files.createFile(finished);
            }
            return folder;
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private void unpack(Path folder) throws IOException {
        String git = Needs.program("git");
        try (Command lookUp = new Command(Map.of(), List.of(git, "cat-file", "-e", commit + "^{commit}"))) {
            Needs.that(lookUp.exitCode() == 0, "the commit " + commit + " in the git history");
        }
        Path archive = Files.createDirectories(folder).resolve("source.tar");
        Command.run(git, "archive", "--output=" + archive, commit, "--", ".", ":!src/test");
        Command.run(Needs.program("tar"), "-xf", archive.toString(), "-C", folder.toString());
        Files.delete(archive);
    }

    private static void build(Path folder) throws InterruptedException {
        List<String> maven = List.of(
                folder.resolve("mvnw").toString(),
                "-B",
                "-q",
                "-f",
                folder.resolve("pom.xml").toString(),
                "package",
                "-Dmaven.test.skip=true");
        try (Command build = new Command(Map.of("MAVEN_OPTS", mavenOptions()), maven)) {
            assertThat(build.process().waitFor(BUILD_TIMEOUT.toSeconds(), TimeUnit.SECONDS))
                    .as("the build has ended")
                    .isTrue();
            assertThat(build.exitCode()).as(build.out() + build.err()).isZero();
        }
    }

    /** The build ends before the optimising compiler would have paid off. */
    private static String mavenOptions() {
        return "-XX:TieredStopAtLevel=1 " + System.getenv().getOrDefault("MAVEN_OPTS", "");
    }
}
