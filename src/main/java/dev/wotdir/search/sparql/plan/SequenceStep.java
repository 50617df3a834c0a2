package dev.wotdir.search.sparql.plan;

import dev.wotdir.search.mirror.Step;
import java.util.List;

/** A join, as nested loops: each step runs for each solution of those before it. */
final class SequenceStep implements Step {
    private final Step[] steps;

    /** How many of the steps are open. */
    private int depth;

    private boolean started;

    private SequenceStep(List<Step> steps) {
        this.steps = steps.toArray(Step[]::new);
    }

    static Step of(List<Step> steps) {
        return steps.size() == 1 ? steps.get(0) : new SequenceStep(steps);
    }

    @Override
    public void open() {
        started = false;
    }

    @Override
    public boolean next() {
        if (!started) {
            started = true;
            if (steps.length == 0) {
                return true;
            }
            steps[depth++].open();
        }
        while (depth > 0) {
            if (!steps[depth - 1].next()) {
                depth--;
            } else if (depth == steps.length) {
                return true;
            } else {
                steps[depth++].open();
            }
        }
        return false;
    }

    @Override
    public void close() {
        while (depth > 0) {
            steps[--depth].close();
        }
    }
}
