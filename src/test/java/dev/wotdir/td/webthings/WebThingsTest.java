package dev.wotdir.td.webthings;

import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.td.AffordanceKind;
import dev.wotdir.td.schema.TdValidator;
import dev.wotdir.testing.Needs;
import org.junit.jupiter.api.Test;

class WebThingsTest {
    @Test
    void everyRealDescriptionBecomesAValidTdWithAllItsAffordances() {
        assertThat(Needs.corpus("webthings")).allSatisfy(file -> {
            JsonNode description = Needs.document(file);
            JsonNode td = WebThingsConverter.converted(description);

            assertThat(TdValidator.mistakesIn(td)).isEmpty();
            assertThat(AffordanceKind.values())
                    .allSatisfy(kind -> assertThat(kind.in(td).keySet())
                            .isEqualTo(kind.in(description).keySet()));
        });
    }

    @Test
    void theOldestFormGetsATitleFormsAndSecurity() {
        JsonNode td = WebThingsConverter.converted(json("""
                {'name': 'Lamp', 'href': '/lamp', 'description': null,
                 'properties': {'on': {'label': 'On', 'href': '/lamp/on'}},
                 'actions': {'fade': {'links': [{'rel': 'help', 'href': '/help'}, {'href': '/lamp/fade'}]}},
                 'events': {'too hot': {'type': 'number', 'unit': 'celsius'}}}"""));

        assertThat(TdValidator.mistakesIn(td)).isEmpty();
        assertThat(td.findValuesAsText("title")).containsExactlyInAnyOrder("Lamp", "On");
        assertThat(td.findValues("forms"))
                .map(forms -> forms.findValuesAsText("href").toString())
                .containsExactly("[/lamp/on]", "[/lamp/fade]", "[/lamp/events/too%20hot]");
        assertThat(td.at("/events/too hot/data/unit").asText()).isEqualTo("celsius");
    }
}
