package dev.wotdir.search.xpath;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.search.QueryResult;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import net.sf.saxon.ma.arrays.ArrayItem;
import net.sf.saxon.ma.map.KeyValuePair;
import net.sf.saxon.ma.map.MapItem;
import net.sf.saxon.om.FunctionItem;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.SequenceIterator;
import net.sf.saxon.value.BooleanValue;
import net.sf.saxon.value.NumericValue;

/** Writes XPath items as JSON. */
record ResultWriter(QueryResult out) {
    void writeArray(SequenceIterator items) {
        writeEach('[', Stream.generate(items::next).takeWhile(Objects::nonNull).iterator(), this::writeItem, ']');
    }

    private void writeItem(Item item) {
        if (item instanceof JsonBacked part) {
            write(part.json());
        } else if (item instanceof RootNode root) {
            writeItem(root.asArray());
        } else if (item instanceof JsonArray array) {
            writeEach('[', array.items(), this::write, ']');
        } else if (item instanceof ArrayItem array) {
            writeEach('[', array.members().iterator(), this::writeValue, ']');
        } else if (item instanceof MapItem map) {
            writeMap(map);
        } else if (item instanceof FunctionItem) {
            throw Refusal.invalid("The result holds a function, which JSON cannot express.");
        } else if (item instanceof NumericValue number) {
            writeNumber(number);
        } else if (item instanceof BooleanValue truth) {
            write(BooleanNode.valueOf(truth.getBooleanValue()));
        } else {
            write(TextNode.valueOf(item.getStringValue()));
        }
    }

    /** A member of an array or a map, which can be any sequence. */
    private void writeValue(GroundedValue value) {
        switch (value.getLength()) {
            case 0 -> write(NullNode.getInstance());
            case 1 -> writeItem(value.head());
            default -> writeArray(value.iterate());
        }
    }

    private void writeMap(MapItem map) {
        var names = new HashSet<String>();
        Consumer<KeyValuePair> member = entry -> {
            String name = entry.key.getStringValue();
            if (!names.add(name)) {
                throw Refusal.invalid(
                        "The result holds a map with two keys that are both " + Refusal.quote(name) + " in JSON.");
            }
            write(TextNode.valueOf(name));
            out.write(':');
            writeValue(entry.value);
        };
        writeEach('{', map.keyValuePairs().iterator(), member, '}');
    }

    private void writeNumber(NumericValue number) {
        String literal = number.getStringValue();
        if (number.isNaN() || literal.endsWith("INF")) {
            throw Refusal.invalid("The result holds " + literal + ", which JSON cannot express.");
        }
        write(Json.number(literal));
    }

    private <T> void writeEach(char open, Iterator<T> parts, Consumer<T> writer, char close) {
        out.write(open);
        for (boolean first = true; parts.hasNext(); first = false) {
            if (!first) {
                out.write(',');
            }
            writer.accept(parts.next());
        }
        out.write(close);
    }

    private void write(JsonNode value) {
        out.write(Json.bytes(value.isMissingNode() ? NullNode.getInstance() : value));
    }
}
