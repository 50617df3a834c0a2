package dev.wotdir.cli.things;

import dev.wotdir.cli.io.NoVariable;
import dev.wotdir.cli.remote.DirectoryOptions;
import dev.wotdir.cli.remote.RemoteDirectory;
import dev.wotdir.cli.terminal.Terminal;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that all of these commands have. */
@RegisterForReflection
@Command(sortOptions = false, abbreviateSynopsis = true)
abstract class ThingsCommand implements Callable<Integer> {
    @Mixin
    DirectoryOptions directoryOptions;

    @Option(
            names = "--namespace",
            paramLabel = "NAME",
            order = 102,
            description = "Only the Things of this namespace (WOTDIR_NAMESPACE).")
    Optional<String> namespace;

    @NoVariable
    @Option(names = "--json", order = 99, description = "Prints JSON, for programs.")
    boolean json;

    final Terminal terminal = newTerminal();

    Terminal newTerminal() {
        return Terminal.forOutput();
    }

    RemoteDirectory directory() {
        return directoryOptions.directory().in(namespace);
    }
}
