package dev.wotdir.cli;

import dev.wotdir.cli.remote.RemoteDirectory;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flags that say which directory a command talks to, and as whom. */
@RegisterForReflection
@Command
final class DirectoryOptions {
    @Option(
            names = "--url",
            paramLabel = "URL",
            defaultValue = "http://localhost:8080",
            description = "The directory (default: http://localhost:8080).")
    String url;

    @Option(names = "--token", paramLabel = "TOKEN", description = "A bearer token for that directory.")
    Optional<String> token;

    RemoteDirectory directory() {
        return new RemoteDirectory(url, token);
    }
}
