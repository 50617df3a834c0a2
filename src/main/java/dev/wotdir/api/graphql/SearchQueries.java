package dev.wotdir.api.graphql;

import dev.wotdir.api.graphql.engine.Operation;
import dev.wotdir.search.QueryResult;
import dev.wotdir.search.jsonpath.JsonPathSearch;
import dev.wotdir.search.sparql.SparqlSearch;
import dev.wotdir.search.xpath.XPathSearch;
import io.smallrye.graphql.api.Context;
import io.smallrye.graphql.api.Nullable;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import jakarta.json.JsonValue;
import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.GraphQLApi;
import org.eclipse.microprofile.graphql.Query;

/** The three query languages. */
@GraphQLApi
@Singleton
public record SearchQueries(JsonPathSearch jsonPath, XPathSearch xPath, SparqlSearch sparql) {
    private static final String QUERY = "The query";

    @Query
    @Description("What a JSONPath query finds in the array of all TDs")
    public @Nullable Uni<JsonValue> jsonPath(
            Context context,
            @Description(QUERY) String query,
            @Description(NamespaceFields.NARROWS) Optional<String> namespace) {
        Operation operation = Operation.of(context);
        return operation.json(jsonPath.run(operation.caller().naming(namespace), query, Optional.empty())
                .map(QueryResult::bytes));
    }

    @Query("xPath")
    @Description("What an XPath 3.1 query finds in all TDs")
    public @Nullable Uni<JsonValue> xPath(
            Context context,
            @Description(QUERY) String query,
            @Description(NamespaceFields.NARROWS) Optional<String> namespace) {
        Operation operation = Operation.of(context);
        return operation.json(
                xPath.run(operation.caller().naming(namespace), query).map(QueryResult::bytes));
    }

    @Query
    @Description("The answer to a SPARQL 1.1 query, as SPARQL JSON or JSON-LD")
    public @Nullable Uni<JsonValue> sparql(
            Context context,
            @Description(QUERY) String query,
            @Description(NamespaceFields.NARROWS) Optional<String> namespace) {
        Operation operation = Operation.of(context);
        return operation.json(sparql.run(operation.caller().naming(namespace), SparqlSearch.Request.of(query))
                .map(reply -> reply.result().bytes()));
    }
}
