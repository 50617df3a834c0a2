package dev.wotdir.cli.things;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.cli.io.NoVariable;
import dev.wotdir.cli.remote.Query;
import dev.wotdir.cli.remote.RemoteDirectory;
import dev.wotdir.cli.remote.RemoteHistory;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code wotdir get}. */
@RegisterForReflection
@NoVariable
@Command(
        name = "get",
        description = "Prints the TD of a Thing.",
        footer = {"%nExamples:", "  wotdir get urn:demo:hall-lamp", "  wotdir get urn:demo:hall-lamp --revision 3"})
public final class GetThing extends ThingsCommand {
    @Parameters(paramLabel = "ID", description = "The Thing's id.")
    String id;

    @Option(names = "--revision", paramLabel = "N", description = "The TD as it was at this revision.")
    Optional<Long> revision;

    @Option(
            names = "--at",
            paramLabel = "TIME",
            description = {"The TD as it was at this time.", "Example: 2026-03-01T14:30:00Z"})
    Optional<String> time;

    @Override
    public Integer call() {
        RemoteDirectory directory = directory();
        Query version = new Query().with("revision", revision).with("at", time);
        if (!version.names().isEmpty()) {
            RemoteHistory history = new RemoteHistory(directory);
            history.requireKept(id);
            revision.ifPresent(history::requireReached);
        }
        JsonNode td = directory.json(directory.get(version.on(RemoteDirectory.pathOf(id))));
        if (json) {
            terminal.json(td);
        } else {
            terminal.indented(td);
        }
        return 0;
    }
}
