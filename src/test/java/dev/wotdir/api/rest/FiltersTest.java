package dev.wotdir.api.rest;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.RestClient.escape;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class FiltersTest {
    private final RestClient rest = new RestClient();
    private final String type = "ex:" + UUID.randomUUID();

    private String register(String members) {
        return rest.register(aLamp(members).put("@type", type));
    }

    private List<String> found(String filter) {
        return rest.ids("sort_by=created&type=" + type + "&" + filter);
    }

    @ParameterizedTest
    @CsvSource({
        "HALL lamp, true",
        "STRASSE, true",
        "küche, true",
        "温度, true",
        "度計, true",
        "台, true",
        "switch, true",
        "hal, false",
        "hall kitchen, false",
        "温計, false",
        "?!, false"
    })
    void wordsMatchInAnyCaseOrLanguage(String words, boolean matches) {
        String id = register("""
                'title': 'Hall-Lamp', 'descriptions': {'de': 'Straße, KÜCHE', 'ja': '台所の温度計'},
                'actions': {'go': {'title': 'Switch', 'forms': [{'href': 'x'}]}}""");

        assertThat(found("q=" + escape(words)).contains(id)).isEqualTo(matches);
    }

    @ParameterizedTest
    @CsvSource({
        "hal, true",
        "'LA  ha', true",
        "kuch, true",
        "KÜC strass, true",
        "ku\u0308ch, true",
        "lodz kobenh, true",
        "ηλιο, true",
        "温度, true",
        "swi, true",
        "'', true",
        "all, false",
        "halls, false",
        "hal kit, false",
        "か, false",
        "%, false",
        "\"hal':* | 'x\", false"
    })
    void findTakesTheBeginningsOfWordsWhateverTheirCaseAndAccents(String typed, boolean matches) {
        String id = register("""
                'title': 'Hall-Lamp Łódź København', 'descriptions': {'de': 'Straße, KÜCHE', 'ja': '温度計が', 'el': 'Ήλιος'},
                'actions': {'go': {'title': 'Switch', 'forms': [{'href': 'x'}]}}""");

        assertThat(found("find=" + escape(typed)).contains(id)).isEqualTo(matches);
    }

    @Test
    void findTakesAnIdOrItsBeginning() {
        String id = register("");

        assertThat(found("find=" + id)).containsExactly(id);
        assertThat(found("find=" + escape(" " + id.substring(0, 14) + " "))).containsExactly(id);
        assertThat(found("find=" + id + "0")).isEmpty();
        assertThat(found("find=" + id.substring(1))).isEmpty();
        assertThat(found("find=urn:uuid:_")).isEmpty();
    }

    @Test
    void findWorksForMoreAndLongerWordsThanItsIndexTakes() {
        String words = IntStream.range(0, 150_000).mapToObj(n -> "wörd" + n).collect(Collectors.joining(" "));
        String many = register("'description': '" + words + "'");
        String lengthy = register("'description': '" + "ж".repeat(3000) + "'");

        assertThat(found("find=word14999+lam")).containsExactly(many);
        assertThat(found("find=ord1")).isEmpty();
        assertThat(found("find=" + escape("ж".repeat(2000)))).containsExactly(lengthy);
        rest.delete(many);
    }

    @Test
    void unitsAndAffordanceTypesAreFoundAndCounted() {
        String id = register("""
                'schemaDefinitions': {'s': {'unit': 'unused'}}, 'unit': 'own',
                'properties': {'p': {'@type': ['ex:Heat', 'ex:Level'], 'unit': '°C', 'forms': [{'href': 'x'}],
                    'uriVariables': {'v': {'unit': 'variable'}},
                    'properties': {'uriVariables': {'items': {'@type': 'ex:Inner', 'unit': 'mm'}}}}},
                'actions': {'a': {'@type': 'ex:Fade', 'input': {'unit': 'ms'}, 'forms': [{'href': 'x'}]}},
                'events': {'e': {'@type': 'ex:Heat', 'data': {'oneOf': [{'unit': '°C'}, {'unit': '%'}]}, 'forms': [{'href': 'x'}]}}""");
        String other = register("'properties': {'p': {'unit': 'ms', 'forms': [{'href': 'x'}]}}");

        assertThat(found("unit=ms")).containsExactly(id, other);
        assertThat(found("unit=" + escape("°C") + "&affordanceType=ex:Fade")).containsExactly(id);
        assertThat(Stream.of(
                        "unit=MS",
                        "unit=unused",
                        "unit=own",
                        "unit=variable",
                        "affordanceType=ex:Inner",
                        "affordanceType=" + type))
                .allSatisfy(filter -> assertThat(found(filter)).isEmpty());
        JsonNode facets = new GraphQlClient(rest)
                .data(
                        "{ facets(filter: {type: \"%s\"}) { ...all } } fragment all on Facets { u: units { value count } affordanceTypes { value count } }"
                                .formatted(type));
        assertThat(facets.path("facets")).isEqualTo(json("""
                {'u': [{'value': 'ms', 'count': 2}, {'value': '%', 'count': 1}, {'value': 'mm', 'count': 1}, {'value': '°C', 'count': 1}],
                 'affordanceTypes': [{'value': 'ex:Fade', 'count': 1}, {'value': 'ex:Heat', 'count': 1}, {'value': 'ex:Level', 'count': 1}]}"""));
    }

    @Test
    void linksAreFollowedBackwards() {
        String base = "https://" + UUID.randomUUID() + ".example/";
        String gateway = register("'id': '" + base + "gateway'");
        String relative = register("'id': '%sa', 'base': '%1$s', 'links': [{'href': 'gateway'}]".formatted(base));
        String twice = register("'id': '%sb', 'links': [{'href': '%s'}, {'href': '%2$s', 'rel': 'x'}, {'href': '%s'}]"
                .formatted(base, gateway, relative));

        assertThat(found("linksTo=" + escape(gateway))).containsExactlyInAnyOrder(relative, twice);
        assertThat(found("linksTo=" + escape(base))).isEmpty();
        assertThat(new GraphQlClient(rest)
                        .data("{ thing(id: \"%s\") { linkedFrom { id linkedFrom { id } } } }".formatted(gateway))
                        .path("thing"))
                .isEqualTo(json(
                        "{'linkedFrom': [{'id': '%s', 'linkedFrom': [{'id': '%s'}]}, {'id': '%2$s', 'linkedFrom': []}]}"
                                .formatted(relative, twice)));
    }

    @Test
    void aLongBaseIsNotRepeatedForEachOfManyLinks() {
        ObjectNode td = aLamp().put("@type", type).put("base", "http://long.example/" + "a".repeat(500_000) + "/");
        IntStream.range(0, 50_000)
                .forEach(n -> td.withArrayProperty("links").addObject().put("href", "" + n));
        td.withArrayProperty("links").addObject().put("href", "urn:x:last");
        String id = rest.register(td);

        assertThat(found("linksTo=urn:x:last")).containsExactly(id);
        rest.delete(id);
    }

    @Test
    void aRenewalCountsAsAModification() {
        String silent = register("");
        String renewed = register("");
        Instant last = Samples.time(rest.get(renewed), "modified");
        String silentSince = "modifiedBefore=" + last.plusMillis(1);
        String links = rest.request().get("/things?" + silentSince).header("Link");
        await().until(() -> Instant.now().isAfter(last.plusMillis(2)));

        rest.patch(renewed, Json.object());
        Instant renewal = Samples.time(rest.get(renewed), "modified");

        assertThat(found(silentSince)).containsExactly(silent);
        assertThat(rest.request().get("/things?" + silentSince).header("Link"))
                .as("the canonical link's etag")
                .isNotEqualTo(links);
        assertThat(found("modifiedSince=" + renewal)).containsExactly(renewed);
        assertThat(found("modifiedBefore=" + renewal)).containsExactly(silent);
        assertThat(found("modifiedSince=" + renewal.plusNanos(1))).isEmpty();
        assertThat(found("modifiedBefore=" + renewal.plusNanos(1))).hasSize(2);
        // The plus sign is not escaped.
        assertThat(found("modifiedSince="
                        + renewal.atOffset(ZoneOffset.ofHours(2)).format(DateTimeFormatter.ISO_OFFSET_DATE_TIME)))
                .containsExactly(renewed);
        assertThat(found("modifiedSince=2020-02-29&modifiedBefore=9999-12-31")).hasSize(2);
        assertThat(RestClient.assertProblem(rest.request().get("/things?modifiedSince=yesterday"), 400))
                .contains("modifiedSince", "2026-03-01T14:30:00Z", "'yesterday'");
    }

    @Test
    void filtersFollowAChange() {
        String id = register("'base': 'MQTT://broker.example/', 'events': {'rang': {'forms': [{'href': 'bell'}]}}");
        assertThat(found("protocol=mqtt&affordance=rang")).containsExactly(id);
        assertThat(found("protocol=CoAP&affordance=on")).containsExactly(id);

        rest.patch(id, json("{'events': null}"));
        assertThat(found("protocol=mqtt")).isEmpty();
        assertThat(found("affordance=rang")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'geo:lat': '48.1', 'geo:long': '11.6'",
                "'http://schema.org/latitude': 48.1, 's:longitude': 11.6",
                "'s:geo': {'lat': 48.1, 'lon': 11.6}",
                "'location': {'lat': 48.1, 'lon': 11.6}",
                "'geolocation': {'position': {'latitude': 48.1, 'longitude': 11.6}}"
            })
    void aPositionIsFoundHoweverItIsWritten(String position) {
        String id = register(position);

        assertThat(found("near=48.1,11.61&radius=750")).containsExactly(id);
        assertThat(found("near=48.1,11.61&radius=735")).isEmpty();
        assertThat(found("bbox=11,48,12,49")).containsExactly(id);
    }

    @Test
    void areasReachAcrossTheDateLineAndThePoles() {
        String west = register("'lat': 0, 'lon': 179.9");
        String east = register("'lat': 0, 'lon': -179.9");
        String north = register("'lat': 89.9, 'lon': 0");
        register("'lat': 91, 'lon': 0");

        assertThat(found("bbox=179,-1,-179,1")).containsExactly(west, east);
        assertThat(found("bbox=-179,-1,179,1")).isEmpty();
        assertThat(found("near=0,179.95&radius=20000")).containsExactly(west, east);
        assertThat(found("near=89.9,180&radius=23000")).containsExactly(north);
        assertThat(found("near=0,0&radius=1e9")).containsExactly(west, east, north);
    }

    @Test
    void filtersCombineWithEachOtherAndWithPaging() {
        List<String> ids = IntStream.range(0, 8)
                .mapToObj(n -> register("'title': 'T" + (9 - n) + "', 'floor': " + n % 2))
                .toList();
        String filter = "type=" + type + "&where="
                + escape("PREFIX t: <https://www.w3.org/2019/wot/td#>\n?thing t:floor 1 # upstairs");

        assertThat(rest.ids(filter + "&sort_by=title&limit=3"))
                .containsExactly(ids.get(7), ids.get(5), ids.get(3), ids.get(1));
        assertThat(rest.request()
                        .get("/things?format=collection&limit=1&" + filter)
                        .jsonPath()
                        .getInt("total"))
                .isEqualTo(4);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "near=1,2",
                "radius=5",
                "near=91,0&radius=1",
                "near=1,2&radius=-1",
                "near=NaN,2&radius=1",
                "bbox=1,2,3",
                "bbox=0,5,1,4",
                "type=%00",
                "where=%7B"
            })
    void aBadFilterIsRefused(String filter) {
        assertProblem(rest.request().get("/things?" + filter), 400);
    }
}
