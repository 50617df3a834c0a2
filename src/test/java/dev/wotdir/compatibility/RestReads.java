package dev.wotdir.compatibility;

import static dev.wotdir.testing.RestClient.escape;
import static dev.wotdir.testing.Samples.aLamp;

import dev.wotdir.compatibility.Operation.Parameter;
import dev.wotdir.testing.RestClient;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The requests that read {@link StoredData}. The routes, parameters and media types come from a release's OpenAPI
 * document. Only example values are written here, and a parameter without one fails the test.
 *
 * @param server gives the ids and cursors that the requests hold
 */
record RestReads(List<Operation> operations, StoredData data, Client server) {
    private static final String TITLES = "SELECT ?t ?title { ?t a td:Thing; dct:title ?title } ORDER BY ?t";
    private static final String GRAPHS = "SELECT ?g { GRAPH ?g { ?g a td:Thing } } ORDER BY ?g";
    private static final Pattern NEXT = Pattern.compile("<([^>]*)>; rel=\"next\"");

    List<Request> all() {
        return Stream.of(documented(), everyThing(), everyPage(), searches())
                .flatMap(requests -> requests)
                .distinct()
                .toList();
    }

    /** Those that the server answers alike with and without their examples, so that their loss would not show. */
    List<String> parametersWithoutEffect() {
        return reading()
                .flatMap(operation -> operation.parameters().stream()
                        .filter(parameter -> examples(operation, parameter).noneMatch(with -> changes(with, parameter)))
                        .map(parameter -> operation + " " + parameter.name()))
                .toList();
    }

    private boolean changes(Request request, Parameter parameter) {
        Answer with = server.send(request);
        Answer without = server.send(request.without(parameter.name()));
        return with.status() != without.status() || !with.body().equals(without.body());
    }

    private Stream<Operation> reading() {
        return operations.stream().filter(Operation::reads);
    }

    private Stream<Request> documented() {
        return reading()
                .flatMap(operation -> Stream.of(
                                paths(operation).map(path -> plain(operation, path)),
                                Stream.of(plain(operation))
                                        .filter(request -> request.method().equals("GET"))
                                        .map(get -> new Request("HEAD", get.path(), get.query(), get.headers(), "")),
                                operation.takes().stream().map(type -> withBody(plain(operation), type)),
                                operation.gives().stream().map(type -> accepting(operation, type)),
                                operation.parameters().stream().flatMap(parameter -> examples(operation, parameter)))
                        .flatMap(requests -> requests));
    }

    private Stream<String> paths(Operation operation) {
        String path = operation.path();
        List<String> values = switch (path.replaceFirst("(?<=}).*", "")) {
            case "/things/{id}", "/owners/{id}" -> List.of(data.id("hall"));
            case "/models/{name}" -> List.of(data.model("pair"), data.model("dimmer"));
            case "/sources/{task}" -> List.of(data.sourceId());
            case "/subscriptions/{task}" -> List.of(data.webhookId());
            case "/events/{event}" -> List.of("thing_created", "thing_updated", "thing_deleted");
            default -> List.of("no variable");
        };
        return values.stream().map(value -> path.replaceFirst("\\{\\w+}", escape(value)));
    }

    private Request plain(Operation operation) {
        return plain(operation, paths(operation).findFirst().orElseThrow());
    }

    private static Request plain(Operation operation, String path) {
        Request request = Request.of(operation.method(), path);
        if (!operation.takes().isEmpty()) {
            return withBody(request, operation.takes().get(0));
        }
        return switch (operation.path()) {
            case "/search/jsonpath" -> request.withQuery("query", "$[*].id");
            case "/search/xpath" -> request.withQuery("query", "*/id");
            case "/search/sparql" -> request.withQuery("query", GRAPHS);
            case "/events", "/events/{event}" -> request.withQuery("last_event_id", "0");
            default -> request;
        };
    }

    private static Request withBody(Request request, String mediaType) {
        return request.withBody(
                mediaType,
                switch (mediaType) {
                    case "application/sparql-query" -> GRAPHS;
                    case "application/x-www-form-urlencoded" -> "query=" + escape(GRAPHS);
                    default -> aLamp("'security': 'undefined'").toString();
                });
    }

    private Request accepting(Operation operation, String mediaType) {
        Request request = plain(operation).withHeader("Accept", mediaType);
        if (!operation.path().equals("/search/sparql") || !mediaType.matches(".*(ld\\+json|turtle|triples)")) {
            return request;
        }
        String graph = "CONSTRUCT WHERE { <" + data.id("hall") + "> dct:title ?title }";
        return request.body().isEmpty()
                ? request.withQuery("query", graph)
                : request.withBody("application/sparql-query", graph);
    }

    private Stream<Request> examples(Operation operation, Parameter parameter) {
        Request plain = plain(operation);
        Stream<Request> listed = parameter.values().stream().map(value -> parameter.set(plain, value));
        Request near = plain.withQuery("near", "53.55,10").withQuery("radius", "1000");
        Stream<Request> written = switch (parameter.name()) {
            case "query", "last_event_id" -> Stream.of(plain);
            case "near", "radius" -> Stream.of(near, near.withQuery("radius", "10"));
            case "dialect" ->
                Stream.of(parameter.set(plain, "jayway").withQuery("query", "$[?(@.title =~ /Hall.*/)].id"));
            default -> values(parameter).map(value -> parameter.set(plain, value));
        };
        return Stream.concat(listed, written);
    }

    private Stream<String> values(Parameter parameter) {
        return switch (parameter.name()) {
            case "limit", "offset", "Last-Event-ID" -> Stream.of("3");
            case "cursor" -> Stream.of(next("/things?limit=2").orElseThrow().replaceAll(".*cursor=|&.*", ""));
            case "type" -> Stream.of("saref:LightSwitch", "Patched");
            case "q" -> Stream.of("garden", "flurlampe", "温度", "patched");
            case "affordance" -> Stream.of("toggle", "on");
            case "protocol" -> Stream.of("https", "coap");
            case "bbox" -> Stream.of("9,53,11,54", "179,-40,-179,-30");
            case "where" -> Stream.of("?t td:hasActionAffordance ?action");
            case "language" -> Stream.of("de");
            case "id", "default-graph-uri", "named-graph-uri" -> Stream.of(data.id("patched"));
            case "If-Match" -> Stream.of("\"another\"");
            case "If-None-Match" -> Stream.of("*");
            default -> Stream.empty();
        };
    }

    private Stream<Request> everyThing() {
        return server.rest().ids("").stream()
                .flatMap(id -> Stream.of(RestClient.path(id), "/owners/" + escape(id)))
                .map(Request::get);
    }

    /** In each order: the whole listing, and the page after each Thing. */
    private Stream<Request> everyPage() {
        List<Request> pages = new ArrayList<>();
        for (String key : valuesOf("sort_by")) {
            for (String direction : valuesOf("sort_order")) {
                String whole = "/things?sort_by=" + key + "&sort_order=" + direction;
                pages.add(Request.get(whole));
                for (Optional<String> page = Optional.of(whole + "&limit=1");
                        page.isPresent();
                        page = next(page.get())) {
                    pages.add(Request.get(page.get()));
                }
            }
        }
        return pages.stream();
    }

    private List<String> valuesOf(String name) {
        return operations.stream()
                .flatMap(operation -> operation.parameters().stream())
                .filter(parameter -> parameter.name().equals(name))
                .findFirst()
                .orElseThrow()
                .values();
    }

    private Optional<String> next(String page) {
        return NEXT.matcher(server.get(page).headers().get("Link"))
                .results()
                .map(link -> link.group(1))
                .findFirst();
    }

    private static Stream<Request> searches() {
        return Stream.of(
                search("jsonpath", "$[*]"),
                search("jsonpath", "$[?@.title == 'Patched'].registration"),
                search("jsonpath", "$[?@.odd].odd[*]"),
                search("xpath", "$things"),
                search("xpath", "*[geo/lat > 53]/title"),
                search("sparql", TITLES),
                search(
                        "sparql",
                        "SELECT ?p (count(*) AS ?n) { ?s ?p ?o FILTER (?p != <urn:wotdir:usesSecurityScheme>) } GROUP BY ?p ORDER BY ?p"),
                search("sparql", """
                        SELECT ?t ?p ?value { ?t discovery:hasRegistrationInformation [ ?p ?value ] }
                        ORDER BY ?t ?p ?value
                        """));
    }

    private static Request search(String language, String query) {
        return Request.get("/search/" + language).withQuery("query", query);
    }
}
