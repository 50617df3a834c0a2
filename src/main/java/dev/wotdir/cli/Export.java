package dev.wotdir.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.CannotStart;
import dev.wotdir.cli.io.Inputs;
import dev.wotdir.cli.remote.RemoteDirectory;
import dev.wotdir.json.Json;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.io.BufferedOutputStream;
import java.io.PrintStream;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code wotdir export}. */
@RegisterForReflection
@Command(
        name = "export",
        description = "Writes every Thing as JSON Lines, which import reads back.",
        footer = "%nExample:%n  wotdir export --from http://localhost:8080 > things.jsonl")
final class Export implements Callable<Integer> {
    @Option(names = "--from", paramLabel = "URL", required = true, description = "The directory to read.")
    String from;

    @Option(names = "--token", paramLabel = "TOKEN", description = "A bearer token for that directory.")
    Optional<String> token;

    @Option(names = "--namespace", paramLabel = "NAME", description = "Writes only the Things of this namespace.")
    Optional<String> namespace;

    @Override
    public Integer call() {
        PrintStream out = new PrintStream(new BufferedOutputStream(System.out), false, UTF_8);
        new RemoteDirectory(from, token)
                .in(namespace)
                .list(td -> out.append(Json.text(Json.parse(td, Inputs.MAX_NESTING)))
                        .append('\n'));
        if (out.checkError() || System.out.checkError()) {
            throw new CannotStart("The output could not be written, so it is not complete.");
        }
        return 0;
    }
}
