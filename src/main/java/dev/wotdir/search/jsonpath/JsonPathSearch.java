package dev.wotdir.search.jsonpath;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.Settings.JsonPathDialect;
import dev.wotdir.access.Caller;
import dev.wotdir.directory.Catalog;
import dev.wotdir.search.QueryPool;
import dev.wotdir.search.QueryResult;
import dev.wotdir.search.StoredTds;
import dev.wotdir.search.TdSequence;
import dev.wotdir.thing.page.Condition;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.function.Function;

/** Answers JSONPath queries with one JSON array. */
@Singleton
public class JsonPathSearch {
    private final QueryPool pool;
    private final Catalog catalog;
    private final JsonPathDialect defaultDialect;

    JsonPathSearch(QueryPool pool, Catalog catalog, Settings settings) {
        this.pool = pool;
        this.catalog = catalog;
        this.defaultDialect = settings.jsonpathDialect();
    }

    public Uni<QueryResult> run(Caller caller, String query, Optional<JsonPathDialect> dialect) {
        return pool.answer(caller, query, (budget, out) -> {
            Function<Condition, TdSequence> tds = condition -> new StoredTds(catalog, caller, condition, budget);
            if (dialect.orElse(defaultDialect) == JsonPathDialect.JAYWAY) {
                Jayway.run(query, () -> tds.apply(Condition.ALWAYS), budget, out);
                return;
            }
            Syntax.Query parsed = parse(query);
            Evaluator evaluator = new Evaluator(() -> LazyArray.of(tds.apply(Condition.ALWAYS)), budget);
            ArrayNode candidates = LazyArray.of(tds.apply(Prefilter.of(parsed)));
            LazyArray.writeArray(found -> evaluator.select(parsed, candidates, found), out);
        });
    }

    private static Syntax.Query parse(String query) {
        try {
            return Parser.parse(query);
        } catch (Refusal mistake) {
            throw query.startsWith("$") && Jayway.parses(query)
                    ? Refusal.invalid(
                            mistake.getMessage() + " It is valid in Jayway JsonPath; add dialect=jayway for that.")
                    : mistake;
        }
    }
}
