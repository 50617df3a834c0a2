package dev.wotdir.cli.terminal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.bytes.ControlCharacters;
import dev.wotdir.cli.terminal.Style.Span;
import dev.wotdir.json.Json;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Lays JSON out with one member on each line, and a colour for names and for strings. Numbers keep their digits. */
public final class IndentedJson {
    private final Consumer<List<Span>> lines;
    private List<Span> line = new ArrayList<>();

    private IndentedJson(Consumer<List<Span>> lines) {
        this.lines = lines;
    }

    static void forEachLine(JsonNode value, Consumer<List<Span>> each) {
        IndentedJson layout = new IndentedJson(each);
        layout.add(value, 0);
        layout.breakLine(0);
    }

    public static List<String> lines(JsonNode value) {
        List<String> lines = new ArrayList<>();
        forEachLine(value, line -> lines.add(line.stream().map(Span::text).collect(Collectors.joining())));
        return lines;
    }

    private void add(JsonNode value, int depth) {
        if (value.isEmpty()) {
            line.add((value.isTextual() ? Style.GREEN : Style.PLAIN).of(text(value)));
            return;
        }
        line.add(Style.PLAIN.of(value.isObject() ? "{" : "["));
        Iterator<String> names = value.fieldNames();
        for (Iterator<JsonNode> values = value.values(); values.hasNext(); ) {
            breakLine(depth + 1);
            if (names.hasNext()) {
                line.add(Style.BLUE.of(text(TextNode.valueOf(names.next()))));
                line.add(Style.PLAIN.of(": "));
            }
            add(values.next(), depth + 1);
            line.add(Style.PLAIN.of(values.hasNext() ? "," : ""));
        }
        breakLine(depth);
        line.add(Style.PLAIN.of(value.isObject() ? "}" : "]"));
    }

    private void breakLine(int depth) {
        lines.accept(line);
        line = new ArrayList<>(List.of(Style.PLAIN.of("  ".repeat(depth))));
    }

    private static String text(JsonNode value) {
        return ControlCharacters.escapedInJson(Json.text(value));
    }
}
