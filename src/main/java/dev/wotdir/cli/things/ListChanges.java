package dev.wotdir.cli.things;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.CannotStart;
import dev.wotdir.cli.io.NoVariable;
import dev.wotdir.cli.remote.Query;
import dev.wotdir.cli.remote.RemoteHistory;
import dev.wotdir.cli.terminal.JsonArrayPrinter;
import dev.wotdir.cli.terminal.Style;
import dev.wotdir.cli.terminal.Table;
import dev.wotdir.cli.terminal.Table.Column;
import dev.wotdir.cli.terminal.Table.Fit;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code wotdir history}. */
@RegisterForReflection
@NoVariable
@Command(
        name = "history",
        description = "Lists changes, newest first.",
        footer = {
            "%nExamples:",
            "  wotdir history urn:demo:hall-lamp",
            "  wotdir history --kind expired --since 2026-03-01"
        })
public final class ListChanges extends ThingsCommand {
    private static final int MAX_LIMIT = 1_000_000;

    @Parameters(arity = "0..1", paramLabel = "ID", description = "Only the changes of this Thing.")
    Optional<String> id;

    @Option(
            names = "--since",
            paramLabel = "TIME",
            description = {"Only at or after this time.", "Example: 2026-03-01T14:30:00Z"})
    Optional<String> since;

    @Option(names = "--until", paramLabel = "TIME", description = "Only at or before this time.")
    Optional<String> until;

    @Option(names = "--kind", paramLabel = "KIND", description = "Only created, updated, deleted or expired.")
    Optional<String> kind;

    @Option(names = "--author", paramLabel = "SUBJECT", description = "Only the changes by this subject of a token.")
    Optional<String> author;

    @Option(names = "--limit", paramLabel = "N", description = "At most this many changes (default: 100).")
    int limit = 100;

    @Override
    public Integer call() {
        if (limit < 1 || limit > MAX_LIMIT) {
            throw new CannotStart("--limit must be from 1 to " + MAX_LIMIT + ".");
        }
        Query filter = new Query()
                .with("id", id)
                .with("since", since)
                .with("until", until)
                .with("kind", kind)
                .with("author", author);
        List<JsonNode> found = new RemoteHistory(directory()).changes(filter, limit + 1);
        List<JsonNode> shown = found.subList(0, Math.min(limit, found.size()));
        if (json) {
            JsonArrayPrinter array = new JsonArrayPrinter(terminal);
            shown.forEach(array::add);
            array.finish();
        } else if (!printTable(shown)) {
            terminal.remark("No changes found.");
        }
        if (found.size() > limit) {
            terminal.remark("There are older changes; raise --limit to see them.");
        }
        return 0;
    }

    private boolean printTable(List<JsonNode> changes) {
        Table table = new Table(
                terminal,
                List.of(
                        new Column("REVISION", Fit.WHOLE),
                        new Column("TIME", Fit.EXTRA),
                        new Column("KIND", Fit.WHOLE),
                        new Column("ID", Fit.WHOLE),
                        new Column("AUTHOR", Fit.OPTIONAL),
                        new Column("NAMESPACE", Fit.OPTIONAL)));
        for (JsonNode change : changes) {
            table.add(List.of(
                    Style.PLAIN.of(change.path("revision").asText()),
                    Style.DIM.of(ThingTable.toTheSecond(change.path("time").asText())),
                    Style.ofChange(change.path("kind").asText()),
                    Style.CYAN.of(change.path("id").asText()),
                    Style.PLAIN.of(change.path("author").asText("")),
                    Style.PLAIN.of(change.path("namespace").asText())));
        }
        return table.finish();
    }
}
