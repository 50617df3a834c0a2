package dev.wotdir.cli.remote;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flags that say which directory a command talks to, and as whom. */
@RegisterForReflection
@Command
public final class DirectoryOptions {
    @Option(
            names = "--url",
            paramLabel = "URL",
            defaultValue = RemoteDirectory.DEFAULT_URL,
            order = 100,
            description = {"The directory (WOTDIR_URL).", "Default: " + RemoteDirectory.DEFAULT_URL})
    String url;

    @Option(
            names = "--token",
            paramLabel = "TOKEN",
            order = 101,
            description = "A bearer token for that directory (WOTDIR_TOKEN).")
    Optional<String> token;

    public RemoteDirectory directory() {
        return new RemoteDirectory(url, token);
    }
}
