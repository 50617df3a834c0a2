package dev.wotdir.directory.namespace;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.RestClient.escape;
import static dev.wotdir.testing.RestClient.path;

import dev.wotdir.json.Json;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.RestClient;
import io.restassured.response.Response;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Asks a directory about its Things in every way that HTTP offers. */
final class EveryRead {
    static final String MODEL = "lamp";

    private static final List<String> LISTINGS = List.of(
            "format=array",
            "limit=3",
            "offset=2&limit=50",
            "format=collection&limit=4",
            "sort_by=title&limit=4",
            "sort_by=modified&sort_order=desc&limit=5",
            "sort_by=created",
            "type=ex:pump&format=collection",
            "q=valve",
            "affordance=meter",
            "protocol=mqtt",
            "find=va",
            "find=urn:x:2",
            "linksTo=urn:x:11",
            "modifiedSince=2020-01-01&limit=6",
            "near=1,0&radius=120000",
            "bbox=-1,2,1,5",
            "where=" + escape("?a <https://example.org/feeds> ?b"),
            "where=" + escape("?a <https://example.org/feeds> ?b FILTER EXISTS { GRAPH ?b { ?b dct:title ?title } }"));

    private static final List<String> JSONPATH =
            List.of("$[*].id", "$[0]", "$[-1].title", "$[?@['@type']=='ex:lamp'].id", "$[?@.serial>50].id", "$..href");

    private static final List<String> XPATH =
            List.of("count(/*)", "/*/id", "/*[serial > 50]/title", "array:size($things)");

    private static final List<String> SPARQL = List.of(
            "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }",
            "SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } } GROUP BY ?g ORDER BY ?g",
            "SELECT ?g { GRAPH ?g {} } ORDER BY ?g",
            "SELECT ?t { ?t a ex:pump } ORDER BY ?t",
            "SELECT ?a ?b { ?a ex:feeds+ ?b } ORDER BY ?a ?b",
            "SELECT ?a ?title { ?a ex:feeds/dct:title ?title } ORDER BY ?a ?title",
            "SELECT (COUNT(DISTINCT ?a) AS ?n) { ?a ex:feeds* ?a }",
            "SELECT ?about ?by { ?about ex:saidBy ?by } ORDER BY ?about ?by",
            "SELECT ?a { ?a ex:feeds ?b FILTER NOT EXISTS { ?b a td:Thing } } ORDER BY ?a",
            "SELECT ?g { VALUES ?g { ALL_IDS } GRAPH ?g {} } ORDER BY ?g",
            "SELECT ?title FROM_EACH { ?s dct:title ?title } ORDER BY ?title",
            "SELECT ?g FROM_NAMED_EACH { GRAPH ?g { ?g a ?type } } ORDER BY ?g",
            "SELECT (COUNT(*) AS ?n) { GRAPH <urn:x-arq:UnionGraph> { ?s ?p ?o } }",
            "SELECT (COUNT(*) AS ?n) FROM <urn:x-arq:UnionGraph> FROM <urn:x-arq:DefaultGraph> { ?s ?p ?o }",
            "DESCRIBE ALL_IDS",
            "DESCRIBE ?b { ?a ex:feeds ?b }",
            "CONSTRUCT { ?a ex:feeds ?b } { ?a ex:feeds ?b }");

    private static final String GRAPHQL = """
            { things(first: 5, orderBy: {field: TITLE}) { totalCount pageInfo { hasNextPage endCursor } }
              all: things { nodes { id td linkedFrom { id } links { thing { id links { thing { title } } } } } }
              pumps: things(filter: {type: "ex:pump"}) { totalCount }
              facets { types { value count } protocols { value count } securitySchemes { value count } units { value count } }
              some: facets(filter: {q: "valve"}) { types { value count } }
              clusters(zoom: 3) { count bbox thing { id } }
              model(name: "lamp") { things { totalCount nodes { id } } }
              jsonPath(query: "$[*].id") xPath(query: "count(/*)") sparql(query: "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }") %s }""";

    private final RestClient caller;
    private final Map<String, String> answers = new LinkedHashMap<>();

    private EveryRead(RestClient caller) {
        this.caller = caller;
    }

    /** Each answer by its request. */
    static Map<String, String> of(RestClient caller) {
        EveryRead read = new EveryRead(caller);
        RandomWrites.IDS.forEach(id -> read.one(path(id)));
        LISTINGS.forEach(query -> read.pages("/things?" + query));
        read.pages("/models/" + MODEL + "/things?format=collection");
        for (String query : JSONPATH) {
            read.search("jsonpath?dialect=rfc9535&", query);
            read.search("jsonpath?dialect=jayway&", query.replaceFirst("\\?(.*)]\\.", "?($1)]."));
        }
        read.search("jsonpath?", "$[?count($[*])>5].id");
        XPATH.forEach(query -> read.search("xpath?", query));
        SPARQL.forEach(read::sparql);
        String each = RandomWrites.IDS.stream()
                .map(id -> "%s: thing(id: \"%s\") { title }".formatted(id.replace(':', '_'), id))
                .collect(Collectors.joining(" "));
        read.answers.put("graphql", Json.text(new GraphQlClient(caller).data(GRAPHQL.formatted(each))));
        return read.answers;
    }

    private void one(String path) {
        Response response = caller.request().get(path);
        answers.put(path, response.statusCode() + " " + response.header("ETag") + " " + response.asString());
    }

    private void pages(String first) {
        for (Optional<String> path = Optional.of(first); path.isPresent(); ) {
            Response page = accepted(caller.request().get(path.get()));
            answers.put(path.get(), page.asString());
            path = RestClient.next(page);
        }
    }

    private void search(String start, String query) {
        answers.put(
                start + query,
                accepted(caller.request().get("/search/" + start + "query=" + escape(query)))
                        .asString());
    }

    /** A graph is compared as its sorted triples, without the labels of blank nodes. */
    private void sparql(String query) {
        String text = "PREFIX ex: <https://example.org/> "
                + query.replace("ALL_IDS", each(""))
                        .replace("FROM_EACH", each("FROM"))
                        .replace("FROM_NAMED_EACH", each("FROM NAMED"));
        boolean table = query.startsWith("SELECT");
        String answer = accepted(caller.request()
                        .accept(table ? "text/csv" : "application/n-triples")
                        .get("/search/sparql?query=" + escape(text)))
                .asString();
        answers.put(
                query,
                table
                        ? answer
                        : answer.replaceAll("_:\\S+", "_:").lines().sorted().collect(Collectors.joining("\n")));
    }

    private static String each(String keyword) {
        return RandomWrites.IDS.stream().map(id -> keyword + " <" + id + ">").collect(Collectors.joining(" "));
    }
}
