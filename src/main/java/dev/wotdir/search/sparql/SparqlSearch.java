package dev.wotdir.search.sparql;

import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.directory.namespace.Visibilities;
import dev.wotdir.outbound.Outbound;
import dev.wotdir.search.QueryBudget;
import dev.wotdir.search.QueryPool;
import dev.wotdir.search.QueryResult;
import dev.wotdir.search.mirror.Mirror;
import dev.wotdir.search.mirror.Snapshot;
import dev.wotdir.thing.page.Condition;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Function;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryException;

/** Answers SPARQL queries, and the listing's {@code where} filter. */
@Singleton
public class SparqlSearch {
    /**
     * A request of the SPARQL protocol. Graphs that it names replace the query's {@code FROM} clauses.
     *
     * @param choose picks a media type from those that suit the query
     */
    public record Request(
            String query, List<String> defaultGraphs, List<String> namedGraphs, Function<List<String>, String> choose) {
        /** With the default media type, which is JSON. */
        public static Request of(String query) {
            return new Request(query, List.of(), List.of(), offered -> offered.get(0));
        }
    }

    public record Reply(String mediaType, QueryResult result) {}

    private final QueryPool pool;
    private final Visibilities visibilities;
    private final Mirror mirror;
    private final Outbound outbound;
    private final long maxBytes;

    SparqlSearch(QueryPool pool, Visibilities visibilities, Mirror mirror, Outbound outbound, Settings settings) {
        this.pool = pool;
        this.visibilities = visibilities;
        this.mirror = mirror;
        this.outbound = outbound;
        this.maxBytes = settings.maxResultSize().asLongValue();
    }

    public Uni<Reply> run(Caller caller, Request request) {
        return pool.run(caller, request.query(), budget -> {
            Query query = Queries.parse(request.query());
            if (!request.defaultGraphs().isEmpty() || !request.namedGraphs().isEmpty()) {
                query.getGraphURIs().clear();
                query.getNamedGraphURIs().clear();
                request.defaultGraphs().stream().distinct().forEach(query::addGraphURI);
                request.namedGraphs().stream().distinct().forEach(query::addNamedGraphURI);
            }
            return evaluate(caller, query, budget, evaluation -> {
                Reply reply =
                        new Reply(request.choose().apply(evaluation.mediaTypes()), new QueryResult(budget, maxBytes));
                evaluation.write(reply.mediaType(), reply.result());
                return reply;
            });
        });
    }

    /** The condition that keeps the Things whose own graph matches a pattern. */
    public Uni<Condition> where(Caller caller, String pattern) {
        Function<Evaluation, Condition> selected = evaluation -> new Condition.HasKey(evaluation.selected().stream()
                .flatMap(name -> evaluation.snapshot().keyOf(name).stream())
                .toList());
        return pool.run(caller, pattern, budget -> evaluate(caller, Queries.thingsMatching(pattern), budget, selected));
    }

    private <T> T evaluate(Caller caller, Query query, QueryBudget budget, Function<Evaluation, T> use) {
        try (Snapshot snapshot = mirror.open(budget.await(visibilities.of(caller)), budget)) {
            return use.apply(new Evaluation(query, snapshot, new Federation(outbound, maxBytes, budget), budget));
        } catch (QueryException e) {
            budget.check();
            throw Refusal.invalid("The SPARQL query cannot be run: " + e.getMessage());
        }
    }
}
