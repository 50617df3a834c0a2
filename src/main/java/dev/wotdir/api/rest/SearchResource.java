package dev.wotdir.api.rest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.wotdir.Refusal;
import dev.wotdir.Settings.JsonPathDialect;
import dev.wotdir.api.http.Gate;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.Parameters;
import dev.wotdir.api.http.Replies;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.connection.RequestMemory;
import dev.wotdir.search.Result;
import dev.wotdir.search.jsonpath.JsonPathSearch;
import dev.wotdir.search.sparql.SparqlSearch;
import dev.wotdir.search.xpath.XPathSearch;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.Objects;

/** The Search API. */
@Path("/search")
public class SearchResource {
    private static final String SPARQL_QUERY = "application/sparql-query";
    private static final String FORM = "application/x-www-form-urlencoded";

    private final JsonPathSearch jsonPath;
    private final XPathSearch xPath;
    private final SparqlSearch sparql;
    private final RequestBody body;

    SearchResource(JsonPathSearch jsonPath, XPathSearch xPath, SparqlSearch sparql, RequestBody body) {
        this.jsonPath = jsonPath;
        this.xPath = xPath;
        this.sparql = sparql;
        this.body = body;
    }

    @GET
    @Path("/jsonpath")
    public Uni<Void> jsonPath(RoutingContext context) {
        HttpServerRequest request = context.request();
        Parameters parameters = Parameters.of(request);
        return jsonPath.run(
                        Gate.caller(context), query(parameters), parameters.choice("dialect", JsonPathDialect.values()))
                .chain(result -> send(request, MediaTypes.JSON, result));
    }

    @GET
    @Path("/xpath")
    public Uni<Void> xPath(RoutingContext context) {
        HttpServerRequest request = context.request();
        return xPath.run(Gate.caller(context), query(Parameters.of(request)))
                .chain(result -> send(request, MediaTypes.JSON, result));
    }

    @GET
    @Path("/sparql")
    public Uni<Void> sparql(RoutingContext context) {
        HttpServerRequest request = context.request();
        Parameters parameters = Parameters.of(request);
        return sparql(context, query(parameters), parameters);
    }

    @POST
    @Path("/sparql")
    public Uni<Void> postSparql(RoutingContext context) {
        HttpServerRequest request = context.request();
        String type = MediaTypes.essence(Objects.requireNonNullElse(request.getHeader("Content-Type"), SPARQL_QUERY));
        if (type.equals(FORM)) {
            return body.bytes(context)
                    .invoke(form -> RequestMemory.of(request).account().take(Parameters.maxHeapBytes(form)))
                    .map(form -> new Parameters(
                            Objects.requireNonNullElse(request.query(), "") + "&" + new String(form, ISO_8859_1)))
                    .chain(parameters -> sparql(context, query(parameters), parameters));
        }
        requireQueries(Parameters.of(request), 0);
        // An update is let through, to be told that SPARQL is read-only.
        return body.text(context, List.of(SPARQL_QUERY, "application/sparql-update"))
                .chain(query -> sparql(context, query, Parameters.of(request)));
    }

    private Uni<Void> sparql(RoutingContext context, String query, Parameters parameters) {
        HttpServerRequest request = context.request();
        SparqlSearch.Request wanted = new SparqlSearch.Request(
                query,
                parameters.all("default-graph-uri"),
                parameters.all("named-graph-uri"),
                offered -> MediaTypes.negotiate(request, offered));
        return sparql.run(Gate.caller(context), wanted)
                .chain(reply -> send(request, reply.mediaType(), reply.result()));
    }

    private static String query(Parameters parameters) {
        requireQueries(parameters, 1);
        return parameters.text("query").orElseThrow(() -> Refusal.invalid("The parameter query is missing."));
    }

    private static void requireQueries(Parameters parameters, int atMost) {
        if (parameters.all("query").size() > atMost) {
            throw Refusal.invalid("A request may have only one query.");
        }
    }

    private static Uni<Void> send(HttpServerRequest request, String mediaType, Result result) {
        List<byte[]> chunks = result.chunks();
        return chunks.size() == 1
                ? Replies.send(request, 200, mediaType, chunks.get(0))
                : Replies.send(request, 200, mediaType, chunks);
    }
}
