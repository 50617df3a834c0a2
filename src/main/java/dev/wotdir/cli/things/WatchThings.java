package dev.wotdir.cli.things;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.cli.io.Inputs;
import dev.wotdir.cli.io.NoVariable;
import dev.wotdir.cli.remote.Query;
import dev.wotdir.cli.remote.RemoteEvents;
import dev.wotdir.cli.terminal.Style;
import dev.wotdir.json.Json;
import dev.wotdir.outbound.EventParser.ServerEvent;
import dev.wotdir.thing.Change;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code wotdir watch}. */
@RegisterForReflection(targets = {WatchThings.class, Change.Kind.class})
@NoVariable
@Command(
        name = "watch",
        description = {
            "Prints each change as it happens.",
            "It reconnects by itself, and then prints the changes that it missed. With --json, each line is an object."
        },
        footer = {"%nExamples:", "  wotdir watch", "  wotdir watch urn:demo:hall-lamp --diff"})
public final class WatchThings extends ThingsCommand {
    @Parameters(arity = "0..1", paramLabel = "ID", description = "Only the changes of this Thing.")
    Optional<String> id;

    @Option(names = "--type", paramLabel = "TYPE", description = "Only Things with this @type.")
    Optional<String> type;

    @Option(names = "--kind", paramLabel = "KIND", description = "Only created, updated or deleted.")
    Optional<Change.Kind> kind;

    @Option(names = "--diff", description = "Also prints the new TD, or what has changed as a merge patch.")
    boolean diff;

    @Option(names = "--after", paramLabel = "REVISION", description = "First prints the changes after this revision.")
    Optional<Long> after;

    @Override
    public Integer call() {
        String path = new Query()
                .with("id", id)
                .with("type", type)
                .with("diff", diff)
                .on("/events" + kind.map(only -> "/" + only.eventName()).orElse(""));
        new RemoteEvents(directory(), path, after, terminal::remark).follow(this::print);
        return 0;
    }

    private void print(Optional<String> revision, ServerEvent event) {
        JsonNode data = dataOf(event);
        String thing = data.path("id").asText();
        String change = event.name().replaceFirst("^thing_", "");
        // Other directories do not filter by id.
        if (id.isPresent() && !id.get().equals(thing)) {
            return;
        }
        if (json) {
            ObjectNode line = Json.object();
            revision.ifPresent(text ->
                    line.set("revision", text.matches("[1-9]\\d{0,17}") ? Json.number(text) : line.textNode(text)));
            line.put("kind", change).put("id", thing);
            terminal.json(diff ? line.set("data", data) : line);
            return;
        }
        terminal.result(List.of(
                Style.DIM.of(revision.orElse("-") + "  "), Style.ofChange(change), Style.CYAN.of("  " + thing)));
        if (data instanceof ObjectNode members && members.size() > 1) {
            terminal.indented(members.without("id"));
        }
    }

    private static JsonNode dataOf(ServerEvent event) {
        try {
            return Json.parse(event.data(), Inputs.MAX_NESTING);
        } catch (Refusal notJson) {
            throw new CannotStart("The directory sent an event that is not JSON.", notJson);
        }
    }
}
