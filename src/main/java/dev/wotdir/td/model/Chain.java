package dev.wotdir.td.model;

import dev.wotdir.Refusal;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The chain of models and definitions that were followed by reference, outermost first. */
record Chain(List<String> steps) {
    static final Chain EMPTY = new Chain(List.of());

    private static final int LONGEST = 32;

    /** Adds a step. Throws a {@link Refusal} if that makes a cycle or the chain is too long. */
    Chain then(String step) {
        Chain longer = new Chain(Stream.concat(steps.stream(), Stream.of(step)).toList());
        if (steps.contains(step)) {
            throw longer.broken("The references form a cycle");
        }
        if (steps.size() == LONGEST) {
            throw new Refusal(
                    Refusal.Reason.TOO_EXPENSIVE,
                    "The references are more than " + LONGEST + " deep: " + longer.describe() + ".");
        }
        return longer;
    }

    Refusal broken(String problem) {
        return Refusal.invalid(problem + ": " + describe() + ".");
    }

    private String describe() {
        return steps.stream().map(Refusal::quote).collect(Collectors.joining(" → "));
    }
}
