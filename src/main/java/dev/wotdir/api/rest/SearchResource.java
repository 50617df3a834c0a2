package dev.wotdir.api.rest;

import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.NamespaceParameter;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.ResponseBody;
import dev.wotdir.api.http.filter.RouteInfo;
import dev.wotdir.search.jsonpath.JsonPathSearch;
import dev.wotdir.search.sparql.SparqlSearch;
import dev.wotdir.search.xpath.XPathSearch;
import dev.wotdir.uri.QueryParameters;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.List;

/** The Search API. */
@Path("/search")
@RouteInfo(access = RouteInfo.Access.READ)
@RegisterForReflection
public class SearchResource {
    private static final String FORM = "application/x-www-form-urlencoded";

    /** An update is accepted here, so that its error can say that SPARQL is read-only. */
    private static final List<String> QUERY_TYPES = List.of("application/sparql-query", "application/sparql-update");

    private final JsonPathSearch jsonPath;
    private final XPathSearch xPath;
    private final SparqlSearch sparql;

    SearchResource(JsonPathSearch jsonPath, XPathSearch xPath, SparqlSearch sparql) {
        this.jsonPath = jsonPath;
        this.xPath = xPath;
        this.sparql = sparql;
    }

    @GET
    @Path("/jsonpath")
    public Uni<ResponseBody> jsonPath(
            @Context Caller caller, @Context QueryParameters parameters, HttpServerRequest request) {
        return jsonPath.run(caller, query(parameters), parameters.choice("dialect", Settings.JsonPathDialect.values()))
                .map(result -> new ResponseBody.Whole(request, MediaTypes.JSON, result.chunks()));
    }

    @GET
    @Path("/xpath")
    public Uni<ResponseBody> xPath(
            @Context Caller caller, @Context QueryParameters parameters, HttpServerRequest request) {
        return xPath.run(caller, query(parameters))
                .map(result -> new ResponseBody.Whole(request, MediaTypes.JSON, result.chunks()));
    }

    @GET
    @Path("/sparql")
    public Uni<ResponseBody> sparql(
            @Context Caller caller, @Context QueryParameters parameters, HttpServerRequest request) {
        return run(caller, query(parameters), parameters, request);
    }

    @POST
    @Path("/sparql")
    public Uni<ResponseBody> postSparql(
            @Context Caller caller,
            @Context QueryParameters parameters,
            @Context RequestBody body,
            HttpServerRequest request) {
        if (MediaTypes.essence(String.valueOf(request.getHeader("Content-Type")))
                .equals(FORM)) {
            return body.form()
                    .chain(form -> run(caller.naming(form.text(NamespaceParameter.NAME)), query(form), form, request));
        }
        requireQueries(parameters, 0);
        return body.text(QUERY_TYPES).chain(query -> run(caller, query, parameters, request));
    }

    private Uni<ResponseBody> run(Caller caller, String query, QueryParameters parameters, HttpServerRequest request) {
        SparqlSearch.Request wanted = new SparqlSearch.Request(
                query,
                parameters.all("default-graph-uri"),
                parameters.all("named-graph-uri"),
                offered -> MediaTypes.negotiate(request, offered));
        return sparql.run(caller, wanted)
                .map(reply -> new ResponseBody.Whole(
                        request, reply.mediaType(), reply.result().chunks()));
    }

    private static String query(QueryParameters parameters) {
        requireQueries(parameters, 1);
        return parameters.text("query").orElseThrow(() -> Refusal.invalid("The parameter query is missing."));
    }

    private static void requireQueries(QueryParameters parameters, int atMost) {
        if (parameters.all("query").size() > atMost) {
            throw Refusal.invalid("A request may have only one query.");
        }
    }
}
