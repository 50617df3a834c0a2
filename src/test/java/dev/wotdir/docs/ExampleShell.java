package dev.wotdir.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.wotdir.docs.ManualPage.Run;
import dev.wotdir.docs.ManualPage.Save;
import dev.wotdir.docs.ManualPage.Step;
import dev.wotdir.docs.ManualPage.Stop;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.core.ConditionTimeoutException;

/** One Bash in which the steps of a page are taken. Each command has to print what the page shows. */
final class ExampleShell implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    private record Started(Run run, Path output, long pid) {
        boolean isAlive() {
            return ProcessHandle.of(pid).filter(ProcessHandle::isAlive).isPresent();
        }
    }

    private final Path folder;
    private final Path outputs;
    private final Command bash;
    private final List<Started> background = new ArrayList<>();
    private int steps;

    ExampleShell(Path folder, Map<String, String> variables) throws IOException {
        this.folder = folder;
        this.outputs = Files.createDirectory(folder.resolve(".outputs"));
        this.bash = new Command(variables, List.of(Needs.program("bash")));
        // Job control gives each background command a process group, as a terminal does.
        type("set -m; cd '" + folder + "'");
    }

    void take(Step step) throws IOException {
        if (step instanceof Save save) {
            Files.createDirectories(folder.resolve(save.file()).getParent());
            Files.writeString(folder.resolve(save.file()), save.content());
        } else if (step instanceof Run run) {
            if (run.inBackground()) {
                start(run);
            } else {
                finish(run);
            }
        } else if (step instanceof Stop stop) {
            List<Started> named = background.stream()
                    .filter(started -> started.run().command().contains(stop.command()))
                    .toList();
            assertThat(named).as("commands to stop by " + stop.command()).isNotEmpty();
            for (Started started : named) {
                expect(started, started.run().shown());
                interrupt(started);
            }
        }
    }

    /** Some of what a background command prints comes from later steps, so all of it is checked at the end. */
    void checkBackground() {
        background.forEach(started -> expect(started, started.run().shown()));
    }

    private void finish(Run run) throws IOException {
        Path output = outputs.resolve("" + ++steps);
        String status = answer("{ " + run.command() + "\n} >'" + output + "' 2>&1 </dev/null; echo $?");
        String printed = Command.read(output);
        assertThat(isShown(printed, run.shown()))
                .as("$ %s%nprinted%n%s%nand the page shows%n%s", run.command(), printed, run.shown())
                .isTrue();
        if (run.shown().isEmpty()) {
            assertThat(status).as("exit status of " + run.command()).isEqualTo("0");
        }
    }

    /** Waits for the first line that the page shows. */
    private void start(Run run) throws IOException {
        Path output = Files.createFile(outputs.resolve("" + ++steps));
        String pid = answer("{ " + run.command() + "\n} >'" + output + "' 2>&1 </dev/null & echo $!");
        Started started = new Started(run, output, Long.parseLong(pid));
        background.add(started);
        expect(started, run.shown().lines().findFirst().orElseThrow());
    }

    /** A command that runs until it is stopped may print more than the page shows. */
    private static void expect(Started started, String shown) {
        try {
            await().atMost(PATIENCE)
                    .until(() -> isShown(Command.read(started.output()), shown + "…") || !started.isAlive());
        } catch (ConditionTimeoutException reportedBelow) {
            // The assertion shows what it did print.
        }
        String printed = Command.read(started.output());
        assertThat(isShown(printed, shown + "…"))
                .as("$ %s%nprinted%n%s%nand the page shows%n%s", started.run().command(), printed, shown)
                .isTrue();
    }

    /** Layout does not count, and an ellipsis stands for anything. */
    static boolean isShown(String printed, String shown) {
        return printed.replaceAll("\\s", "")
                .matches(Stream.of(shown.replaceAll("\\s", "").split("…", -1))
                        .map(Pattern::quote)
                        .collect(Collectors.joining(".*")));
    }

    private void interrupt(Started started) throws IOException {
        answer("kill -TERM -- -%1$d; while kill -0 -- -%1$d; do sleep 0.1; done; echo".formatted(started.pid()));
        background.remove(started);
    }

    /** Types a line, and waits for what its last command prints. */
    private String answer(String line) throws IOException {
        Path answer = outputs.resolve(++steps + ".answer");
        type(line + " >'" + answer + "'");
        await().atMost(PATIENCE)
                .alias(line)
                .until(() -> (Files.exists(answer) && Command.read(answer).endsWith("\n"))
                        || !bash.process().isAlive());
        assertThat(answer).as(line + "\n" + bash.err()).exists();
        return Command.read(answer).strip();
    }

    private void type(String line) throws IOException {
        bash.process().getOutputStream().write((line + "\n").getBytes(UTF_8));
        bash.process().getOutputStream().flush();
    }

    @Override
    public void close() throws IOException {
        try {
            while (!background.isEmpty() && bash.process().isAlive()) {
                interrupt(background.get(background.size() - 1));
            }
        } finally {
            bash.process().descendants().forEach(ProcessHandle::destroy);
            bash.close();
        }
    }
}
