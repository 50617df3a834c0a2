package dev.wotdir.search.sparql;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.RestClient.escape;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.RestClient;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.Response;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.jena.graph.Graph;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.RDFParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class SparqlTest {
    private static final String LAMP = "<urn:demo:hall-lamp>";
    private static final String REMOTE_ROW = """
            {"head": {"vars": ["t", "v"]}, "results": {"bindings": [
              {"t": {"type": "uri", "value": "urn:demo:hall-lamp"}, "v": {"type": "literal", "value": "remote"}}]}}""";

    private final RestClient rest = new RestClient();

    /** Sets a property when it is loaded, which no query may cause. */
    public static class Canary {
        static {
            System.setProperty("canary", "loaded");
        }
    }

    private Response ask(String query, String accept) {
        return RestClient.accepted(
                rest.request().header("Accept", accept).get("/search/sparql?query=" + escape(query)));
    }

    private static Graph graph(Response response) {
        Lang lang = RDFLanguages.contentTypeToLang(response.contentType().replaceFirst(";.*", ""));
        return RDFParser.source(new ByteArrayInputStream(response.asByteArray()))
                .lang(lang)
                .toGraph();
    }

    @Test
    void everyFormComesInEveryFormat() {
        String select = "SELECT ?title { " + LAMP + " td:titleInLanguage ?title }";
        assertThat(ask(select, "*/*").contentType()).isEqualTo("application/json");
        assertThat(ask("DESCRIBE " + LAMP, "*/*").contentType()).isEqualTo("application/ld+json");
        for (String type : ResultFormats.TABLES) {
            assertThat(ask(select, type).contentType()).startsWith(type);
            assertThat(new String(ask(select, type).asByteArray(), UTF_8)).contains("玄関ランプ");
            assertThat(ask("ASK { " + LAMP + " a td:Thing }", type).asString()).contains("true");
        }
        Graph thing = graph(rest.request().accept("text/turtle").get("/things/urn:demo:hall-lamp"));
        assertThat(thing.size()).isGreaterThan(30);
        for (String type : List.of("application/ld+json", "text/turtle", "application/n-triples")) {
            assertThat(graph(ask("CONSTRUCT { ?s ?p ?o } { GRAPH " + LAMP + " { ?s ?p ?o } }", type))
                            .isIsomorphicWith(thing))
                    .isTrue();
            assertThat(graph(ask("DESCRIBE ?t { ?t td:title 'Hall lamp'@en }", type))
                            .isIsomorphicWith(thing))
                    .isTrue();
        }
        assertProblem(rest.request().accept("text/turtle").get("/search/sparql?query=ASK%7B%7D"), 406);
    }

    @Test
    void theProtocolHasThreeWaysToAskAndChoosesTheDataset() {
        String query = "SELECT ?t FROM <urn:demo:gateway> { { ?t a td:Thing } UNION { GRAPH ?t {} } }";
        String graphs = "default-graph-uri=urn:demo:blinds&named-graph-uri=urn:demo:building";

        assertThat(rest.select(query)).containsExactly("urn:demo:gateway");
        assertThat(List.of(
                        rest.request().get("/search/sparql?" + graphs + "&query=" + escape(query)),
                        rest.request()
                                .contentType("application/sparql-query")
                                .body(query.getBytes(UTF_8))
                                .post("/search/sparql?" + graphs),
                        rest.request()
                                .contentType("application/x-www-form-urlencoded")
                                .body(graphs + "&query=" + escape(query))
                                .post("/search/sparql")))
                .allSatisfy(response -> assertThat(RestClient.body(response).findValuesAsText("value"))
                        .containsExactly("urn:demo:blinds", "urn:demo:building"));
    }

    @Test
    void aQuerySeesEachWriteRenewalAndExpiryAtOnce() {
        String id = rest.register(aLamp());
        String modified =
                "SELECT ?time { <" + id + "> discovery:hasRegistrationInformation/discovery:dateModified ?time }";
        for (String patch : List.of("{}", "{'title': 'New'}", "{}")) {
            rest.patch(id, json(patch));
            assertThat(rest.select(modified))
                    .containsExactly(rest.get(id).at("/registration/modified").asText());
        }
        rest.patch(id, json("{'registration': {'expires': '2001-01-01T00:00:00Z'}}"));
        assertThat(rest.select(modified)).isEmpty();
    }

    @Test
    void theVariableOfAGraphIsNotBoundWithinIt() {
        assertThat(rest.select("SELECT * { GRAPH ?g { FILTER(BOUND(?g)) } }")).isEmpty();
        assertThat(rest.select("SELECT ?g { GRAPH ?g { ?g dct:title 'Gateway' } }"))
                .containsExactly("urn:demo:gateway");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '`', textBlock = """
            Küche    ~ ^\\w+$                ~   ~ true
            a_b      ~ ^\\w+$                ~   ~ false
            ü        ~ \\W|[^\\w]            ~   ~ false
            ٣        ~ ^\\d$                 ~   ~ true
            abc      ~ ^\\p{IsBasicLatin}+$  ~   ~ true
            ü        ~ \\p{IsBasicLatin}     ~   ~ false
            a:b-1    ~ ^\\i\\c*$             ~   ~ true
            e        ~ [a-z-[aeiou]]         ~   ~ false
            b        ~ [a-z-[aeiou]]         ~   ~ true
            1        ~ [^a-z-[0-9]]          ~   ~ false
            &        ~ [a&&b]                ~   ~ true
            a\\n     ~ a$                    ~   ~ false
            a\\nb    ~ a$                    ~ m ~ true
            a\\nb    ~ a.b                   ~ s ~ true
            a b#     ~ a[ ] b #              ~ x ~ true
            a        ~ \\p{Lu}               ~ i ~ false
            a.       ~ A.                    ~ qi ~ true
            A LAMP   ~ (?i)\\blamp\\b(?!s)   ~   ~ true
            """)
    void regularExpressionsAreXPathsAndJavasOwnSyntaxStillWorks(
            String text, String regex, String flags, boolean matches) {
        String call =
                "REGEX('%s', '%s', '%s')".formatted(text, regex.replace("\\", "\\\\"), flags == null ? "" : flags);

        assertThat(rest.select("SELECT (" + call + " AS ?matches) {}")).containsExactly("" + matches);
    }

    @Test
    void replacementsAreXPaths() {
        assertThat(
                        rest.select(
                                "SELECT (REPLACE('Küche!', '(\\\\w+)', '[$1$2]') AS ?a) (REPLACE('a.b', '.', '$', 'q') AS ?b) {}"))
                .containsExactly("[Küche]!", "a$b");
        assertThat(rest.select("""
                SELECT (REPLACE(CONCAT('Kü', "che"), '\\\\P{IsBasicLatin}', '?', 'i') AS ?a) { # a comment, (
                  FILTER EXISTS { ?t a td:Thing, [] FILTER REGEX(IF(1 IN (1, 2), 'a'@en, ''), '^\\\\i$') } }""")).containsExactly("K?che");
    }

    /** ?k has 1,000 characters, and ?m a million. */
    @ParameterizedTest
    @ValueSource(strings = {"REPLACE(?k, 'a', ?m)", "CONCAT(?m, ?m, ?m, ?m, ?m, ?m, ?m, ?m, ?m)"})
    void aValueThatGrowsTooLongIsRefused(String expression) {
        String query = "SELECT (STRLEN(%s) AS ?length) { VALUES ?k { '" + "a".repeat(1000)
                + "' } BIND (REPLACE(?k, 'a', ?k) AS ?m) }";

        assertThat(rest.select(query.formatted("?m"))).containsExactly("1000000");
        assertThat(assertProblem(rest.search("sparql", query.formatted(expression)), 400))
                .contains("builds a value of more than 8388608 characters");
    }

    @Test
    void anUpdateOrAMistakeIsRefused() {
        assertThat(assertProblem(rest.search("sparql", "PREFIX a: <urn:a> DELETE WHERE { ?s ?p ?o }"), 400))
                .contains("read-only");
        assertThat(assertProblem(rest.search("sparql", "SELECT *\n{ ?s ?p }"), 400))
                .contains("line 2, column 9");
        assertThat(assertProblem(rest.search("sparql", "SELECT * { ?s no:p ?o }"), 400))
                .containsIgnoringCase("line 1");
        assertProblem(rest.search("sparql", "SELECT (xsd:integer(1, 2) AS ?x) {}"), 400);
        assertProblem(rest.search("sparql", "SELECT ?s { ?s ?p ?o } GROUP BY ?p"), 400);
        assertProblem(rest.search("sparql", "ASK { FILTER regex('a', '(') }"), 400);
    }

    @Test
    void noQueryReadsAFileOrAUrlOrLoadsAClass(@TempDir Path folder) throws IOException {
        URI file = Files.writeString(folder.resolve("data.ttl"), "<urn:a> <urn:b> <urn:c> .")
                .toUri();
        String canary = "<java:" + SparqlTest.class.getName() + "$Canary>";
        try (MockServer other = new MockServer(request -> new MockServer.Reply(200, ""))) {
            assertThat(rest.select("SELECT * FROM <" + file + "> FROM <" + other.url() + "> { ?s ?p ?o }"))
                    .isEmpty();
            assertThat(other.requests).isEmpty();
        }
        for (String call : List.of(canary + "(1)", "<http://jena.apache.org/ARQ/jsFunction#eval>('1')")) {
            for (String query : List.of(
                    "SELECT (%s AS ?x) {}",
                    "ASK { FILTER EXISTS { FILTER (%s) } }",
                    "SELECT (max(%s) AS ?x) {}",
                    "SELECT * {} ORDER BY %s",
                    "SELECT * {} ORDER BY %s LIMIT 1",
                    "SELECT (count(*) AS ?n) {} GROUP BY %s")) {
                assertThat(assertProblem(rest.search("sparql", query.formatted(call)), 400))
                        .contains("not one of SPARQL 1.1");
            }
        }
        assertThat(rest.select("SELECT * { { ?s " + canary + " ?o } UNION { " + LAMP + " " + canary + "+ ?o } }"))
                .isEmpty();
        assertThat(rest.select("SELECT (IRI('x') AS ?x) {}")).containsExactly("https://wotdir.invalid/x");
        assertThat(System.getProperty("canary")).isNull();
    }

    @Test
    void aServiceIsJoinedIfTheRuleAllowsIt() {
        try (MockServer other = new MockServer(request -> request.path().equals("/sparql")
                ? new MockServer.Reply(200, REMOTE_ROW)
                : new MockServer.Reply(307, "", "Location", "/sparql"))) {
            assertThat(rest.select("SELECT ?title ?v { ?t a td:Thing; td:title ?title SERVICE <" + other.url()
                            + "> { ?t <urn:p> ?v } }"))
                    .containsExactly("Hall lamp", "remote");
            assertThat(other.requests)
                    .hasSize(2)
                    .last()
                    .extracting(MockServer.Request::body)
                    .asString()
                    .contains("urn%3Ap");
        }
    }

    @Test
    void aServiceOutsideTheRuleIsRefusedAlsoAfterARedirect() {
        String forbidden = "http://127.0.0.2:" + Ports.free();
        try (MockServer other = new MockServer(request -> new MockServer.Reply(302, "", "Location", forbidden))) {
            assertProblem(
                    rest.search("sparql", "ASK { FILTER EXISTS { SERVICE <" + forbidden + "> { ?s ?p ?o } } }"), 403);
            assertProblem(rest.search("sparql", "ASK { SERVICE <" + other.url() + "> { ?s ?p ?o } }"), 403);
            assertProblem(rest.search("sparql", "ASK { SERVICE <file:///data.ttl> { ?s ?p ?o } }"), 400);
            assertProblem(
                    rest.search("sparql", "ASK { SERVICE <http://127.0.0.1:" + Ports.free() + "> { ?s ?p ?o } }"), 502);
            assertThat(rest.found("sparql", "ASK { SERVICE SILENT <" + forbidden + "> { ?s ?p ?o } }")
                            .path("boolean")
                            .asBoolean())
                    .isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.5 / 0.0", "'P1D'^^xsd:duration * 1e400", "strlang('a', 'a b')", "strlang('a', 'en--x')"})
    void anExpressionWithoutAValueLeavesItsVariableUnbound(String expression) {
        assertThat(rest.select("SELECT (1 AS ?one) (" + expression + " AS ?none) {}"))
                .containsExactly("1");
    }
}
