package dev.wotdir.directory.namespace;

import static dev.wotdir.testing.RestClient.accepted;
import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.RestClient.escape;
import static dev.wotdir.testing.RestClient.path;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static dev.wotdir.testing.Samples.time;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.Concurrently;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.GraphQlSocket;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import io.restassured.response.Response;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The rules of namespaces, one by one. Each test makes namespaces of its own. {@link IsolationIT} covers the reads. */
class NamespacesIT {
    private static final String READ_WRITE = "things:read things:write";
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final TestIssuer ISSUER = new TestIssuer();
    private static final AtomicInteger NAMES = new AtomicInteger();
    private static final int COAP_PORT = Ports.free();
    private static final Map<String, String> SETTINGS = Map.of(
            "WOTDIR_AUTH_ISSUER", ISSUER.url(), "WOTDIR_OUTBOUND_ALLOW", "127.0.0.1/32", "WOTDIR_RATE_LIMIT", "0");

    private static DatabaseUrl database;
    private static Wotdir server;

    /** A second replica, which has public reading and another claim. */
    private static Wotdir publicServer;

    private static RestClient admin;

    private final String acme = admin.putNamespace("acme-" + NAMES.incrementAndGet());
    private final String bolt = admin.putNamespace("bolt-" + NAMES.incrementAndGet());

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        Path keys = Files.writeString(folder.resolve("keys.json"), """
                [{"identity": "tenant", "key": "k", "scopes": ["things:read", "things:write"], "namespaces": ["coap"]},
                 {"identity": "plain", "key": "k", "scopes": ["things:read", "things:write"]}]""");
        database = TestPostgres.freshDatabase();
        server = Wotdir.on(database, with("WOTDIR_COAP_KEYS", keys.toString()), "--coap-port", "" + COAP_PORT);
        publicServer = Wotdir.on(
                database,
                with(
                        "WOTDIR_AUTH_PUBLIC_READ",
                        "true",
                        "WOTDIR_AUTH_PUBLIC_NAMESPACES",
                        "open, unmade",
                        "WOTDIR_AUTH_NAMESPACES_CLAIM",
                        "https://example.org/sites"));
        admin = server.rest().as(ISSUER.token("boss", "things:admin"));
    }

    private static Map<String, String> with(String... namesAndValues) {
        Map<String, String> all = new HashMap<>(SETTINGS);
        for (int i = 0; i < namesAndValues.length; i += 2) {
            all.put(namesAndValues[i], namesAndValues[i + 1]);
        }
        return all;
    }

    @AfterAll
    static void stop() {
        server.close();
        publicServer.close();
        ISSUER.close();
        assertThat(server.command().err() + publicServer.command().err()).doesNotContain("ERROR");
    }

    private static String token(String... grants) {
        return ISSUER.token("ada", READ_WRITE, List.of(grants));
    }

    private static RestClient granted(String... grants) {
        return server.rest().as(token(grants));
    }

    private static Response put(RestClient caller, JsonNode td) {
        return caller.sending(td).put(path(Samples.id(td)));
    }

    private static Response putNamespace(String name, String settings) {
        return admin.request()
                .contentType("application/json")
                .body(settings.getBytes(UTF_8))
                .put("/namespaces/" + name);
    }

    private static long thingsIn(String namespace) {
        return body(accepted(admin.request().get("/namespaces/" + namespace)))
                .path("things")
                .asLong();
    }

    @Test
    void anAdminCreatesChangesAndDeletesANamespace() {
        putNamespace("site-7", "{\"maxThings\": 5}").then().statusCode(201).header("Location", "/namespaces/site-7");
        String id = admin.in("site-7").register(aLamp());
        assertThat(granted("site-7", bolt + ":read", "unmade")
                        .request()
                        .get("/namespaces")
                        .asString())
                .isEqualTo(
                        "[{\"name\":\"%s\",\"things\":0,\"maxThings\":null},{\"name\":\"site-7\",\"things\":1,\"maxThings\":5}]"
                                .formatted(bolt));
        putNamespace("site-7", "{}").then().statusCode(204);
        assertThat(new GraphQlClient(granted("site-7")).data("{ namespaces { name things maxThings } }"))
                .hasToString("{\"namespaces\":[{\"name\":\"site-7\",\"things\":1,\"maxThings\":null}]}");

        assertThat(assertProblem(admin.request().delete("/namespaces/site-7"), 409))
                .contains("still has Things");
        admin.delete(id);
        admin.request().delete("/namespaces/site-7").then().statusCode(204);
        assertProblem(admin.request().delete("/namespaces/site-7"), 404);
        assertProblem(admin.request().get("/namespaces/site-7"), 404);
        assertProblem(admin.request().delete("/namespaces/default"), 409);
        assertThat(server.command().err())
                .contains("action=put-namespace id=\"site-7\" maxThings=5", "action=delete-namespace id=\"site-7\"");
    }

    @Test
    void aMalformedNameOrQuotaIsRefusedByName() {
        for (String name : List.of("Acme", "a_b", "a:read", "*", "x".repeat(64), "ä", "a\nb")) {
            assertThat(assertProblem(putNamespace(escape(name), "{}"), 400)).contains("lower-case", name);
            assertThat(assertProblem(admin.request().get("/things?namespace=" + escape(name)), 400))
                    .contains(name);
        }
        for (String quota : List.of("-1", "1.5", "\"5\"", "2147483648", "[]", "1e400")) {
            assertThat(assertProblem(putNamespace(acme, "{\"maxThings\": " + quota + "}"), 400))
                    .contains("maxThings");
        }
        assertThat(assertProblem(putNamespace(acme, "{\"maxthings\": 1}"), 400)).contains("'maxthings'");
        assertProblem(putNamespace(acme, "[]"), 400);
        assertThat(assertProblem(admin.in(acme).request().get("/things?namespace=" + bolt), 400))
                .contains(acme, bolt);
    }

    /** Each kind of request that can name a namespace. */
    private static List<Response> requestsNaming(String namespace, RestClient caller, String id) {
        RestClient named = caller.in(namespace);
        Stream<Response> reads = Stream.of(
                        "/things?",
                        path(id) + "?",
                        "/things?where=%3Fs%20%3Fp%20%3Fo&",
                        "/events?",
                        "/search/jsonpath?query=$&",
                        "/search/xpath?query=1&",
                        "/search/sparql?query=ASK%7B%7D&")
                .map(path -> caller.request().get(path + "namespace=" + namespace));
        Stream<Response> writes = Stream.of(
                named.sending(aLamp()).post("/things"),
                put(named, aLamp().put("id", id)),
                named.sending(Json.object()).patch(path(id)),
                named.sending(Json.object()).patch(path("urn:x:absent")),
                named.request().delete(path(id)),
                named.sending(json("{'callbackURL': 'http://127.0.0.1:9/'}")).post("/subscriptions"));
        return Stream.concat(reads, writes).toList();
    }

    @Test
    void anUnknownNamespaceIsNamedOnlyToThoseWithAGrantForIt() {
        String id = granted(acme).register(aLamp());

        assertThat(requestsNaming("unmade", granted(acme, "unmade"), id))
                .allSatisfy(response -> assertThat(assertProblem(response, 400)).contains("no namespace 'unmade'"));
        assertThat(requestsNaming("unmade", granted(acme), id))
                .map(response -> assertProblem(response, 403).replace("unmade", bolt))
                .isEqualTo(requestsNaming(bolt, granted(acme), id).stream()
                        .map(response -> assertProblem(response, 403))
                        .toList());
        assertProblem(granted(acme).request().get("/namespaces/unmade"), 403);
        assertThat(assertProblem(put(granted("unmade"), aLamp()), 400)).contains("'unmade'");
        assertThat(granted("unmade").ids("format=array")).isEmpty();
        assertThat(admin.namespaceOf(id)).isEqualTo(acme);
    }

    @Test
    void aClaimOfTheWrongShapeGrantsNothing() {
        for (String claim : List.of(
                "[]",
                "null",
                "'default'",
                "'*'",
                "7",
                "{'default': true}",
                "[['default']]",
                "['default', 7]",
                "['default:write']",
                "['Default']",
                "['']")) {
            RestClient caller = server.rest()
                    .as(ISSUER.sign(
                            ISSUER.claims("ada", READ_WRITE).setAll(json("{'wotdir_namespaces': " + claim + "}"))));

            assertThat(assertProblem(caller.request().get("/things"), 403))
                    .as(claim)
                    .contains("grants no namespace");
            assertProblem(put(caller, aLamp()), 403);
        }
        assertThat(server.rest()
                        .as(ISSUER.token("boss", "things:admin", List.of()))
                        .find("urn:x:absent"))
                .isEmpty();
    }

    @Test
    void aNewThingGoesToTheOnlyWritableNamespaceOrElseToDefault() {
        Function<RestClient, String> place =
                caller -> accepted(put(caller, aLamp())).header("Wotdir-Namespace");

        assertThat(place.apply(server.rest().as(ISSUER.token("ada", "things:write"))))
                .isEqualTo("default");
        assertThat(place.apply(granted(acme, bolt + ":read", "default:read"))).isEqualTo(acme);
        assertThat(place.apply(granted(acme, "default"))).isEqualTo("default");
        assertThat(place.apply(granted("*"))).isEqualTo("default");
        assertThat(place.apply(granted(acme, bolt).in(bolt))).isEqualTo(bolt);
        assertThat(assertProblem(put(granted(acme, bolt), aLamp()), 400)).contains(acme, bolt, "?namespace=");
    }

    @Test
    void aThingStaysWhereItIsUntilAWriterOfBothNamespacesNamesAnother() {
        ObjectNode td = aLamp();
        RestClient both = granted(acme, bolt);
        String id = both.in(acme).register(td);
        both.put(td.put("title", "Replaced"));
        both.patch(id, json("{'title': 'Patched'}"));
        assertThat(both.namespaceOf(id)).isEqualTo(acme);

        assertProblem(put(granted(acme, bolt + ":read").in(bolt), td), 403);
        assertProblem(put(granted(acme + ":read", bolt).in(bolt), td), 403);
        assertProblem(granted(acme + ":read", bolt).sending(Json.object()).patch(path(id)), 403);
        assertProblem(granted(acme + ":read", bolt).request().delete(path(id)), 403);
        assertProblem(
                put(
                        server.rest()
                                .as(ISSUER.token("other", READ_WRITE, List.of("*")))
                                .in(bolt),
                        td),
                403);
        assertProblem(both.in(bolt).request().delete(path(id)), 404);

        JsonNode before = both.get(id);
        both.in(bolt).patch(id, Json.object());
        assertThat(both.namespaceOf(id)).isEqualTo(bolt);
        assertThat(Samples.asSent(both.get(id))).isEqualTo(Samples.asSent(before));
        assertThat(time(both.get(id), "created")).isEqualTo(time(before, "created"));
        accepted(admin.sending(json("{'owner': 'ada'}")).put("/owners/" + id));
        accepted(both.sending(td.put("title", "Patched")).put(path(id) + "?namespace=" + acme));
        assertThat(server.command().err().lines().filter(line -> line.contains(id)))
                .map(line -> line.replaceAll(".*revision=\\d+ ", ""))
                .containsExactly(
                        "namespace=" + acme,
                        "namespace=" + acme,
                        "namespace=" + acme,
                        "namespace=" + bolt + " from=" + acme,
                        "namespace=" + bolt,
                        "namespace=" + acme + " from=" + bolt);
    }

    @Test
    void aHiddenThingAnswersAsAnAbsentOneButItsIdIsTaken() {
        String hidden = granted(acme).register(aLamp());
        String absent = Samples.newId();
        RestClient caller = granted(bolt);
        List<Function<String, Response>> requests = List.of(
                id -> caller.request().get(path(id)),
                id -> caller.request().header("If-None-Match", "*").get(path(id)),
                id -> caller.request().accept("text/turtle").get(path(id)),
                id -> caller.sending(Json.object()).header("If-Match", "\"1\"").patch(path(id)),
                id -> caller.request().delete(path(id)),
                id -> caller.request().get("/owners/" + id),
                id -> caller.sending(aLamp().without("id")).put(path(id)),
                id -> caller.sending(aLamp().put("id", id))
                        .header("If-Match", "*")
                        .put(path(id)));

        assertThat(requests).allSatisfy(request -> {
            Response expected = request.apply(absent);
            Response actual = request.apply(hidden);
            assertThat(assertProblem(actual, expected.statusCode()))
                    .isEqualTo(body(expected).path("detail").asText().replace(absent, hidden));
            assertThat(actual.headers().toString()).isEqualTo(expected.headers().toString());
        });
        ObjectNode td = aLamp().put("id", hidden);
        assertThat(List.of(
                        put(caller, td),
                        caller.sending(td).post("/things"),
                        caller.sending(td).header("If-None-Match", "*").put(path(hidden))))
                .allSatisfy(response ->
                        assertThat(assertProblem(response, 409)).isEqualTo("The id '" + hidden + "' is taken."));
    }

    @Test
    void aCursorCannotTestTheLongTitleOfAHiddenThing() {
        List.of("a", "b").forEach(end -> granted(acme).put(aLamp().put("title", "x".repeat(600) + end)));
        String next = RestClient.next(granted(acme).request().get("/things?sort_by=title&limit=1"))
                .orElseThrow();

        assertThat(body(granted(acme).request().get(next))).hasSize(1);
        assertProblem(granted(bolt).request().get(next), 410);
    }

    private static List<String> tags(RestClient caller) {
        return Stream.of("", "?sort_by=title", "?sort_by=modified", "?q=lamp")
                .map(query -> accepted(caller.request().get("/things" + query)))
                .flatMap(listing -> Stream.of(listing.header("ETag"), listing.header("Link")))
                .toList();
    }

    @Test
    void aListingsTagsChangeWithItsOwnNamespacesOnly() {
        RestClient own = granted(acme);
        RestClient other = granted(bolt);
        String id = own.register(aLamp());
        other.put(aLamp());
        List<String> before = tags(own);
        assertThat(tags(other)).doesNotContainAnyElementsOf(before);

        other.patch(other.register(aLamp()), json("{'title': 'Other'}"));
        String brief = other.register(aLamp("'registration': {'ttl': 0.01}"));
        await().until(() -> other.find(brief).isEmpty());
        assertThat(tags(own)).isEqualTo(before);

        own.patch(id, Json.object());
        assertThat(tags(own).get(0)).isNotEqualTo(before.get(0));
        assertThat(tags(own).get(1)).as("the order by id").isEqualTo(before.get(1));
        before = tags(own);
        admin.in(bolt).patch(id, Json.object());
        assertThat(tags(own)).doesNotContainAnyElementsOf(before);
    }

    @Test
    void aThingThatMovesWhileAListingIsSentIsLeftOut() throws IOException {
        RestClient own = granted(acme);
        String padding = "x".repeat(900_000);
        IntStream.range(10, 34)
                .forEach(n -> own.put(aLamp().put("id", "urn:x:large:" + n).put("padding", padding)));
        String last = own.register(aLamp("'id': 'urn:x:moved'"));
        URI url = URI.create(server.url());
        try (Socket socket = new Socket()) {
            socket.setReceiveBufferSize(4096);
            socket.connect(new InetSocketAddress(url.getHost(), url.getPort()));
            socket.getOutputStream()
                    .write(("GET /things HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nAuthorization: Bearer "
                                    + token(acme) + "\r\n\r\n")
                            .getBytes(UTF_8));
            assertThat(socket.getInputStream().readNBytes(12)).asString().endsWith("200");
            admin.in(bolt).patch(last, json("{'title': 'For the other tenant'}"));

            String rest = new String(socket.getInputStream().readAllBytes(), UTF_8).replace("xxxx", "");
            assertThat(rest).contains("urn:x:large:33").doesNotContain(last);
        }
        own.ids("").forEach(own::delete);
    }

    /** From its second listing on, a tenant with most of the Things gets other SQL. */
    @Test
    void aLargeTenantGetsTheSameAnswersByItsOwnPlan() {
        try (Wotdir own = Wotdir.empty(Map.of())) {
            RestClient large = own.rest().in(own.rest().putNamespace("large"));
            own.rest().put(aLamp());
            List<String> ids = IntStream.range(100, 220)
                    .mapToObj(n -> large.register(aLamp().put("title", "Lamp " + n)))
                    .toList();
            own.rest().put(aLamp());

            assertThat(large.ids("sort_by=title&limit=50")).isEqualTo(ids);
            assertThat(large.ids("q=lamp")).containsExactlyInAnyOrderElementsOf(ids);
            assertThat(new GraphQlClient(large)
                            .data("{ facets(filter: {q: \"lamp\"}) { protocols { count } } }")
                            .findValuesAsText("count"))
                    .containsExactly("120");
        }
    }

    @Test
    void aQuotaRefusesOneMoreThingByAnyWay() {
        accepted(putNamespace(acme, "{\"maxThings\": 2}"));
        RestClient own = granted(acme, bolt).in(acme);
        String model = "/models/" + acme;
        accepted(own.sending(aLamp("'@type': 'tm:ThingModel'").without("id")).put(model + "-part"));
        accepted(own.sending(aLamp("'@type': 'tm:ThingModel', 'links': [{'rel': 'tm:submodel', 'href': '%s-part'}]"
                                .formatted(acme))
                        .without("id"))
                .put(model));
        String first = own.register(aLamp());
        double refused = admin.metric("quota_refusals_total");

        Response pair = own.sending(Json.object()).post(model + "/things");
        assertThat(thingsIn(acme)).isOne();
        own.put(aLamp());
        Response move = own.sending(Json.object()).patch(path(own.in(bolt).register(aLamp())));

        assertThat(List.of(
                        pair,
                        move,
                        put(own, aLamp()),
                        own.sending(aLamp().without("id")).post("/things")))
                .allSatisfy(response ->
                        assertThat(assertProblem(response, 403)).contains("'" + acme + "'", "quota", "maxThings is 2"));
        assertThat(admin.metric("quota_refusals_total")).isEqualTo(refused + 4);
        await().atMost(PATIENCE).until(() -> admin.metric("namespaces_full") >= 1);
        accepted(putNamespace(acme, "{\"maxThings\": 1}"));
        own.patch(first, json("{'title': 'Still changes'}"));
        assertThat(thingsIn(acme)).isEqualTo(2);
    }

    /** The sweep would come too soon over HTTP, so these run in one transaction. */
    @Test
    void aThingThatHasExpiredNeitherTakesRoomNorKeepsItsNamespace() {
        List.of(acme, bolt).forEach(name -> accepted(putNamespace(name, "{\"maxThings\": 1}")));
        String expire =
                "SELECT 1 FROM head FOR UPDATE; UPDATE lease SET expires = now() - interval '1s' WHERE id = '%s';";
        String create = """
                DO $$ BEGIN ASSERT (SELECT applied FROM commit_writes('{CREATE}', '{urn:x:next}', NULL, NULL, NULL, NULL,
                    ARRAY['{"id":"urn:x:next","title":"A","registration":{}}'::bytea], '{47}', '{"{}"}', NULL, NULL, '{%s}',
                    NULL, NULL, NULL, true)); END $$""";

        TestPostgres.query(database, expire.formatted(granted(acme).register(aLamp())) + create.formatted(acme));
        TestPostgres.query(
                database,
                expire.formatted(granted(bolt).register(aLamp())) + "SELECT delete_namespace('" + bolt + "')");

        assertThat(thingsIn(acme)).isOne();
        assertProblem(admin.request().get("/namespaces/" + bolt), 404);
        admin.delete("urn:x:next");
    }

    @Test
    void writersOnTwoReplicasNeverPassAQuota() {
        accepted(putNamespace(acme, "{\"maxThings\": 20}"));
        List<RestClient> replicas = List.of(admin, publicServer.rest().as(ISSUER.token("boss", "things:admin")));
        List<String> outside = Stream.generate(() -> admin.in(bolt).register(aLamp()))
                .limit(16)
                .toList();
        List<Integer> statuses = new CopyOnWriteArrayList<>();

        Concurrently.run(outside.size(), writer -> {
            RestClient replica = replicas.get(writer % 2).in(acme);
            statuses.add(put(replica, aLamp()).statusCode());
            statuses.add(replica.sending(Json.object())
                    .patch(path(outside.get(writer)))
                    .statusCode());
            statuses.add(put(replica, aLamp()).statusCode());
        });

        assertThat(statuses)
                .isSubsetOf(201, 204, 403)
                .filteredOn(status -> status < 300)
                .hasSize(20);
        assertThat(admin.in(acme).ids("")).hasSize(20);
        assertThat(thingsIn(acme)).isEqualTo(20);
    }

    @Test
    void publicReadingOpensThePublicNamespacesOnly() {
        String open = admin.in(admin.putNamespace("open")).register(aLamp());
        String own = admin.in(acme).register(aLamp());
        admin.put(aLamp());
        Function<String, RestClient> withScopes = scopes -> {
            ObjectNode claims = ISSUER.claims("ada", scopes);
            claims.putArray("https://example.org/sites").add(acme);
            claims.putArray("wotdir_namespaces").add("*");
            return publicServer.rest().as(ISSUER.sign(claims));
        };

        assertThat(publicServer.rest().ids("")).containsExactly(open);
        assertProblem(publicServer.rest().request().get("/things?namespace=default"), 403);
        assertThat(withScopes.apply("things:read").ids("")).containsExactlyInAnyOrder(open, own);
        assertThat(withScopes.apply("things:write").ids("")).containsExactly(open);
        assertProblem(put(withScopes.apply("things:write").in("open"), aLamp()), 403);
    }

    @Test
    void graphQlNamesANamespaceByArgumentOrHeader() {
        GraphQlClient both = new GraphQlClient(granted(acme, bolt));
        ObjectNode variables = Json.object().set("td", aLamp());
        String id = Samples.id(variables.path("td"));
        try (GraphQlSocket socket = new GraphQlSocket(server.url())) {
            socket.greet(Json.object().put("token", token(acme, bolt)));
            socket.subscribe(
                    "1",
                    "subscription { thingEvents(after: \"%d\", namespace: \"%s\") { type namespace } }"
                            .formatted(admin.revision(), acme));

            assertThat(both.data(
                                    "mutation($td: JSON!) { createThing(td: $td, namespace: \"%s\") { namespace } }"
                                            .formatted(acme),
                                    variables)
                            .findValuesAsText("namespace"))
                    .containsExactly(acme);
            assertThat(both.data("mutation { patchThing(id: \"%s\", patch: {}, namespace: \"%s\") { namespace } }"
                                    .formatted(id, bolt))
                            .findValuesAsText("namespace"))
                    .containsExactly(bolt);
            assertThat(socket.nextEvent()).isEqualTo(json("{'type': 'CREATED', 'namespace': '%s'}".formatted(acme)));
            assertThat(socket.nextEvent()).isEqualTo(json("{'type': 'DELETED', 'namespace': '%s'}".formatted(acme)));
        }
        String counts = """
                { things(filter: {namespace: "%1$s"}) { totalCount } facets(filter: {namespace: "%1$s"}) { protocols { count } }
                  jsonPath(query: "$[*].title", namespace: "%1$s") xPath(query: "count(/*)", namespace: "%1$s")
                  sparql(query: "ASK { ?s ?p ?o }", namespace: "%1$s") }""";
        assertThat(both.data(counts.formatted(acme)).toString())
                .contains(
                        "\"totalCount\":0",
                        "\"protocols\":[]",
                        "\"jsonPath\":[]",
                        "\"xPath\":[0]",
                        "\"boolean\":false");
        assertThat(both.data(counts.formatted(bolt)).toString())
                .contains("\"totalCount\":1", "\"count\":1", "[\"Lamp\"]", "\"xPath\":[1]", "\"boolean\":true");
        assertThat(new GraphQlClient(granted(acme, bolt).in(acme)).find(id)).isEmpty();
        assertThat(new GraphQlClient(granted(acme)).code(counts.formatted(bolt)))
                .isEqualTo("FORBIDDEN");
    }

    @Test
    void aSourceRegistersInItsNamespaceAndDoesNotUndoAMove() {
        ObjectNode td = aLamp();
        AtomicReference<String> title = new AtomicReference<>("First");
        try (MockServer device = new MockServer(request ->
                new MockServer.Reply(200, Json.text(td.deepCopy().put("title", title.get()))))) {
            ObjectNode source = Json.object().put("url", device.url() + "/td").put("interval", 1);
            assertThat(assertProblem(
                            admin.sending(source.put("namespace", "unmade")).post("/sources"), 400))
                    .contains("no namespace 'unmade'");
            JsonNode added =
                    body(accepted(admin.sending(source.put("namespace", acme)).post("/sources")));
            assertThat(added.path("namespace").asText()).isEqualTo(acme);
            await().atMost(PATIENCE)
                    .until(() -> granted(acme).find(Samples.id(td)).isPresent());
            assertThat(body(admin.in(bolt).request().get("/sources"))).isEmpty();

            admin.in(bolt).patch(Samples.id(td), Json.object());
            title.set("Second");
            await().atMost(PATIENCE)
                    .until(() ->
                            admin.get(Samples.id(td)).path("title").asText().equals("Second"));
            assertThat(admin.namespaceOf(Samples.id(td))).isEqualTo(bolt);
            assertThat(assertProblem(admin.request().delete("/namespaces/" + acme), 409))
                    .contains("still has sources");
            accepted(admin.request().delete("/sources/" + added.path("id").asText()));
            assertThat(admin.find(Samples.id(td))).isEmpty();
            accepted(admin.request().delete("/namespaces/" + acme));
        }
    }

    @Test
    void aSourceFollowsOneNamespaceOfAnotherDirectory() {
        try (Wotdir other = Wotdir.empty(Map.of())) {
            RestClient theirs = other.rest();
            RestClient wanted = theirs.in(theirs.putNamespace("wanted"));
            theirs.put(aLamp());
            String first = wanted.register(aLamp());
            ObjectNode source =
                    Json.object().put("url", other.url() + "/?namespace=wanted").put("namespace", acme);
            String added = accepted(admin.sending(source).post("/sources")).header("Location");
            await().atMost(PATIENCE).until(() -> admin.find(first).isPresent());

            theirs.put(aLamp());
            theirs.in("default").patch(first, Json.object());
            String second = wanted.register(aLamp());
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(granted(acme).ids("")).containsExactly(second));
            accepted(admin.request().delete(added));
        }
    }

    @Test
    void aWebhookGetsTheNamespacesThatItNamesWithinItsCreatorsGrants() {
        BiFunction<RestClient, String, Response> subscribe =
                (caller, members) -> caller.sending(json("{'callbackURL': 'http://127.0.0.1:9/', " + members + "}"))
                        .post("/subscriptions");
        List<Response> made = List.of(
                subscribe.apply(admin, "'namespace': '" + acme + "'"),
                subscribe.apply(admin, "'namespaces': ['" + acme + "']"),
                subscribe.apply(admin.in(acme), "'diff': true"),
                subscribe.apply(granted(acme), "'namespaces': ['*']"));
        made.forEach(response -> accepted(admin.request().delete(response.header("Location"))));

        assertThat(made)
                .allSatisfy(response -> assertThat(Json.strings(body(response).path("namespaces")))
                        .containsExactly(acme));
        assertProblem(subscribe.apply(granted(acme), "'namespaces': ['%s', '%s']".formatted(acme, bolt)), 403);
        assertProblem(subscribe.apply(admin, "'namespaces': {}"), 400);
    }

    private static Command coap(String identity, String path, String... flags) {
        List<String> words =
                new ArrayList<>(List.of(Needs.program("coap-client-openssl"), "-B", "30", "-u", identity, "-k", "k"));
        words.addAll(List.of(flags));
        words.add("coaps://127.0.0.1:" + (COAP_PORT + 1) + path);
        return new Command(Map.of(), words);
    }

    private static String ask(String identity, String path, String... flags) {
        try (Command client = coap(identity, path, flags)) {
            client.exitCode();
            return client.out() + client.err();
        }
    }

    @Test
    void aCoapKeyHasGrantsAndItsObserverLosesAThingThatMovesAway() {
        admin.putNamespace("coap");
        ObjectNode td = aLamp();
        String path = "/things/" + Samples.id(td);
        ask("tenant", path, "-m", "put", "-t", "432", "-e", Json.text(td));

        assertThat(admin.namespaceOf(Samples.id(td))).isEqualTo("coap");
        assertThat(ask("plain", path, "-s", "1")).contains("4.04");
        assertThat(ask("plain", "/things?namespace=coap")).contains("4.03");
        try (Command observer = coap("tenant", path, "-s", "30", "-w")) {
            observer.awaitOutput("(\"Lamp\")");
            admin.in(bolt).patch(Samples.id(td), json("{'title': 'For the other tenant'}"));
            await().untilAsserted(() -> assertThat(observer.err()).contains("4.04"));
            assertThat(observer.out()).doesNotContain("other tenant");
        }
    }

    @Test
    void importAndExportTakeANamespace(@TempDir Path folder) throws IOException {
        ObjectNode td = aLamp();
        String file =
                Files.writeString(folder.resolve("lamp.json"), Json.text(td)).toString();
        granted(acme).put(aLamp());
        Map<String, String> writer = Map.of("WOTDIR_TOKEN", ISSUER.token("ada", "things:write", List.of(acme, bolt)));
        Map<String, String> reader = Map.of("WOTDIR_TOKEN", token("*"));

        try (Command imported = Wotdir.command(writer, "import", file, "--to", server.url(), "--namespace", bolt);
                Command unknown =
                        Wotdir.command(reader, "import", file, "--to", server.url(), "--namespace", "unmade")) {
            assertThat(imported.exitCode()).as(imported.err()).isZero();
            assertThat(unknown.exitCode()).isOne();
            assertThat(unknown.err().lines()).containsExactly(server.url() + " has no namespace 'unmade'.");
        }
        try (Command exported = Wotdir.command(reader, "export", "--from", server.url(), "--namespace", bolt)) {
            assertThat(exported.exitCode()).as(exported.err()).isZero();
            assertThat(exported.out().lines()).singleElement().asString().contains(Samples.id(td));
        }
        assertThat(assertProblem(admin.in(bolt).request().get("/backup"), 400)).contains("all namespaces");
    }

    /** ARQ reads {@code <_:label>} as that very blank node, and a label begins with its Thing's revision. */
    @Test
    void aBlankNodesLabelLeadsToNoThingOfAnotherNamespace() {
        String id = admin.in(acme).register(aLamp());
        String registration = "<_:" + admin.revision() + "n0>";
        for (String predicate : List.of("discovery:hasRegistrationInformation", "?any")) {
            String query = "SELECT ?thing { ?thing " + predicate + " " + registration + " }";
            assertThat(admin.in(acme).select(query)).containsExactly(id);
            assertThat(admin.in(bolt).select(query)).isEmpty();
        }
    }
}
