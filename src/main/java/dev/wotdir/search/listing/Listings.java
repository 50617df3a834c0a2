package dev.wotdir.search.listing;

import dev.wotdir.access.Caller;
import dev.wotdir.directory.Catalog;
import dev.wotdir.directory.Listing;
import dev.wotdir.search.sparql.SparqlSearch;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.thing.page.Facet;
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

    public Uni<List<Facet>> facets(Caller caller, Filters filters, List<String> lists) {
        return condition(caller, filters).chain(condition -> catalog.facets(caller, condition, lists));
    }

    private Uni<Condition> condition(Caller caller, Filters filters) {
        Condition indexed = filters.condition();
        Optional<String> pattern = filters.where();
        return pattern.isEmpty()
                ? Uni.createFrom().item(indexed)
                : sparql.where(caller, pattern.get()).map(matching -> Condition.All.of(List.of(indexed, matching)));
    }
}
