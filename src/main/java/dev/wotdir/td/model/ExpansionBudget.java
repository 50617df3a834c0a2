package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.function.LongConsumer;

/** Limits the expansion of one request's models, since a few small models can expand to an enormous document. */
public final class ExpansionBudget {
    private static final int MAX_LOOKUPS = 200;
    private static final int MAX_PARTS = 100;
    private static final int MAX_NESTING = 200;
    private static final int MAX_VALUES = 500_000;
    private static final int MAX_CHARACTERS = 8_000_000;

    /** About the memory of one value in a tree. */
    private static final int VALUE_BYTES = 120;

    private final LongConsumer charge;
    private ReferenceChain chain = ReferenceChain.EMPTY;
    private int lookups;
    private int parts;
    private int values;
    private long characters;

    /** {@code charge} is told how much memory is about to be used. */
    public ExpansionBudget(LongConsumer charge) {
        this.charge = charge;
    }

    /** Notes which references are being followed, for the message if a limit is passed. */
    public ReferenceChain following(ReferenceChain references) {
        chain = references;
        return references;
    }

    public void spendLookup() {
        require(++lookups, MAX_LOOKUPS, "references to other models");
    }

    public void spendPart() {
        require(++parts, MAX_PARTS, "parts");
    }

    void spendText(String text) {
        characters += text.length();
        require(characters, MAX_CHARACTERS, "characters");
        charge.accept(2L * text.length());
    }

    /** Charges for a value and its member names, but not for nested values. */
    public void spendValue(JsonNode value, int depth) {
        require(depth, MAX_NESTING, "levels of nesting");
        require(++values, MAX_VALUES, "values");
        charge.accept(VALUE_BYTES);
        spendText(value.asText());
        value.fieldNames().forEachRemaining(this::spendText);
    }

    /** Charges for a deep copy and then makes it. {@code depth} is the nesting level that it will be placed at. */
    public <T extends JsonNode> T copy(T value, int depth) {
        spendAll(value, depth);
        return value.deepCopy();
    }

    private void spendAll(JsonNode value, int depth) {
        spendValue(value, depth);
        for (JsonNode inner : value) {
            spendAll(inner, depth + 1);
        }
    }

    private void require(long spent, int max, String what) {
        if (spent > max) {
            throw chain.tooExpensive("The model expands to more than " + max + " " + what);
        }
    }
}
