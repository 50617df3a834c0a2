package dev.wotdir.search.sparql.plan;

import dev.wotdir.search.QueryBudget;
import dev.wotdir.search.mirror.Step;
import java.util.List;

/** {@code UNION}, and {@code |} in a path: the solutions of one step after those of another. */
final class UnionStep implements Step {
    private final List<Step> branches;
    private final QueryBudget budget;
    private int current;

    UnionStep(List<Step> branches, QueryBudget budget) {
        this.branches = branches;
        this.budget = budget;
    }

    @Override
    public void open() {
        budget.check(); // empty branches multiply the solutions without a look at any graph
        current = 0;
        branches.get(0).open();
    }

    @Override
    public boolean next() {
        while (!branches.get(current).next()) {
            if (++current == branches.size()) {
                return false;
            }
            branches.get(current).open();
        }
        return true;
    }

    @Override
    public void close() {
        branches.get(current).close();
    }
}
