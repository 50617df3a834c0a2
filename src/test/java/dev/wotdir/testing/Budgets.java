package dev.wotdir.testing;

import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.memory.Share;
import dev.wotdir.search.QueryBudget;
import java.time.Duration;

/** For the code that takes a query's budget, outside a server. */
public final class Budgets {
    private Budgets() {}

    public static QueryBudget of(long bytes) {
        return new QueryBudget(bytes, new MemoryBudget(Long.MAX_VALUE / 2, Duration.ofMinutes(1)).open(Share.TRUSTED));
    }
}
