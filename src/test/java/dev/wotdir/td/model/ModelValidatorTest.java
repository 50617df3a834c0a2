package dev.wotdir.td.model;

import static dev.wotdir.testing.Samples.aModel;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.json.Json;
import dev.wotdir.td.schema.ModelValidator;
import dev.wotdir.testing.Mutator;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.W3cSchema;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ModelValidatorTest {
    @Test
    void acceptsTheValidModelsOfTheCorpusAndRefusesTheInvalid() {
        assertThat(Needs.corpus("tm/valid"))
                .allSatisfy(file -> assertThat(ModelValidator.mistakesIn(Needs.document(file)))
                        .isEmpty());
        assertThat(Needs.corpus("tm/invalid"))
                .allSatisfy(file -> assertThat(ModelValidator.mistakesIn(Needs.document(file)))
                        .isNotEmpty());
    }

    @Test
    void agreesWithW3cOnTheCorpusAndOnSeededMutations() throws IOException {
        W3cSchema w3c = new W3cSchema("tm-1.1");
        assertThat(Needs.corpus("tm/valid")).allMatch(file -> w3c.accepts(Needs.document(file)));
        assertThat(Needs.corpus("tm/invalid")).noneMatch(file -> w3c.accepts(Needs.document(file)));
        List<JsonNode> small = Needs.corpus("tm/valid").stream()
                .map(Needs::document)
                .filter(model -> Json.bytes(model).length < 1200)
                .toList();
        JsonNode varied = aModel("""
                'version': {'model': '1'}, 'tm:optional': ['/actions/a'], 'forms': [{'op': '{{OP}}', 'response': {}}],
                'links': [{'rel': 'icon', 'sizes': '1x1'}, {'rel': 'tm:submodel'}],
                'securityDefinitions': {'a': {'scheme': 'digest'}, 'b': {'scheme': '{{S}}', 'name': 'n'}, 'c': {},
                  'd': {'scheme': 'oauth2'}, 'e': {'scheme': 'auto'}, 'f': {'scheme': 'apikey'}},
                'actions': {'a': {'input': {'items': [{}]}, 'forms': [{'op': ['invokeaction']}]}},
                'events': {'e': {'forms': [{}]}}, 'properties': {'p': {'tm:ref': '#/a', 'forms': [{}]}}""");
        Mutator mutator = new Mutator(9, w3c);
        int rounds = Integer.getInteger("mutations", 3000);
        int valid = 0;
        for (int i = 0; i < rounds; i++) {
            JsonNode model = mutator.mutate(i % 2 == 0 ? varied : small.get(i / 2 % small.size()));
            boolean verdict = w3c.accepts(model);
            boolean hasCombo =
                    model.path("securityDefinitions").findValuesAsText("scheme").contains("combo");
            boolean removes = model.findParents("tm:ref").toString().contains(":null");
            if (verdict || !(hasCombo || removes)) {
                assertThat(ModelValidator.mistakesIn(model).isEmpty())
                        .as(() -> Json.text(model))
                        .isEqualTo(verdict);
            }
            valid += verdict ? 1 : 0;
        }
        assertThat(valid).isBetween(rounds / 5, rounds * 4 / 5);
    }

    @Test
    void acceptsTheComboSchemesThatW3cRefusesByAccident() throws IOException {
        ObjectNode model = aModel("'securityDefinitions': {'both': {'scheme': 'combo', 'allOf': ['a', 'b']}}");
        assertThat(new W3cSchema("tm-1.1").accepts(model)).isFalse();
        assertThat(ModelValidator.mistakesIn(model)).isEmpty();
    }

    @Test
    void reportsEachMistakeOnceInPlainWords() {
        ObjectNode model = aModel("""
                '@type': ['Lamp'], 'version': {'instance': '1'}, 'actions': {'{{NAME}}': {}},
                'properties': {'level': {'minimum': '{{MIN}}', 'maximum': '{MAX}'}}""");
        assertThat(ModelValidator.mistakesIn(model))
                .map(Mistake::toString)
                .containsExactlyInAnyOrder(
                        "@type must include tm:ThingModel",
                        "version.instance is for a Thing Description: a Thing Model has version.model",
                        "actions must not have a placeholder in the name of a member",
                        "properties.level.maximum must be a number, not '{MAX}'");
    }

    @Test
    void saysSoWhenItIsGivenAThingDescription() {
        assertThat(ModelValidator.mistakesIn(Samples.aLamp()))
                .singleElement()
                .asString()
                .contains("a Thing Description");
    }

    @Test
    @Timeout(5)
    void isQuickOnALongRunOfBraces() {
        assertThat(ModelValidator.mistakesIn(aModel("'version': '" + "{".repeat(200_000) + "'")))
                .hasSize(1);
    }
}
