package dev.wotdir.store.summary;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static dev.wotdir.testing.Samples.newId;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SummariesIT {
    private static final String UNITS = "{ facets(filter: {type: \"ex:Meter\"}) { units { value count } } }";

    private static void register(RestClient rest, int count, String unit) {
        Object[] operations = IntStream.range(0, count)
                .mapToObj(n -> aLamp(
                        "'@type': 'ex:Meter', 'properties': {'p': {'unit': '" + unit + "', 'forms': [{'href': 'p'}]}}"))
                .map(Samples::putOf)
                .toArray();
        rest.batch("", operations).then().statusCode(200);
    }

    /** A change behind the directory's back is in the database only, and so tells which of the two has answered. */
    @Test
    void theyLoadInPartsFollowAnotherReplicaAndAreDiscardedAfterARestore() {
        DatabaseUrl database = TestPostgres.freshDatabase();
        try (Wotdir one = Wotdir.on(database, Map.of());
                Wotdir other = Wotdir.on(database, Map.of())) {
            GraphQlClient graphql = new GraphQlClient(one.rest());
            Function<String, JsonNode> units = text -> json("{'facets': {'units': [" + text + "]}}");
            IntStream.range(0, 3).forEach(n -> register(other.rest(), 700, "watt"));
            String rename =
                    "UPDATE digest SET terms = jsonb_set(terms, '{units}', '[\"%s\"]') WHERE key = 1 RETURNING key";
            await().until(() -> {
                String unit = newId();
                TestPostgres.query(database, rename.formatted(unit));
                return !graphql.data(UNITS).toString().contains(unit);
            });
            assertThat(graphql.data(UNITS).at("/facets/units/0").toString())
                    .isEqualTo("{\"value\":\"watt\",\"count\":2099}");

            assertThat(one.rest().ids("unit=watt&limit=50&sort_by=created&sort_order=desc"))
                    .as("the pages of many matches")
                    .hasSize(2099)
                    .isEqualTo(other.rest().ids("unit=watt&sort_by=created&sort_order=desc"));

            List<String> ids = other.rest().ids("");
            Instant since = Instant.now();
            for (int from = 50; from < ids.size(); from += 1000) {
                Object[] renewals = ids.stream()
                        .skip(from)
                        .limit(1000)
                        .map(id -> Json.object().put("op", "renew").put("id", id))
                        .toArray();
                other.rest().batch("", renewals).then().statusCode(200);
            }
            assertThat(graphql.data("{ things(filter: {modifiedSince: \"%s\"}) { totalCount } }".formatted(since))
                            .at("/things/totalCount")
                            .asInt())
                    .as("more renewals than one statement reads")
                    .isEqualTo(2050);

            register(other.rest(), 2, "volt");
            assertThat(graphql.data(UNITS).at("/facets/units/1").toString())
                    .isEqualTo("{\"value\":\"volt\",\"count\":2}");

            TestPostgres.query(database, rename.formatted("volt"));
            TestPostgres.query(database, "SELECT mark_restored()");
            assertThat(graphql.data(UNITS).toString())
                    .isEqualTo(units.apply("{'value': 'watt', 'count': 2099}, {'value': 'volt', 'count': 3}")
                            .toString());
        }
    }
}
