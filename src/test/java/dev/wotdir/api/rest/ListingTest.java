package dev.wotdir.api.rest;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.RestClient.body;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Concurrently;
import dev.wotdir.testing.EmptyDirectory;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.SseClient;
import io.quarkus.test.junit.QuarkusTest;
import io.quarkus.test.junit.TestProfile;
import io.restassured.response.Response;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
@TestProfile(EmptyDirectory.class)
class ListingTest {
    private static final Comparator<String> BY_CODE_POINT =
            (a, b) -> Arrays.compare(a.codePoints().toArray(), b.codePoints().toArray());

    private final RestClient rest = new RestClient();

    @BeforeEach
    void startEmpty() {
        rest.ids("").forEach(rest::delete);
    }

    private static Comparator<JsonNode> order(String key) {
        String pointer = key.equals("id") || key.equals("title") ? "/" + key : "/registration/" + key;
        return Comparator.<JsonNode, String>comparing(td -> td.at(pointer).asText(), BY_CODE_POINT)
                .thenComparing(Samples::id, BY_CODE_POINT);
    }

    private String orderTag(String key) {
        return rest.request()
                .get("/things?limit=1&sort_by=" + key)
                .header("Link")
                .replaceFirst(".*rel=\"canonical\"; etag=", "");
    }

    @Test
    void theWholeListIsAnArrayInCodePointOrderOfIds() {
        List<String> ids = Stream.of("B", "a", "_", "\uFF5E", "😀")
                .map(stem -> rest.register(aLamp().put("id", "urn:order:" + stem)))
                .toList();
        Response whole = rest.request().get("/things");

        assertThat(whole.contentType()).isEqualTo("application/ld+json");
        assertThat(RestClient.next(whole)).isEmpty();
        assertThat(body(whole).valueStream().map(Samples::id).toList())
                .containsExactlyInAnyOrderElementsOf(ids)
                .isSortedAccordingTo(BY_CODE_POINT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"id", "title", "created", "modified"})
    void pagesAddUpToTheSortedList(String key) {
        String tooLongToIndex =
                new Random(3).ints(3000, 'a', 'z').mapToObj(Character::toString).collect(Collectors.joining());
        List<String> ids = Stream.of("b", "a", "B", "a")
                .flatMap(end -> Stream.of(end, tooLongToIndex + end))
                .map(title -> rest.register(aLamp().put("title", title)))
                .toList();

        assertThat(rest.list("limit=3&sort_by=" + key))
                .isSortedAccordingTo(order(key))
                .map(Samples::id)
                .containsOnlyOnceElementsOf(ids);
        assertThat(rest.list("limit=3&sort_order=desc&sort_by=" + key))
                .isSortedAccordingTo(order(key).reversed())
                .map(Samples::id)
                .containsOnlyOnceElementsOf(ids);
    }

    @Test
    void theNextLinkHasTheStandardsArgumentsAndWorksWithoutItsCursor() {
        IntStream.range(0, 6).forEach(i -> rest.register(aLamp()));
        Response first = rest.request().get("/things?limit=2&offset=1&sort_by=created");
        String next = RestClient.next(first).orElseThrow();

        assertThat(body(first)).hasSize(2);
        assertThat(next).startsWith("/things?offset=3&limit=2&sort_by=created&cursor=");
        assertThat(body(rest.request().get(next)))
                .isEqualTo(body(rest.request().get(next.replaceFirst("&cursor=.*", ""))));
        assertProblem(rest.request().get(next.replace("created", "title")), 400);
    }

    @Test
    void aCollectionCarriesItsTotalAndItsNextPage() {
        rest.register(aLamp().put("id", "urn:a"));
        String newest = rest.register(aLamp().put("id", "urn:b"));
        Response response = rest.request().get("/things?format=collection&limit=1&sort_by=created&sort_order=desc");
        JsonNode page = body(response);

        assertThat(page.path("@type").asText()).isEqualTo("ThingCollection");
        assertThat(page.path("total").asInt()).isEqualTo(rest.list("").size());
        assertThat(RestClient.next(response)).contains(page.path("next").asText());
        assertThat(page.path("members")).map(Samples::id).containsExactly(newest);
        assertThat(body(rest.request().get("/things?format=collection&offset=999999"))
                        .required("members"))
                .isEmpty();
    }

    @Test
    void theCanonicalTagChangesOnlyWhenTheOrderCouldHave() {
        String id = rest.register(aLamp());
        String byId = orderTag("id");
        String byTitle = orderTag("title");
        String byModified = orderTag("modified");

        rest.patch(id, json("{}"));
        assertThat(orderTag("modified")).isNotEqualTo(byModified);
        rest.patch(id, json("{'description': 'new'}"));
        assertThat(orderTag("title")).isEqualTo(byTitle);
        rest.patch(id, json("{'title': 'New'}"));
        assertThat(orderTag("title")).isNotEqualTo(byTitle);
        assertThat(orderTag("id")).isEqualTo(byId);
        rest.delete(id);
        assertThat(orderTag("id")).isNotEqualTo(byId);
    }

    @Test
    void anUnchangedListingIsNotSentAgain() {
        String tag = rest.request().get("/things").header("ETag");
        rest.request().header("If-None-Match", tag).get("/things").then().statusCode(304);
        rest.put(aLamp());
        rest.request().header("If-None-Match", tag).get("/things").then().statusCode(200);
    }

    @Test
    void anExpiredThingIsNotListed() {
        String live = rest.register(aLamp());
        try (SseClient deletions = rest.events("/events/thing_deleted")) {
            String id = rest.register(aLamp("'registration': {'expires': '2001-01-01T00:00:00Z'}"));
            assertThat(rest.ids("")).containsExactly(live);
            assertThat(deletions.next().thingId()).isEqualTo(id); // so that the sweep does not fall into the next test
        }
    }

    @Test
    void documentsLargerThanAChunkAreAllListed() {
        List<String> ids = Stream.generate(() -> rest.register(aLamp().put("description", "x".repeat(700_000))))
                .limit(5)
                .toList();
        assertThat(rest.ids("sort_by=created")).endsWith(ids.toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource({"array, ''", "collection, /members"})
    void aListingEndsProperlyWhenItsLastThingsGoWhileItIsSent(String format, String members) throws IOException {
        List<String> ids = Stream.generate(
                        () -> rest.register(aLamp().put("@type", "Temporary").put("ex:data", "x".repeat(700_000))))
                .limit(30) // more than the sockets hold
                .toList();
        try (InputStream answer = URI.create(rest.url() + "/things?type=Temporary&format=" + format)
                .toURL()
                .openStream()) {
            ids.forEach(rest::delete);

            assertThat(Json.read(answer.readAllBytes()).at(members).size()).isBetween(1, ids.size() - 1);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "limit=0",
                "limit=many",
                "limit=",
                "offset=-1",
                "format=xml",
                "sort_by=colour",
                "sort_order=up",
                "cursor=x",
                "limit=1&limit=2",
                "limit=99999999999999999999"
            })
    void anyOtherValueIsRefused(String query) {
        assertThat(assertProblem(rest.request().get("/things?" + query), 400))
                .contains(query.substring(0, query.indexOf('=')));
    }

    @ParameterizedTest
    @CsvSource({"1, id, asc", "2, title, asc", "3, title, desc", "4, created, desc", "5, modified, desc"})
    void pagingUnderWritesNeitherRepeatsNorSkipsAThingWhoseKeyStayed(long seed, String key, String direction) {
        Random random = new Random(seed);
        Supplier<String> register = () -> rest.register(
                aLamp().put("id", "urn:paging:" + random.nextLong()).put("title", "T" + random.nextInt(5)));
        List<String> stable = Stream.generate(register).limit(15).toList();
        Deque<String> churning = Stream.generate(register).limit(15).collect(Collectors.toCollection(ArrayDeque::new));
        AtomicBoolean paging = new AtomicBoolean(true);
        CompletableFuture<Void> writer = Concurrently.start(1, n -> {
            while (paging.get()) {
                rest.delete(churning.removeFirst());
                churning.add(register.get());
                rest.patch(churning.getFirst(), json("{'title': 'T" + random.nextInt(5) + "'}"));
            }
        });

        List<String> seen = rest.ids("limit=4&sort_by=" + key + "&sort_order=" + direction);
        paging.set(false);
        writer.join();

        assertThat(seen).containsOnlyOnceElementsOf(stable);
    }
}
