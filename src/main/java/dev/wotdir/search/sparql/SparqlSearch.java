package dev.wotdir.search.sparql;

import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.directory.Caller;
import dev.wotdir.directory.Filters;
import dev.wotdir.outbound.Outbound;
import dev.wotdir.search.Budget;
import dev.wotdir.search.QueryPool;
import dev.wotdir.search.Result;
import dev.wotdir.search.mirror.Mirror;
import dev.wotdir.search.mirror.Snapshot;
import dev.wotdir.store.Condition;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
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

    public record Reply(String mediaType, Result result) {}

    private final QueryPool pool;
    private final Mirror mirror;
    private final Outbound outbound;
    private final long mostBytes;

    SparqlSearch(QueryPool pool, Mirror mirror, Outbound outbound, Settings settings) {
        this.pool = pool;
        this.mirror = mirror;
        this.outbound = outbound;
        this.mostBytes = settings.maxResultSize().asLongValue();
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
            return evaluate(query, budget, evaluation -> {
                Reply reply = new Reply(request.choose().apply(evaluation.mediaTypes()), new Result(budget, mostBytes));
                evaluation.write(reply.mediaType(), reply.result());
                return reply;
            });
        });
    }

    /** The condition for all the listing's filters that {@code given} has a value for, by their names. */
    public Uni<Condition> filter(Caller caller, Function<String, Optional<String>> given) {
        Condition indexed = Filters.of(given);
        return given.apply("where")
                .map(pattern -> where(caller, pattern).map(matching -> Condition.All.of(List.of(indexed, matching))))
                .orElseGet(() -> Uni.createFrom().item(indexed));
    }

    private Uni<Condition> where(Caller caller, String pattern) {
        return pool.run(
                caller,
                pattern,
                budget -> evaluate(
                        Queries.thingsMatching(pattern),
                        budget,
                        evaluation -> new Condition.HasKey(evaluation.selected().stream()
                                .flatMap(name -> evaluation.snapshot().keyOf(name).stream())
                                .toList())));
    }

    private <T> T evaluate(Query query, Budget budget, Function<Evaluation, T> use) {
        try (Snapshot snapshot = mirror.open(budget)) {
            return use.apply(new Evaluation(query, snapshot, new Federation(outbound, mostBytes, budget), budget));
        } catch (QueryException e) {
            budget.check();
            throw Refusal.invalid("The SPARQL query cannot be run: " + e.getMessage());
        }
    }
}
