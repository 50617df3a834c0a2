package dev.wotdir.access;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.schema.TdValidator;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.GraphQlSocket;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.RestRoutes;
import dev.wotdir.testing.SseClient;
import dev.wotdir.testing.TestIssuer;
import dev.wotdir.testing.Wotdir;
import io.restassured.response.Response;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every route and every GraphQL root field, with every kind of caller. One that is missing here fails the test. */
class AccessTableIT {
    private enum Takes {
        NOTHING,
        READ,
        WRITE,
        EITHER,
        OWNER,
        ADMIN
    }

    private record Door(Takes takes, String request) {}

    /** The request is a query string and a body. ID stands for a Thing of the owner's, and TD for its TD. */
    private static final Map<String, Door> ROUTES = table("""
            GET /.well-known/wot   | NOTHING |
            GET /                  | NOTHING |
            GET /ui/settings.json  | NOTHING |
            GET /things            | READ    | ?limit=1
            POST /things           | WRITE   | NEW
            GET /things/{id}       | READ    |
            PUT /things/{id}       | OWNER   | TD
            PATCH /things/{id}     | OWNER   | {}
            DELETE /things/{id}    | OWNER   |
            POST /batch            | WRITE   | [{"op": "put", "td": NEW}]
            GET /history           | READ    |
            DELETE /history        | ADMIN   | ?id=ID
            GET /owners/{id}       | ADMIN   |
            PUT /owners/{id}       | ADMIN   | {"owner": "other"}
            GET /namespaces        | READ    |
            GET /namespaces/{namespace}    | READ  |
            PUT /namespaces/{namespace}    | ADMIN | {}
            DELETE /namespaces/{namespace} | ADMIN |
            GET /models            | READ    |
            GET /models/{name}     | READ    |
            PUT /models/{name}     | OWNER   | MODEL
            DELETE /models/{name}  | OWNER   |
            GET /models/{name}/things  | READ  |
            POST /models/{name}/things | WRITE | {}
            GET /models/{name}/versions | READ |
            POST /validate         | EITHER  | TD
            POST /assertions       | EITHER  | TD
            GET /.well-known/did.json | NOTHING |
            GET /did.json          | NOTHING |
            GET /sources           | ADMIN   |
            POST /sources          | ADMIN   | {"url": "ELSEWHERE"}
            GET /sources/{task}    | ADMIN   |
            DELETE /sources/{task} | ADMIN   |
            GET /subscriptions     | READ    |
            POST /subscriptions    | READ    | {"callbackURL": "ELSEWHERE", "types": ["thing_updated"]}
            GET /subscriptions/{task}    | READ |
            DELETE /subscriptions/{task} | READ |
            GET /backup            | ADMIN   |
            POST /restore          | ADMIN   | {}
            GET /events            | READ    |
            GET /events/{event}    | READ    |
            GET /search/jsonpath   | READ    | ?query=$[0]
            GET /search/xpath      | READ    | ?query=1
            GET /search/sparql     | READ    | ?query=ASK%7B%7D
            POST /search/sparql    | READ    | ASK {}
            """);

    private static final Map<String, Door> FIELDS = table("""
            thing       | READ  | { thing(id: "ID") { id } }
            things      | READ  | { things { revision } }
            facets      | READ  | { facets { types { count } } }
            clusters    | READ  | { clusters(zoom: 0) { count } }
            caller      | NOTHING | { caller { subject } }
            convertWebThing | WRITE | { convertWebThing(document: {}) }
            jsonPath    | READ  | { jsonPath(query: "$[0]") }
            xPath       | READ  | { xPath(query: "1") }
            sparql      | READ  | { sparql(query: "ASK {}") }
            createThing | WRITE | mutation { createThing(td: \"""NEW\""") { id } }
            putThing    | OWNER | mutation { putThing(td: \"""TD\""") { id } }
            patchThing  | OWNER | mutation { patchThing(id: "ID", patch: {}) { id } }
            deleteThing | OWNER | mutation { deleteThing(id: "ID") }
            batch        | WRITE | mutation { batch(operations: [{op: "renew", id: "ID"}]) { status } }
            history      | READ  | { history { next } }
            eraseHistory | ADMIN | mutation { eraseHistory(id: "ID") }
            namespaces  | READ  | { namespaces { name } }
            putNamespace    | ADMIN | mutation { putNamespace(name: "SPACE") }
            deleteNamespace | ADMIN | mutation { deleteNamespace(name: "SPACE") }
            models      | READ  | { models { name } }
            model       | READ  | { model(name: "{name}") { tm } }
            validate    | EITHER | { validate(document: {}) { valid } }
            assertions  | EITHER | { assertions(documents: {}) { id } }
            putModel    | OWNER | mutation { putModel(name: "{name}", tm: \"""MODEL\""") }
            deleteModel | OWNER | mutation { deleteModel(name: "{name}") }
            instantiate | WRITE | mutation { instantiate(name: "{name}", with: {}) { id } }
            sources       | ADMIN | { sources { id } }
            addSource     | ADMIN | mutation { addSource(url: "ELSEWHERE") { id } }
            deleteSource  | ADMIN | mutation { deleteSource(id: "SOURCE") }
            webhooks      | READ  | { webhooks { id } }
            addWebhook    | READ  | mutation { addWebhook(callbackURL: "ELSEWHERE", types: ["thing_updated"]) { id } }
            deleteWebhook | READ  | mutation { deleteWebhook(id: "HOOK") }
            thingEvents | READ  | subscription { thingEvents(after: "0") { revision } }
            """);

    private static final TestIssuer ISSUER = new TestIssuer();
    private static final int NOBODY = Ports.free();
    private static Wotdir server;
    private static RestClient owner;

    private static Map<String, Door> table(String rows) {
        return rows.lines()
                .map(row -> row.split(" *\\| *", 3))
                .collect(Collectors.toMap(row -> row[0], row -> new Door(Takes.valueOf(row[1]), row[2])));
    }

    @BeforeAll
    static void start() {
        server = Wotdir.empty(Map.of("WOTDIR_AUTH_ISSUER", ISSUER.url(), "WOTDIR_OUTBOUND_ALLOW", "127.0.0.1/32"));
        owner = server.rest().as(ISSUER.token("owner", "things:read things:write"));
        owner.register(aLamp());
    }

    @AfterAll
    static void stop() {
        server.close();
        ISSUER.close();
        assertThat(server.command().err()).doesNotContain("eyJ", "ERROR");
    }

    /** A name, a token, and what it opens; a token that opens nothing at all is not accepted. */
    static Stream<Arguments> callers() {
        Supplier<ObjectNode> admin = () -> ISSUER.claims("owner", "things:admin");
        return Stream.of(
                Arguments.of("no token", "", ""),
                Arguments.of(
                        "expired",
                        ISSUER.sign(admin.get().put("exp", Instant.now().getEpochSecond() - 2)),
                        ""),
                Arguments.of("without expiry", ISSUER.sign(admin.get().without("exp")), ""),
                Arguments.of("wrong issuer", ISSUER.sign(admin.get().put("iss", "https://other.example")), ""),
                Arguments.of("wrong audience", ISSUER.sign(admin.get().put("aud", "other")), ""),
                Arguments.of("wrong key", ISSUER.sign(admin.get(), TestIssuer.newKey()), ""),
                Arguments.of("alg none", TestIssuer.unsigned(json("{'alg': 'none'}"), admin.get()) + ".", ""),
                Arguments.of("no scope", ISSUER.token("owner", "profile"), "NOTHING"),
                Arguments.of("no namespace", ISSUER.token("owner", "things:read things:write", List.of()), "NOTHING"),
                Arguments.of(
                        "may only read",
                        ISSUER.token("owner", "things:read things:write", List.of("default:read")),
                        "READ EITHER"),
                Arguments.of("reader", ISSUER.token("owner", "things:read"), "READ EITHER"),
                Arguments.of("stranger", ISSUER.token("stranger", "things:write"), "WRITE EITHER"),
                Arguments.of("owner", ISSUER.token("owner", "things:write"), "WRITE EITHER OWNER"),
                Arguments.of(
                        "admin by role",
                        ISSUER.sign(ISSUER.claims("boss", "").set("realm_access", json("{'roles': ['things:admin']}"))),
                        "READ WRITE EITHER OWNER ADMIN"));
    }

    @Test
    void theTablesAreComplete() {
        Stream<String> roots = Stream.of("Query", "Mutation", "Subscription")
                .flatMap(type -> new GraphQlClient(owner)
                                .data("{ __type(name: \"" + type + "\") { fields { name } } }")
                                .findValuesAsText("name")
                                .stream());

        assertThat(ROUTES.keySet()).containsExactlyInAnyOrderElementsOf(RestRoutes.all());
        assertThat(FIELDS.keySet()).containsExactlyInAnyOrderElementsOf(roots.toList());
    }

    private static String expected(Door door, String opens) {
        return door.takes() == Takes.NOTHING || opens.contains(door.takes().name())
                ? ""
                : opens.isEmpty() ? "UNAUTHENTICATED" : "FORBIDDEN";
    }

    /** Fills a request in with things of the owner's that are made for it. */
    private static String filled(String request) {
        ObjectNode td = aLamp();
        ObjectNode model = aLamp("'@type': 'tm:ThingModel'").without("id");
        String name = UUID.randomUUID().toString();
        String elsewhere = "http://127.0.0.1:" + NOBODY + "/" + name;
        ObjectNode task = Json.object()
                .put("url", elsewhere)
                .put("callbackURL", elsewhere)
                .put("types", "thing_updated");
        RestClient admin = owner.as(ISSUER.token("owner", "things:admin"));
        return Pattern.compile("\\{id}|ID|TD|NEW|MODEL|\\{name}|\\{event}|ELSEWHERE|SOURCE|HOOK|SPACE")
                .matcher(request)
                .replaceAll(blank -> switch (blank.group()) {
                    case "{id}", "ID" -> owner.register(td);
                    case "TD" -> Json.text(td.put("id", owner.register(td)));
                    case "NEW" -> Json.text(aLamp());
                    case "MODEL" -> Json.text(model);
                    case "{name}" ->
                        owner.sending(model)
                                .put("/models/" + name)
                                .header("Location")
                                .replace("/models/", "");
                    case "{event}" -> "thing_created";
                    case "ELSEWHERE" -> elsewhere;
                    case "SPACE" -> admin.putNamespace(name);
                    default ->
                        admin.sending(task)
                                .post(blank.group().equals("HOOK") ? "/subscriptions" : "/sources")
                                .path("id");
                });
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("callers")
    void rest(String name, String token, String opens) {
        ROUTES.forEach((route, door) -> {
            String path = route.replace("{task}", route.contains("sources") ? "SOURCE" : "HOOK")
                    .replace("{namespace}", route.startsWith("GET") ? "default" : "SPACE");
            String[] target = filled(path + " " + door.request()).split(" ", 3);
            boolean inQuery = door.request().startsWith("?");
            var request = server.rest().as(token).request();
            if (!inQuery && !door.request().isEmpty()) {
                request.contentType(route.contains("sparql") ? "application/sparql-query" : "application/json")
                        .body(target[2].getBytes(UTF_8));
            }
            boolean endless = route.contains("/events") && expected(door, opens).isEmpty();
            Response response =
                    request.request(endless ? "HEAD" : target[0], target[1] + (inQuery ? door.request() : ""));

            switch (expected(door, opens)) {
                case "UNAUTHENTICATED" -> {
                    assertProblem(response, 401);
                    assertThat(response.header("WWW-Authenticate"))
                            .isEqualTo(
                                    "Bearer realm=\"wotdir\"" + (token.isEmpty() ? "" : ", error=\"invalid_token\""));
                }
                case "FORBIDDEN" -> assertProblem(response, 403);
                default -> {
                    if (route.equals("POST /restore")) {
                        assertProblem(response, 409); // this directory is not empty
                    } else {
                        assertThat(response.statusCode())
                                .as(route + response.asString())
                                .isBetween(200, 204);
                    }
                }
            }
        });
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("callers")
    void graphQlOverHttpAndWebSocket(String name, String token, String opens) {
        FIELDS.forEach((field, door) -> {
            if (!field.equals("thingEvents")) {
                assertThat(new GraphQlClient(server.rest().as(token)).code(filled(door.request())))
                        .as(field)
                        .isEqualTo(expected(door, opens));
            }
            try (GraphQlSocket socket = new GraphQlSocket(server.url())) {
                JsonNode greeting = socket.greet(
                        token.isEmpty() ? Json.object() : Json.object().put("Authorization", "Bearer " + token));
                assertThat(greeting.path("closed").asInt()).isEqualTo(opens.isEmpty() ? 4403 : 0);
                if (!opens.isEmpty()) {
                    socket.subscribe("1", filled(door.request()));
                    assertThat(socket.next().findPath("code").asText())
                            .as(field)
                            .isEqualTo(expected(door, opens));
                }
            }
        });
    }

    @Test
    void anAdminHandsAThingOverAndTheAuditLogSaysSo() {
        RestClient heir = owner.as(ISSUER.token("heir\nforged", "things:write"));
        String id = owner.register(aLamp());
        owner.as(ISSUER.token("boss", "things:admin"))
                .sending(Json.object().put("owner", "heir\nforged"))
                .put("/owners/" + id)
                .then()
                .statusCode(204);

        assertProblem(owner.request().delete("/things/" + id), 403);
        heir.delete(id);
        assertThat(server.command()
                        .err()
                        .lines()
                        .filter(line -> line.contains(id))
                        .map(line -> line.replaceAll(".*audit | id=\\S+|=\\d+", "")))
                .containsExactly(
                        "subject=\"owner\" action=create revision",
                        "subject=\"boss\" action=replace revision owner=\"heir\\nforged\"",
                        "subject=\"heir\\nforged\" action=delete revision");
    }

    @Test
    void aStreamEndsWithItsTokenAndResumesWithANewOne() {
        String brief = ISSUER.sign(
                ISSUER.claims("owner", "things:read").put("exp", Instant.now().getEpochSecond() + 3));
        long last;
        try (SseClient events = owner.as(brief).events("/events");
                GraphQlSocket socket = new GraphQlSocket(server.url())) {
            socket.greet(Json.object().put("token", brief));
            last = events.block().orElseThrow().revision();

            assertThat(events.block()).isEmpty();
            assertThat(socket.next().path("closed").asInt()).isEqualTo(4403);
        }
        String missed = owner.register(aLamp());
        try (SseClient events = owner.events("/events?last_event_id=" + last)) {
            assertThat(events.next().thingId()).isEqualTo(missed);
        }
    }

    @Test
    void aCallerWithoutATokenIsToldTheScopeThatTheRouteNeeds() {
        ROUTES.forEach((route, door) -> {
            if (door.takes() != Takes.NOTHING) {
                String[] parts = route.replaceAll("\\{\\w+}", "x").split(" ", 2);
                String scope = switch (door.takes()) {
                    case ADMIN -> "things:admin";
                    case WRITE, OWNER -> "things:write";
                    default -> "things:read";
                };
                assertThat(assertProblem(server.rest().request().request(parts[0], parts[1]), 401))
                        .as(route)
                        .contains(scope);
            }
        });
        Response get = server.rest().request().get("/things");
        assertThat(server.rest().request().head("/things").header("Content-Length"))
                .isEqualTo(get.header("Content-Length"));
    }

    @Test
    void aWebhooksMembersAreCheckedOnlyAfterTheScope() {
        ObjectNode odd = json("{'callbackURL': 'http://127.0.0.1:9/', 'diff': 'yes'}");
        RestClient writer = server.rest().as(ISSUER.token("owner", "things:write"));

        RestClient.assertProblem(writer.sending(odd).post("/subscriptions"), 403);
        assertThat(RestClient.assertProblem(owner.sending(odd).post("/subscriptions"), 400))
                .contains("diff");
    }

    @Test
    void theOwnTdDescribesTheSchemeToAnyone() {
        JsonNode td = RestClient.body(server.rest().request().get("/.well-known/wot"));

        assertThat(TdValidator.mistakesIn(td)).isEmpty();
        assertThat(td.at("/securityDefinitions/token/token").asText()).isEqualTo(ISSUER.url() + "/token");
        assertThat(td.at("/actions/deleteThing/forms/0/scopes/0").asText()).isEqualTo("things:write");
        assertThat(td.at("/properties/things/forms/0/scopes/0").asText()).isEqualTo("things:read");
        assertThat(td.at("/actions/searchSPARQL/forms/1/scopes/0").asText()).isEqualTo("things:read");
    }
}
