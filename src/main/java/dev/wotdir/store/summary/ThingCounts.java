package dev.wotdir.store.summary;

import dev.wotdir.store.read.CountReader;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.page.Cluster;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.thing.page.Facet;
import dev.wotdir.thing.page.Grid;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Counts Things in memory where it can, and otherwise in the database. The results are the same. */
@Singleton
public class ThingCounts {
    private final Summaries summaries;
    private final CountReader reader;

    ThingCounts(Summaries summaries, CountReader reader) {
        this.summaries = summaries;
        this.reader = reader;
    }

    /** For each list, up to {@code limit} of its values, the most frequent first. */
    public Uni<List<Facet>> facets(Visibility visibility, Condition filter, List<String> lists, int limit) {
        return orElse(
                summaries.scan(visibility, filter, scan -> scan.facets(lists, limit)),
                () -> reader.facets(visibility, filter, lists, limit));
    }

    /** One for each cell that has a Thing. */
    public Uni<List<Cluster>> clusters(Visibility visibility, Condition filter, Grid grid) {
        return orElse(
                summaries.scan(visibility, filter, scan -> scan.clusters(grid)),
                () -> reader.clusters(visibility, filter, grid));
    }

    /** How many pass a filter, if that is known without asking the database. This loads no summaries. */
    public Uni<Optional<Long>> total(Visibility visibility, Condition filter) {
        return summaries.isLoaded() && !filter.equals(Condition.ALWAYS)
                ? summaries.scan(visibility, filter, SummaryScan::count)
                : Uni.createFrom().item(Optional.empty());
    }

    /** About what share of the visible Things pass a filter, or 0 unless they are known to be many. It may be out of date. */
    public double share(Visibility visibility, Condition filter) {
        return summaries.share(visibility, filter);
    }

    private static <T> Uni<T> orElse(Uni<Optional<T>> inMemory, Supplier<Uni<T>> inDatabase) {
        return inMemory.chain(found -> found.map(Uni.createFrom()::<T>item).orElseGet(inDatabase));
    }
}
