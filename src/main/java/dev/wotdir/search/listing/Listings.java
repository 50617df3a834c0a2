package dev.wotdir.search.listing;

import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.directory.Catalog;
import dev.wotdir.directory.Listing;
import dev.wotdir.search.sparql.SparqlSearch;
import dev.wotdir.thing.page.Cluster;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.thing.page.Facet;
import dev.wotdir.thing.page.Grid;
import dev.wotdir.thing.page.Page;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** Lists and counts the Things that pass {@link Filters}. */
@Singleton
public class Listings {
    private final Catalog catalog;
    private final SparqlSearch sparql;

    Listings(Catalog catalog, SparqlSearch sparql) {
        this.catalog = catalog;
        this.sparql = sparql;
    }

    public Uni<Listing> list(Caller caller, Filters filters, Page page) {
        return condition(caller, filters).chain(condition -> catalog.list(caller, page.and(condition)));
    }

    /** For each list, up to {@code limit} of its values, the most frequent first. */
    public Uni<List<Facet>> facets(Caller caller, Filters filters, List<String> lists, int limit) {
        if (limit < 1 || limit > Facet.MAX_VALUES) {
            throw Refusal.invalid("limit must be from 1 to " + Facet.MAX_VALUES + ", not " + limit + ".");
        }
        return condition(caller, filters).chain(condition -> catalog.facets(caller, condition, lists, limit));
    }

    /** The Things that have a position, as clusters, and a listing of those that are alone in theirs. */
    public record Clusters(List<Cluster> clusters, Listing singles) {}

    public Uni<Clusters> clusters(Caller caller, Filters filters, Grid grid) {
        return condition(caller, filters)
                .chain(condition -> catalog.clusters(caller, condition, grid))
                .chain(clusters -> {
                    List<Long> keys = clusters.stream()
                            .filter(cluster -> cluster.count() == 1)
                            .map(Cluster::firstKey)
                            .toList();
                    return catalog.list(caller, Page.all(new Condition.HasKey(keys)))
                            .map(singles -> new Clusters(clusters, singles));
                });
    }

    private Uni<Condition> condition(Caller caller, Filters filters) {
        Condition indexed = filters.condition();
        Optional<String> pattern = filters.where();
        return pattern.isEmpty()
                ? Uni.createFrom().item(indexed)
                : sparql.where(caller, pattern.get()).map(matching -> Condition.All.of(List.of(indexed, matching)));
    }
}
