package dev.wotdir.search.jsonpath;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.wotdir.json.Json;
import dev.wotdir.search.QueryResult;
import dev.wotdir.search.TdSequence;
import java.util.AbstractList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** The array of all TDs, read on demand. A TD that was deleted meanwhile is the missing node. */
final class LazyArray extends AbstractList<JsonNode> {
    private final TdSequence tds;

    private LazyArray(TdSequence tds) {
        this.tds = tds;
    }

    static ArrayNode of(TdSequence tds) {
        return new ArrayNode(JsonNodeFactory.instance, new LazyArray(tds));
    }

    /** Writes a value that may be, or hold, such an array, without building all of its text first. */
    static void write(JsonNode value, QueryResult out) {
        if (!value.isArray()) {
            out.write(Json.bytes(value));
            return;
        }
        writeArray(value::forEach, out);
    }

    /** Writes the values that {@code source} passes to its argument, as one array. */
    static void writeArray(Consumer<Consumer<JsonNode>> source, QueryResult out) {
        AtomicBoolean begun = new AtomicBoolean();
        out.write('[');
        source.accept(item -> {
            if (!item.isMissingNode()) {
                if (begun.getAndSet(true)) {
                    out.write(',');
                }
                write(item, out);
            }
        });
        out.write(']');
    }

    @Override
    public JsonNode get(int index) {
        return tds.get(index).orElse(MissingNode.getInstance());
    }

    @Override
    public int size() {
        return tds.size();
    }
}
