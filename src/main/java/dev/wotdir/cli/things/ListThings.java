package dev.wotdir.cli.things;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.cli.io.Inputs;
import dev.wotdir.cli.io.NoVariable;
import dev.wotdir.cli.remote.Query;
import dev.wotdir.cli.remote.RemoteDirectory;
import dev.wotdir.cli.remote.RemoteListing;
import dev.wotdir.cli.terminal.JsonArrayPrinter;
import dev.wotdir.json.Json;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code wotdir list}. */
@RegisterForReflection
@NoVariable
@Command(
        name = "list",
        description = {"Lists Things.", "With filters, it lists a Thing if all of them hold."},
        footer = {
            "%nExamples:",
            "  wotdir list --type saref:LightSwitch",
            "  wotdir list --sort-by modified --sort-order desc --limit 10",
            "  wotdir list --modified-before 2026-03-01 --ids | xargs -r wotdir delete"
        })
public final class ListThings extends ThingsCommand {
    @Mixin
    FilterOptions filters;

    @Option(names = "--limit", paramLabel = "N", order = 90, description = "At most this many Things.")
    Optional<Long> limit;

    @Option(names = "--offset", paramLabel = "N", order = 91, description = "Skips this many Things.")
    Optional<Long> offset;

    @Option(names = "--ids", order = 92, description = "Prints only the ids.")
    boolean ids;

    @Override
    public Integer call() {
        if (limit.filter(given -> given < 1).isPresent()) {
            throw new CannotStart("--limit must be 1 or more.");
        }
        if (json) {
            JsonArrayPrinter array = new JsonArrayPrinter(terminal);
            read(text -> {
                JsonNode td = Json.parse(text, Inputs.MAX_NESTING);
                (ids ? Json.member(td, "id") : Optional.of(td)).ifPresent(array::add);
            });
            array.finish();
        } else if (ids) {
            read(text -> Json.strings(row(text).path("id")).forEach(terminal::result));
        } else {
            ThingTable table = new ThingTable(terminal);
            read(text -> table.add(row(text)));
            if (!table.finish()) {
                terminal.remark("No Things found.");
            }
        }
        return 0;
    }

    private static JsonNode row(String td) {
        JsonNode row = Json.onlyMembers(td, ThingTable.MEMBERS);
        if (row.isEmpty()) {
            throw Refusal.invalid("It holds something that is not a TD.");
        }
        return row;
    }

    private void read(Consumer<String> each) {
        RemoteDirectory directory = directory();
        Query query = filters.query().with("offset", offset);
        if (!query.names().isEmpty()) {
            requireOffered(directory, query);
        }
        RemoteListing listing = new RemoteListing(directory, query.with("limit", limit));
        if (limit.isPresent() || offset.isPresent()) {
            listing.readUpTo(limit.orElse(Long.MAX_VALUE), each);
        } else {
            listing.readAll(each);
        }
    }

    /** A directory ignores a filter that it lacks and lists everything, which a script might then delete. */
    private static void requireOffered(RemoteDirectory directory, Query query) {
        JsonNode offered = directory.json(directory.description()).at("/properties/things/uriVariables");
        for (String name : query.names()) {
            if (!offered.has(name)) {
                String flag = name.replaceAll("_|(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
                throw new CannotStart(directory.base() + " does not offer --" + flag + ".");
            }
        }
    }
}
