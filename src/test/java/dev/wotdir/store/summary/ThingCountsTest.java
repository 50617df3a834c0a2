package dev.wotdir.store.summary;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static dev.wotdir.testing.Samples.newId;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.store.read.CountReader;
import dev.wotdir.store.read.PageKeysReader;
import dev.wotdir.td.SearchTerms;
import dev.wotdir.testing.RestClient;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.thing.page.Cursor;
import dev.wotdir.thing.page.Facet;
import dev.wotdir.thing.page.Grid;
import dev.wotdir.thing.page.Order;
import dev.wotdir.thing.page.Page;
import dev.wotdir.thing.page.PageKeys;
import io.quarkus.test.junit.QuarkusTest;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What is counted in memory is what the database counts, whatever has been written in between. */
@QuarkusTest
class ThingCountsTest {
    private static final List<String> WORDS = List.of("pump", "pumpkin", "valve", "küche", "温度");
    private static final List<String> VALUES = List.of("a", "b", "c", "\uFB01", "\uD83D\uDE00");
    private static final List<String> LISTS = Stream.concat(Facet.TERM_LISTS.stream(), Stream.of(Facet.NAMESPACES))
            .toList();

    private final RestClient rest = new RestClient();
    private final Random random = new Random(20);
    private final String prefix = newId();
    private final List<String> namespaces = List.of("n" + UUID.randomUUID(), "n" + UUID.randomUUID());

    private final List<Instant> times = new ArrayList<>();

    @Inject
    Summaries summaries;

    @Inject
    CountReader database;

    @Inject
    PageKeysReader pages;

    private static <T> T now(Uni<T> result) {
        return result.await().indefinitely();
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private void write() {
        String id = prefix + ":" + random.nextInt(60);
        ObjectNode td = aLamp().put("id", id).put("title", any(WORDS) + " " + any(WORDS));
        td.putArray("@type").add(any(VALUES)).add(any(VALUES));
        td.withObject("/properties/on").put("unit", any(VALUES));
        if (random.nextInt(4) > 0) {
            td.put("lat", random.nextBoolean() ? any(List.of(-90, 0, 90)) : random.nextDouble(-90, 90));
            td.put("long", random.nextBoolean() ? any(List.of(-180, 0, 180)) : random.nextDouble(-180, 180));
        }
        switch (random.nextInt(8)) {
            case 0 -> rest.request().delete(RestClient.path(id));
            case 1 -> rest.in(any(namespaces)).put(td.set("registration", json("{'expires': '2020-01-01T00:00:00Z'}")));
            case 2, 3 ->
                rest.request()
                        .contentType("application/merge-patch+json")
                        .body("{}")
                        .patch(RestClient.path(id));
            default -> rest.in(any(namespaces)).put(td);
        }
        rest.find(id)
                .ifPresent(stored -> times.add(
                        Instant.parse(stored.at("/registration/modified").asText())));
    }

    private Condition anyFilter() {
        List<Condition> parts = List.of(
                Condition.ALWAYS,
                new Condition.HasType(any(VALUES)),
                new Condition.HasTerms(SearchTerms.UNITS, List.of(any(VALUES))),
                new Condition.HasTerms(SearchTerms.PROTOCOLS, List.of(any(List.of("coap", "coap", "none")))),
                new Condition.BeginsWith(prefix + ":1", List.of(any(List.of("pump", "pumpk", "kuch", "ump", "温度")))),
                new Condition.BeginsWith(prefix + ":2", List.of()),
                new Condition.Modified(Optional.of(any(times)), Optional.empty()),
                new Condition.Modified(Optional.empty(), Optional.of(any(times))),
                new Condition.InBox(-180, -90, 0, 45),
                new Condition.Any(List.of(new Condition.InBox(90, 0, 180, 90), new Condition.InBox(-180, 0, -90, 90))));
        return Condition.All.of(List.of(any(parts), random.nextBoolean() ? any(parts) : Condition.ALWAYS));
    }

    private <T> T inMemory(Visibility visibility, Condition filter, Function<SummaryScan, T> work) {
        return await().pollDelay(Duration.ZERO)
                .until(() -> now(summaries.scan(visibility, filter, work)), Optional::isPresent)
                .orElseThrow();
    }

    @Test
    void facetsClustersAndPagesAgreeWithTheDatabase() {
        namespaces.forEach(rest::putNamespace);
        IntStream.range(0, 100).forEach(n -> write());
        long found = 0;
        for (int round = 0; round < 60; round++) {
            write();
            write();
            Visibility visibility = new Visibility(Set.copyOf(List.of(any(namespaces), any(namespaces))));
            Condition filter = anyFilter();
            Grid grid = new Grid(any(List.of(0, 2, 24)));
            int limit = any(List.of(2, Facet.MAX_VALUES));

            List<?> counted =
                    inMemory(visibility, filter, scan -> List.of(scan.facets(LISTS, limit), scan.clusters(grid)));
            assertThat(counted)
                    .as("%s in round %d", filter, round)
                    .usingRecursiveComparison()
                    .withEqualsForType((one, other) -> Math.abs(one - other) < 1e-9, Double.class)
                    .isEqualTo(List.of(
                            now(database.facets(visibility, filter, LISTS, limit)).stream()
                                    .sorted(Comparator.comparingInt(facet -> LISTS.indexOf(facet.list())))
                                    .toList(),
                            now(database.clusters(visibility, filter, grid))));
            Order order = new Order(any(List.of(Order.Key.values())), random.nextBoolean());
            List<Long> keys = keys(visibility, filter, order, 0);
            assertThat(keys(visibility, filter, order, 1))
                    .as("pages that try the first Things")
                    .isEqualTo(keys);
            assertThat(inMemory(visibility, filter, SummaryScan::count)).isEqualTo(keys.size());
            found += keys.size();
        }
        assertThat(found).isGreaterThan(300);
    }

    /** The whole listing, in pages of three. */
    private List<Long> keys(Visibility visibility, Condition filter, Order order, double share) {
        List<Long> keys = new ArrayList<>();
        Optional<Cursor> after = Optional.empty();
        do {
            PageKeys page =
                    now(pages.read(visibility, new Page(filter, order, after, 0, OptionalLong.of(3), false), share));
            keys.addAll(page.keys().slice(0, page.keys().size()));
            after = page.next();
        } while (after.isPresent());
        return keys;
    }

    @AfterEach
    void removeTheNamespaces() {
        rest.ids("find=" + prefix).forEach(rest::delete);
        namespaces.forEach(name -> rest.request().delete("/namespaces/" + name));
    }
}
