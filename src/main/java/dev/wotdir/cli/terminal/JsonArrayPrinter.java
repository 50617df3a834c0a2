package dev.wotdir.cli.terminal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;

/** Prints a JSON array as its items arrive, one on each line. Without {@link #finish}, it does not parse. */
public final class JsonArrayPrinter {
    private final Terminal terminal;
    private String pending = "";

    public JsonArrayPrinter(Terminal terminal) {
        this.terminal = terminal;
    }

    public void add(JsonNode item) {
        terminal.jsonLine(pending.isEmpty() ? "[" : pending + ",");
        pending = Json.text(item);
    }

    public void finish() {
        boolean empty = pending.isEmpty();
        breakOff();
        terminal.jsonLine(empty ? "[]" : "]");
    }

    /** Prints the item that is held back for its comma, and leaves the array open. After {@link #finish} it does nothing. */
    public void breakOff() {
        if (!pending.isEmpty()) {
            terminal.jsonLine(pending);
        }
        pending = "";
    }
}
