package dev.wotdir.td.model;

import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The chain of models and definitions that were followed by reference, outermost first.
 *
 * @param field where in the outermost model the first reference stands
 */
public record ReferenceChain(List<String> steps, Optional<String> field) {
    public static final ReferenceChain EMPTY = new ReferenceChain(List.of(), Optional.empty());

    private static final int MAX_DEPTH = 32;

    /** Adds a step. Throws a {@link Refusal} if that makes a cycle or the chain is too long. */
    public ReferenceChain then(String step) {
        ReferenceChain longer = new ReferenceChain(
                Stream.concat(steps.stream(), Stream.of(step)).toList(), field);
        if (steps.contains(step)) {
            throw longer.broken("The references form a cycle");
        }
        if (steps.size() == MAX_DEPTH) {
            throw longer.tooExpensive("The references are more than " + MAX_DEPTH + " deep");
        }
        return longer;
    }

    /** Notes where a reference stands, if it is the first. */
    public ReferenceChain at(Collection<?> path) {
        return field.isPresent()
                ? this
                : new ReferenceChain(steps, Optional.of(Mistake.at(path, "").field()));
    }

    /** Whether no reference has been followed yet. */
    boolean isAtStart() {
        return steps.size() == 1;
    }

    public Refusal broken(String problem) {
        return refusal(Refusal.Reason.INVALID, problem);
    }

    Refusal tooExpensive(String problem) {
        return refusal(Refusal.Reason.TOO_EXPENSIVE, problem);
    }

    /** The refusal of a fetch, with the reference that led to it. */
    Refusal notFetched(String reference, Refusal cause) {
        Refusal located = refusal(cause.reason(), "The model " + Refusal.quote(reference) + " could not be fetched");
        List<Mistake> explained = located.mistakes().stream()
                .map(mistake -> new Mistake(mistake.field(), mistake.description() + ". " + cause.getMessage()))
                .toList();
        return new Refusal(cause.reason(), located.getMessage() + " " + cause.getMessage(), explained);
    }

    private Refusal refusal(Refusal.Reason reason, String problem) {
        String text = problem + ": " + steps.stream().map(Refusal::quote).collect(Collectors.joining(" → "));
        String place = field.map(start -> ", from " + Refusal.quote(start)).orElse("");
        return new Refusal(
                reason,
                text + place + ".",
                List.of(new Mistake(field.orElse(Mistake.ROOT), "does not resolve. " + text)));
    }
}
