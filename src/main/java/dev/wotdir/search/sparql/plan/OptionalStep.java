package dev.wotdir.search.sparql.plan;

import dev.wotdir.search.mirror.Step;

/** {@code OPTIONAL}: the solutions of a step, or the row as it is if there are none. */
final class OptionalStep implements Step {
    private final Step inner;
    private boolean innerIsOpen;
    private boolean matched;

    OptionalStep(Step inner) {
        this.inner = inner;
    }

    @Override
    public void open() {
        inner.open();
        innerIsOpen = true;
        matched = false;
    }

    @Override
    public boolean next() {
        if (!innerIsOpen) {
            return false;
        }
        innerIsOpen = inner.next();
        matched |= innerIsOpen;
        return innerIsOpen || !matched;
    }

    @Override
    public void close() {
        if (innerIsOpen) {
            inner.close();
        }
    }
}
