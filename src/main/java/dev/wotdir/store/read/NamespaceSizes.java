package dev.wotdir.store.read;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.Visibility;
import jakarta.inject.Singleton;
import java.util.Objects;

/**
 * Remembers whose namespaces were large at their last listing. That only picks the plan of a query. PostgreSQL cannot,
 * since a prepared statement has one plan for all tenants, and would sort all Things of a large one for each page.
 */
@Singleton
class NamespaceSizes {
    private static final int MAX_NAMES = 20_000;
    private static final int TYPICAL_PAGE = 100;

    private final Cache<Visibility, Boolean> large = Caffeine.newBuilder()
            .maximumWeight(MAX_NAMES)
            .<Visibility, Boolean>weigher(
                    (visibility, any) -> 1 + visibility.namespaces().size())
            .build();

    /** Until it is known, {@code default} counts as large, as it is in a directory without namespaces. */
    boolean isLarge(Visibility visibility) {
        return Objects.requireNonNullElse(large.getIfPresent(visibility), visibility.includes(NamespaceName.DEFAULT));
    }

    /** Sorting reads {@code visible} rows, and a page from an index of all Things about page × all / visible. */
    void note(Visibility visibility, long visible, long all) {
        boolean isLarge = (double) visible * visible > (double) TYPICAL_PAGE * all;
        if (!visibility.isAll() && isLarge != isLarge(visibility)) {
            large.put(visibility, isLarge);
        }
    }
}
