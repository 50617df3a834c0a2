package dev.wotdir.search.sparql.plan;

import dev.wotdir.search.mirror.Step;
import java.util.function.BooleanSupplier;

/** Keeps the row if a test holds for it. */
final class FilterStep implements Step {
    private final BooleanSupplier test;
    private boolean tested;

    FilterStep(BooleanSupplier test) {
        this.test = test;
    }

    /** {@code EXISTS}, or {@code NOT EXISTS} if no solution is wanted. */
    static Step exists(Step pattern, boolean wanted) {
        return new FilterStep(() -> {
            pattern.open();
            boolean found = pattern.next();
            if (found) {
                pattern.close();
            }
            return found == wanted;
        });
    }

    @Override
    public void open() {
        tested = false;
    }

    @Override
    public boolean next() {
        boolean passes = !tested && test.getAsBoolean();
        tested = true;
        return passes;
    }

    @Override
    public void close() {}
}
