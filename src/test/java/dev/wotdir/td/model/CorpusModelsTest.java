package dev.wotdir.td.model;

import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.AffordanceKind;
import dev.wotdir.td.schema.ModelValidator;
import dev.wotdir.td.schema.TdValidator;
import dev.wotdir.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Real models, which find each other by the names that their files had where they were published. */
class CorpusModelsTest {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+)}}");
    private static final String TYPED_VALUES = """
            {'RESOURCES_SELECTION': ['water'], 'RESOURCES_DEFINITION': {'water': {'type': 'integer'}},
             'THERMOSTATE_TEMPERATURE_MAXIMUM': 47.5, 'THERMOSTATE_TEMPERATURE_OBSERVABLE': true}""";

    private final Map<String, Model> byName = new HashMap<>();
    private final List<Model> models = new ArrayList<>();
    private final ModelSource source = (reference, from) -> Optional.ofNullable(byName.get(nameOf(reference)));

    CorpusModelsTest() throws IOException {
        for (String line : Files.readAllLines(Needs.shared("corpus/SOURCES.tsv"))) {
            String[] columns = line.split("\t", -1);
            if (columns[0].startsWith("tm/valid/")) {
                Model model = new Model(columns[0], (ObjectNode) Needs.document(Needs.shared("corpus/" + columns[0])));
                models.add(model);
                byName.put(nameOf(columns[1]), model);
            }
        }
    }

    /** W3C's test data puts the vendor before a file's name. */
    private static String nameOf(String path) {
        return path.substring(path.lastIndexOf('/') + 1).replaceFirst("^(ditto_|siemens-)", "");
    }

    @Test
    void everyModelWhoseReferencesAreAtHandBecomesValidThingDescriptions() {
        Map<String, String> refused = new TreeMap<>();
        for (Model model : models) {
            try {
                ObjectNode resolved = source.resolve(model);
                assertThat(ModelValidator.mistakesIn(resolved))
                        .as(model.address())
                        .isEmpty();
                assertThat(Instantiation.of(model, placeholdersFor(resolved), overlayFor(model), source, name -> name))
                        .as(model.address())
                        .allSatisfy(td -> assertThat(TdValidator.mistakesIn(td)).isEmpty());
            } catch (Refusal refusal) {
                refused.put(model.address(), refusal.getMessage());
            }
        }
        assertThat(refused).allSatisfy((file, why) -> assertThat(why).contains("was not found"));
        assertThat(models.size() - refused.size()).as("all but %s", refused).isGreaterThanOrEqualTo(105);
    }

    private static ObjectNode placeholdersFor(ObjectNode model) {
        ObjectNode values = Json.object();
        PLACEHOLDER.matcher(Json.text(model)).results().forEach(found -> values.put(found.group(1), "value"));
        return values.setAll(json(TYPED_VALUES));
    }

    private ObjectNode overlayFor(Model model) {
        ObjectNode resolved = source.resolve(model);
        ObjectNode overlay = json("{'title': 'T', 'securityDefinitions': {'n': {'scheme': 'nosec'}}, 'security': 'n'}");
        overlay.setAll(json("{'forms': [{'href': 'coap://t.example/all', 'op': 'readallproperties'}]}"));
        for (AffordanceKind kind : AffordanceKind.values()) {
            for (String name : kind.in(resolved).keySet()) {
                overlay.withObjectProperty(kind.member())
                        .set(name, json("{'forms': [{'href': 'coap://t.example/a'}]}"));
            }
        }
        for (ObjectNode link : Links.withRelation(resolved, Links.SUBMODEL)) {
            source.find(link.path("href").asText(), model.address())
                    .ifPresent(part -> overlay.withObjectProperty(Links.SUBMODEL)
                            .set(link.path("instanceName").asText(), overlayFor(part)));
        }
        return overlay;
    }
}
