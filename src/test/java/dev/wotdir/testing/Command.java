package dev.wotdir.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A process that a test has started, with its output in files. */
public final class Command implements AutoCloseable {
    private final Process process;
    private final Path out;
    private final Path err;

    public Command(Map<String, String> variables, List<String> command) {
        try {
            Path logs = Files.createDirectories(Path.of("target", "logs"));
            out = Files.createTempFile(logs, "command", ".out");
            err = Path.of(out + ".err");
            ProcessBuilder builder =
                    new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
            builder.environment().keySet().removeIf(name -> name.startsWith("WOTDIR_"));
            builder.environment().putAll(variables);
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs a command that has to succeed, and returns its standard output. */
    public static String run(String... command) {
        try (Command running = new Command(Map.of(), List.of(command))) {
            assertThat(running.exitCode()).as(running.out() + running.err()).isZero();
            return running.out();
        }
    }

    public Process process() {
        return process;
    }

    /** Waits for the end. */
    public int exitCode() {
        return process.onExit().orTimeout(5, TimeUnit.MINUTES).join().exitValue();
    }

    public String out() {
        return read(out);
    }

    public String err() {
        return read(err);
    }

    /** A server's standard error, without the lines that say where its console, its API and its data are. */
    public String log() {
        return err().replaceAll("(?m)^  (Console|REST API|GraphQL|Data)  .*\\n", "");
    }

    /** The log without its INFO lines, among which a failed test's report would lose the cause. */
    public String warningsAndErrors() {
        return log().replaceAll("(?m)^\\S+ INFO .*\\n", "");
    }

    /** Waits until the standard output has a match, and returns its first group. */
    public String awaitOutput(String regex) {
        Pattern pattern = Pattern.compile(regex);
        await().atMost(Duration.ofMinutes(5)).until(() -> pattern.matcher(out()).find() || !process.isAlive());
        Matcher found = pattern.matcher(out());
        assertThat(found.find()).as(out() + err()).isTrue();
        return found.group(1);
    }

    /** Waits until the standard error contains a text. */
    public void awaitErrors(String text) {
        await().atMost(Duration.ofMinutes(5)).until(() -> err().contains(text) || !process.isAlive());
        assertThat(err()).contains(text);
    }

    public static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** {@code kill -9}. */
    public void kill() {
        process.destroyForcibly();
        exitCode();
    }

    /** {@code SIGTERM}. */
    @Override
    public void close() {
        process.destroy();
        exitCode();
    }
}
