package dev.wotdir.search.xpath;

import dev.wotdir.Refusal;
import dev.wotdir.search.QueryBudget;
import java.math.BigDecimal;
import net.sf.saxon.ma.arrays.ArrayItem;
import net.sf.saxon.ma.map.MapItem;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.om.Item;
import net.sf.saxon.value.BigDecimalValue;
import net.sf.saxon.value.BigIntegerValue;
import net.sf.saxon.value.StringValue;

/** Adds up the memory that values take, and refuses as soon as they would not fit in the budget. */
final class SizeCounter {
    static final int ITEM_BYTES = 48;

    /** A single operation on longer numbers would take too long between two budget checks. */
    private static final int MAX_DIGITS = 10_000;

    private final QueryBudget budget;
    private long bytes;

    SizeCounter(QueryBudget budget) {
        this.budget = budget;
    }

    static void allowDigits(long digits) {
        if (digits > MAX_DIGITS) {
            throw Refusal.tooExpensive("A number in a query may have at most " + MAX_DIGITS + " digits.");
        }
    }

    /** An array is counted with all nested arrays, even shared ones, since atomizing it flattens them. */
    void add(Item item) {
        bytes += ITEM_BYTES;
        if (item instanceof StringValue text) {
            bytes += text.length() * Character.BYTES;
        } else if (item instanceof BigIntegerValue integer) {
            addNumber(new BigDecimal(integer.asBigInteger()));
        } else if (item instanceof BigDecimalValue decimal) {
            addNumber(decimal.getDecimalValue());
        } else if (isLazy(item)) {
            bytes += ITEM_BYTES;
        } else if (item instanceof ArrayItem array) {
            bytes += (long) array.arrayLength() * Long.BYTES;
            array.members().forEach(this::addAll);
        } else if (item instanceof MapItem map) {
            bytes += (long) map.size() * 2 * ITEM_BYTES;
        }
        budget.allow(bytes);
    }

    void addAll(GroundedValue value) {
        value.asIterable().forEach(this::add);
    }

    /** Counts what is nested in maps too. */
    void addUnfolded(GroundedValue value) {
        for (Item item : value.asIterable()) {
            add(item);
            if (isLazy(item)) {
                continue;
            }
            if (item instanceof MapItem map) {
                map.keyValuePairs().forEach(entry -> addUnfolded(entry.value));
            } else if (item instanceof ArrayItem array) {
                array.members().forEach(this::addUnfolded);
            }
        }
    }

    private static boolean isLazy(Item item) {
        return item instanceof JsonBacked || item instanceof JsonArray;
    }

    private void addNumber(BigDecimal number) {
        int bits = number.unscaledValue().bitLength();
        allowDigits(Math.max((long) (bits * Math.log10(2)), Math.abs((long) number.scale())));
        bytes += bits / Byte.SIZE;
    }
}
