package dev.wotdir.api.rest;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.RestClient.escape;
import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.testing.RestClient;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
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
