package dev.wotdir.cli.things;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.cli.terminal.Style;
import dev.wotdir.cli.terminal.Table;
import dev.wotdir.cli.terminal.Table.Column;
import dev.wotdir.cli.terminal.Table.Fit;
import dev.wotdir.cli.terminal.Terminal;
import dev.wotdir.json.Json;
import java.util.List;
import java.util.Set;

/** A table with one row for each TD. */
final class ThingTable {
    /** All that a row needs of a TD. */
    static final Set<String> MEMBERS = Set.of("id", "title", "@type", "registration");

    private final Table table;

    ThingTable(Terminal terminal) {
        table = new Table(
                terminal,
                List.of(
                        new Column("ID", Fit.WHOLE),
                        new Column("TITLE", Fit.TEXT),
                        new Column("TYPE", Fit.OPTIONAL),
                        new Column("MODIFIED", Fit.EXTRA)));
    }

    void add(JsonNode td) {
        table.add(List.of(
                Style.CYAN.of(td.path("id").asText()),
                Style.PLAIN.of(td.path("title").asText()),
                Style.PLAIN.of(String.join(",", Json.strings(td.path("@type")))),
                Style.DIM.of(toTheSecond(td.at("/registration/modified").asText()))));
    }

    /** Returns whether it has rows. */
    boolean finish() {
        return table.finish();
    }

    static String toTheSecond(String time) {
        return time.replaceFirst("\\.\\d+", "");
    }
}
