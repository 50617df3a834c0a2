package dev.wotdir.cli;

import dev.wotdir.cli.io.Inputs;
import dev.wotdir.cli.remote.Query;
import dev.wotdir.cli.remote.RemoteDirectory;
import dev.wotdir.cli.remote.RemoteListing;
import dev.wotdir.cli.terminal.ClosedPipe;
import dev.wotdir.cli.terminal.Terminal;
import dev.wotdir.json.Json;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code wotdir export}. */
@RegisterForReflection
@Command(
        name = "export",
        description = "Writes every Thing as JSON Lines, for import.",
        footer = "%nExample:%n  wotdir export > things.jsonl")
final class Export implements Callable<Integer> {
    @Option(
            names = {"--from", "--url"},
            paramLabel = "URL",
            defaultValue = RemoteDirectory.DEFAULT_URL,
            description = {"The directory to read (WOTDIR_URL).", "Default: " + RemoteDirectory.DEFAULT_URL})
    String url;

    @Option(names = "--token", paramLabel = "TOKEN", description = "A bearer token for that directory (WOTDIR_TOKEN).")
    Optional<String> token;

    @Option(
            names = "--namespace",
            paramLabel = "NAME",
            description = "Only the Things of this namespace (WOTDIR_NAMESPACE).")
    Optional<String> namespace;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.forOutput();
        RemoteDirectory directory = new RemoteDirectory(url, token).patient().in(namespace);
        try {
            new RemoteListing(directory, new Query()).readAll(td -> terminal.json(Json.parse(td, Inputs.MAX_NESTING)));
            return 0;
        } catch (ClosedPipe incomplete) {
            return 1;
        }
    }
}
