package dev.wotdir.td.model;

import dev.wotdir.Refusal;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The chain of models and definitions that were followed by reference, outermost first. */
record ReferenceChain(List<String> steps) {
    static final ReferenceChain EMPTY = new ReferenceChain(List.of());

    private static final int MAX_DEPTH = 32;

    /** Adds a step. Throws a {@link Refusal} if that makes a cycle or the chain is too long. */
    ReferenceChain then(String step) {
        ReferenceChain longer = new ReferenceChain(
                Stream.concat(steps.stream(), Stream.of(step)).toList());
        if (steps.contains(step)) {
            throw longer.broken("The references form a cycle");
        }
        if (steps.size() == MAX_DEPTH) {
            throw Refusal.tooExpensive(
                    "The references are more than " + MAX_DEPTH + " deep: " + longer.describe() + ".");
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
