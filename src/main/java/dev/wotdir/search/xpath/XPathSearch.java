package dev.wotdir.search.xpath;

import dev.wotdir.access.Caller;
import dev.wotdir.directory.Catalog;
import dev.wotdir.search.QueryPool;
import dev.wotdir.search.QueryResult;
import dev.wotdir.search.StoredTds;
import dev.wotdir.thing.page.Condition;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;

/** Answers XPath queries with one JSON array. */
@Singleton
public class XPathSearch {
    private final QueryPool pool;
    private final Catalog catalog;

    XPathSearch(QueryPool pool, Catalog catalog) {
        this.pool = pool;
        this.catalog = catalog;
    }

    public Uni<QueryResult> run(Caller caller, String query) {
        return pool.answer(
                caller,
                query,
                (budget, out) ->
                        XPathQuery.run(query, new StoredTds(catalog, caller, Condition.ALWAYS, budget), budget, out));
    }
}
