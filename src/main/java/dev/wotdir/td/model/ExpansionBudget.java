package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;

/** Limits the expansion of one request's models, since a few small models can expand to an enormous document. */
final class ExpansionBudget {
    private static final int MAX_LOOKUPS = 200;
    private static final int MAX_PARTS = 100;
    private static final int MAX_NESTING = 200;
    private static final int MAX_VALUES = 500_000;
    private static final int MAX_CHARACTERS = 8_000_000;

    /** About the memory of one value in a tree. */
    private static final int VALUE_BYTES = 120;

    private final ModelSource source;
    private int lookups;
    private int parts;
    private int values;
    private long characters;

    ExpansionBudget(ModelSource source) {
        this.source = source;
    }

    void spendLookup() {
        require(++lookups, MAX_LOOKUPS, "references to other models");
    }

    void spendPart() {
        require(++parts, MAX_PARTS, "parts");
    }

    void spendText(String text) {
        characters += text.length();
        require(characters, MAX_CHARACTERS, "characters");
        source.charge(2L * text.length());
    }

    /** Charges for a value and its member names, but not for nested values. */
    void spendValue(JsonNode value, int depth) {
        require(depth, MAX_NESTING, "levels of nesting");
        require(++values, MAX_VALUES, "values");
        source.charge(VALUE_BYTES);
        spendText(value.asText());
        value.fieldNames().forEachRemaining(this::spendText);
    }

    /** Charges for a deep copy and then makes it. {@code depth} is the nesting level that it will be placed at. */
    <T extends JsonNode> T copy(T value, int depth) {
        spendAll(value, depth);
        return value.deepCopy();
    }

    private void spendAll(JsonNode value, int depth) {
        spendValue(value, depth);
        for (JsonNode inner : value) {
            spendAll(inner, depth + 1);
        }
    }

    private static void require(long spent, int max, String what) {
        if (spent > max) {
            throw Refusal.tooExpensive("The model expands to more than " + max + " " + what + ".");
        }
    }
}
