package dev.wotdir.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import io.restassured.RestAssured;
import io.restassured.config.EncoderConfig;
import io.restassured.config.RestAssuredConfig;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The REST API, through RestAssured. */
public final class RestClient implements FrontEnd {
    private static final RestAssuredConfig AS_WRITTEN = RestAssuredConfig.config()
            .encoderConfig(EncoderConfig.encoderConfig().appendDefaultContentCharsetToContentTypeIfUndefined(false));

    private final Supplier<String> url;
    private final Map<String, String> headers;
    private final boolean closing;

    /** For the application that a {@code @QuarkusTest} runs. */
    public RestClient() {
        this(() -> "http://127.0.0.1:" + RestAssured.port, Map.of(), false);
    }

    public RestClient(String url) {
        this(() -> url, Map.of(), false);
    }

    private RestClient(Supplier<String> url, Map<String, String> headers, boolean closing) {
        this.closing = closing;
        this.url = url;
        this.headers = headers;
    }

    /** The same directory with a bearer token, or with none if it is empty. */
    public RestClient as(String token) {
        return new RestClient(url, token.isEmpty() ? Map.of() : Map.of("Authorization", "Bearer " + token), closing);
    }

    /** The same caller, naming a namespace in the header of each request. */
    public RestClient in(String namespace) {
        Map<String, String> all = new HashMap<>(headers);
        all.put("Wotdir-Namespace", namespace);
        return new RestClient(url, all, closing);
    }

    /** Creates a namespace without a quota, and returns its name. */
    public String putNamespace(String name) {
        accepted(sending(Json.object()).put("/namespaces/" + name));
        return name;
    }

    public String namespaceOf(String id) {
        return accepted(request().get(path(id))).header("Wotdir-Namespace");
    }

    /** RestAssured leaves each request's connection open until it is garbage collected. These end with the answer. */
    public RestClient closingConnections() {
        return new RestClient(url, headers, true);
    }

    public String url() {
        return url.get();
    }

    /** A request whose path is sent as it is written. */
    public RequestSpecification request() {
        return RestAssured.given()
                .config(AS_WRITTEN)
                .baseUri(url())
                .port(URI.create(url()).getPort())
                .headers(headers)
                .headers(closing ? Map.of("Connection", "close") : Map.of())
                .urlEncodingEnabled(false);
    }

    public RequestSpecification sending(JsonNode body) {
        return request().contentType("application/json").body(Json.bytes(body));
    }

    public static String path(String id) {
        return "/things/" + escape(id);
    }

    public static String escape(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    public static JsonNode body(Response response) {
        return Json.parse(new String(response.asByteArray(), UTF_8), 1000);
    }

    /** Checks the status and the shape of an error, and returns its detail. */
    public static String assertProblem(Response response, int status) {
        assertThat(response.statusCode()).as(response.asString()).isEqualTo(status);
        assertThat(response.contentType()).isEqualTo("application/problem+json");
        JsonNode problem = body(response);
        assertThat(problem.path("status").asInt()).isEqualTo(status);
        assertThat(problem.path("title").asText()).isNotEmpty();
        return problem.required("detail").asText();
    }

    public static Response accepted(Response response) {
        int status = response.statusCode();
        if (status >= 400) {
            assertProblem(response, status);
            throw Refused.of(body(response));
        }
        return response;
    }

    public static Optional<String> next(Response page) {
        return Pattern.compile("<([^>]*)>; rel=\"next\"")
                .matcher(Objects.requireNonNullElse(page.header("Link"), ""))
                .results()
                .map(link -> link.group(1))
                .findFirst();
    }

    /** Every TD of a listing, through all of its pages. */
    public List<JsonNode> list(String query) {
        return allPages(query.isEmpty() ? "/things" : "/things?" + query);
    }

    /** Every entry of the history, through all of its pages. */
    public List<JsonNode> history(String query) {
        return allPages(query.isEmpty() ? "/history" : "/history?" + query);
    }

    /** Sends operations, in which single quotes stand for double ones, as JSON Lines. */
    public Response batch(String query, Object... operations) {
        String lines = Stream.of(operations)
                .map(operation -> operation instanceof JsonNode node
                        ? Json.text(node)
                        : operation.toString().replace('\'', '"'))
                .collect(Collectors.joining("\n"));
        return request()
                .contentType("application/x-ndjson")
                .body(lines.getBytes(UTF_8))
                .post("/batch" + query);
    }

    private List<JsonNode> allPages(String first) {
        List<JsonNode> items = new ArrayList<>();
        for (Optional<String> path = Optional.of(first); path.isPresent(); ) {
            Response page = accepted(request().get(path.get()));
            body(page).forEach(items::add);
            path = next(page);
        }
        return items;
    }

    public List<String> ids(String query) {
        return list(query).stream().map(Samples::id).toList();
    }

    public Response search(String language, String query) {
        return request().get("/search/" + language + "?query=" + escape(query));
    }

    /** The answer to a search that has to succeed. */
    public JsonNode found(String language, String query) {
        return body(accepted(search(language, query)));
    }

    /** The values in the answer to a SELECT, row after row. */
    public List<String> select(String query) {
        return found("sparql", query).at("/results/bindings").findValuesAsText("value");
    }

    /** The value of a metric without labels, named without its {@code wotdir_}. */
    public double metric(String name) {
        return request()
                .get("/q/metrics")
                .asString()
                .lines()
                .filter(line -> line.startsWith("wotdir_" + name + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf(' '))))
                .findFirst()
                .orElseThrow();
    }

    public long revision() {
        return Long.parseLong(accepted(request().get("/things?limit=1")).header("Wotdir-Revision"));
    }

    public SseClient events(String path, String... more) {
        Stream<String> own =
                headers.entrySet().stream().flatMap(header -> Stream.of(header.getKey(), header.getValue()));
        return new SseClient(url() + path, Stream.concat(own, Stream.of(more)).toArray(String[]::new));
    }

    @Override
    public String create(JsonNode td) {
        String path = accepted(sending(td).post("/things")).header("Content-Location");
        return URLDecoder.decode(path.substring("/things/".length()), UTF_8);
    }

    @Override
    public void put(JsonNode td) {
        accepted(sending(td).put(path(Samples.id(td))));
    }

    @Override
    public Optional<JsonNode> find(String id) {
        Response response = request().get(path(id));
        return response.statusCode() == 404 ? Optional.empty() : Optional.of(body(accepted(response)));
    }

    @Override
    public void patch(String id, JsonNode patch) {
        accepted(sending(patch).contentType("application/merge-patch+json").patch(path(id)));
    }

    @Override
    public void delete(String id) {
        accepted(request().delete(path(id)));
    }

    @Override
    public String version(String id) {
        return accepted(request().get(path(id))).header("ETag");
    }

    @Override
    public void patchIf(String id, JsonNode patch, String version) {
        accepted(sending(patch).header("If-Match", version).patch(path(id)));
    }
}
