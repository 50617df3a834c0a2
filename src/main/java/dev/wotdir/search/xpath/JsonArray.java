package dev.wotdir.search.xpath;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.AbstractList;
import java.util.Iterator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.sf.saxon.ma.arrays.SimpleArrayItem;
import net.sf.saxon.om.GroundedValue;

/** A JSON array, or all the TDs, as an XPath array whose members are made when they are asked for. */
final class JsonArray extends SimpleArrayItem {
    private final IntFunction<JsonNode> items;

    JsonArray(int size, IntFunction<JsonNode> items) {
        super(new AbstractList<>() {
            @Override
            public GroundedValue get(int index) {
                return XPathValues.of(() -> items.apply(index));
            }

            @Override
            public int size() {
                return size;
            }
        });
        this.items = items;
    }

    static JsonArray of(TdCache things) {
        return new JsonArray(things.size(), things::get);
    }

    /** The items, read one at a time, without Things that were deleted meanwhile. */
    Iterator<JsonNode> items() {
        return IntStream.range(0, arrayLength())
                .mapToObj(items)
                .filter(item -> !item.isMissingNode())
                .iterator();
    }
}
