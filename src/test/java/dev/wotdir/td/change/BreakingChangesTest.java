package dev.wotdir.td.change;

import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.dialect.Dialects;
import dev.wotdir.Mistake;
import dev.wotdir.json.Json;
import dev.wotdir.td.model.Composition;
import dev.wotdir.td.model.Model;
import dev.wotdir.td.model.ModelShelf;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BreakingChangesTest {
    private static List<String> fields(String before, String after, String... others) {
        return changes(json("{" + before + "}"), json("{" + after + "}"), others).stream()
                .map(Mistake::field)
                .toList();
    }

    private static List<Mistake> changes(ObjectNode before, ObjectNode after, String... others) {
        ModelShelf shelf = new ModelShelf();
        for (int i = 0; i < others.length; i += 2) {
            shelf.add(Model.stored(others[i], Optional.empty(), json("{" + others[i + 1] + "}")));
        }
        return BreakingChanges.between(
                Composition.asFarAsKnown(Model.stored("m", Optional.empty(), before), shelf),
                Composition.asFarAsKnown(Model.stored("m", Optional.empty(), after), shelf),
                () -> {});
    }

    /** The second schema allows less than the first. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            type             | 'type': 'number'           | 'type': 'integer'
            type             | 'title': 'any'             | 'type': 'string'
            minimum          | 'minimum': 0               | 'minimum': 1
            maximum          | 'title': 'any'             | 'maximum': 9
            maxLength        | 'maxLength': 9             | 'maxLength': 8
            minItems         | 'minItems': 0              | 'minItems': 1
            multipleOf       | 'multipleOf': 0.1          | 'multipleOf': 0.3
            pattern          | 'title': 'any'             | 'pattern': 'a'
            enum             | 'enum': [1, 2.0]           | 'enum': [2]
            required         | 'required': ['a']          | 'required': ['a', 'b']
            items.maximum    | 'items': {'maximum': 2}    | 'items': {'maximum': 1}
            properties.a.enum | 'properties': {'a': {}}   | 'properties': {'a': {'enum': [1]}}
            oneOf            | 'oneOf': [{'type': 'null'}, {'maximum': 5}] | 'oneOf': [{'maximum': 4}]
            anyOf            | 'anyOf': [{'const': 0}, {'minimum': 0}] | 'anyOf': [{'const': 0}, {'minimum': 1}]
            anyOf            | 'title': 'any'             | 'anyOf': [{'minimum': 1}]
            anyOf            | 'oneOf': [{}], 'anyOf': [{'minimum': 0}] | 'oneOf': [{}], 'anyOf': [{'minimum': 1}]
            uniqueItems      | 'uniqueItems': false       | 'uniqueItems': true
            sdf:nullable     | 'title': 'any'             | 'sdf:nullable': false
            additionalProperties | 'additionalProperties': true | 'additionalProperties': false
            allOf            | 'title': 'any'             | 'allOf': [{'minimum': 1}]
            """)
    void whatIsSentMayNotNarrowAndWhatIsReceivedMayNotWiden(String field, String wide, String narrow) {
        String input = "'actions': {'a': {'input': {%s}}}";
        String output = "'actions': {'a': {'output': {%s}}}";
        String reading = "'properties': {'p': {'readOnly': true, %s}}";
        String setting = "'properties': {'p': {%s}}";

        assertThat(fields(input.formatted(wide), input.formatted(narrow))).containsExactly("actions.a.input." + field);
        assertThat(fields(input.formatted(narrow), input.formatted(wide))).isEmpty();
        assertThat(fields(output.formatted(narrow), output.formatted(wide)))
                .containsExactly("actions.a.output." + field);
        assertThat(fields(output.formatted(wide), output.formatted(narrow))).isEmpty();
        assertThat(fields(reading.formatted(wide), reading.formatted(narrow))).isEmpty();
        assertThat(fields(setting.formatted(wide), setting.formatted(narrow))).containsExactly("properties.p." + field);
        assertThat(fields(setting.formatted(narrow), setting.formatted(wide))).containsExactly("properties.p." + field);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            events.e                  | 'events': {'e': {}}                        | 'title': 'x'
            events.e                  | 'events': {'e': {}}                        | 'events': {'e': {}}, 'tm:optional': ['/events/e']
            events.e.data.type        | 'events': {'e': {'data': {'type': 'string'}}} | 'events': {'e': {'data': {'type': 'object'}}}
            events.e.data             | 'events': {'e': {'data': {}}}              | 'events': {'e': {}}
            actions.a.input           | 'actions': {'a': {}}                       | 'actions': {'a': {'input': {}}}
            actions.a.safe            | 'actions': {'a': {'safe': true}}           | 'actions': {'a': {}}
            properties.p.unit         | 'properties': {'p': {'unit': 'Cel'}}       | 'properties': {'p': {'unit': 'K'}}
            properties.p.readOnly     | 'properties': {'p': {}}                    | 'properties': {'p': {'readOnly': true}}
            properties.p.readOnly     | 'properties': {'p': {}}                    | 'properties': {'p': {'readOnly': '{{R}}'}}
            properties.p.sdf:contentFormat | 'properties': {'p': {'sdf:contentFormat': '60'}} | 'properties': {'p': {'sdf:contentFormat': '50'}}
            properties.p.observable   | 'properties': {'p': {'observable': true}}  | 'properties': {'p': {}}
            properties.p.maximum      | 'properties': {'p': {'maximum': 1}}        | 'properties': {'p': {'maximum': '{{M}}'}}
            properties.p.properties.x | 'properties': {'p': {'properties': {'x': {}}}} | 'properties': {'p': {}}
            properties.p.tm:ref       | 'properties': {'p': {'tm:ref': 'a#/x'}}    | 'properties': {'p': {'tm:ref': 'b#/x'}}
            uriVariables.v            | 'uriVariables': {'v': {}}                  | 'title': 'x'
            forms                     | 'forms': [{'href': 'coap://a'}]            | 'forms': [{'href': 'mqtt://a'}]
            security                  | 'security': 'o', 'securityDefinitions': {'o': {'scheme': 'nosec'}} | 'security': 'o', 'securityDefinitions': {'o': {'scheme': 'basic'}}
            properties.p.forms        | 'properties': {'p': {'forms': [{'href': 'p'}]}} | 'properties': {'p': {'forms': [{'href': 'p', 'op': 'readproperty'}]}}
            base                      | 'base': 'http://a/', 'forms': [{'href': 'p'}] | 'base': 'coap://a/', 'forms': [{'href': 'p'}]
            forms                     | 'security': 'o', 'forms': [{'href': 'p'}]  | 'security': 'o', 'forms': [{'href': 'p', 'security': 'b'}]
            security                  | 'security': 'c', 'securityDefinitions': {'c': {'scheme': 'combo', 'allOf': ['a', 'b']}} | 'security': 'c', 'securityDefinitions': {'c': {'scheme': 'combo', 'allOf': ['a', 'c', 'd']}}
            links                     | 'links': [{'rel': 'tm:extends', 'href': 'https://a.example/m'}] | 'title': 'x'
            tm:submodel.part1         | 'links': [{'rel': 'tm:submodel', 'href': 'a'}] | 'title': 'x'
            """)
    void theseBreak(String field, String before, String after) {
        assertThat(fields(before, after)).containsExactly(field);
        assertThat(fields(after, after)).isEmpty();
    }

    @Test
    void additionsAndWordsDoNot() {
        assertThat(fields(
                        "'title': 'A', 'tm:optional': ['/actions/a'], 'actions': {'a': {'forms': [{'href': 'coap://a'}]}}, 'properties': {'p': {'readOnly': true, 'maximum': 1}}",
                        """
                        'title': 'B', 'actions': {'a': {'output': {}, 'safe': true, 'forms': [{'href': 'coap://b'}]}, 'b': {}},
                        'properties': {'p': {'description': 'More', 'maximum': 1.0, 'properties': {'x': {}}}}"""))
                .isEmpty();
    }

    @Test
    void alternativesAreComparedWhicheverTermHoldsThem() {
        String disjoint = "'actions': {'a': {'input': {'oneOf': [{'const': 0}, {'minimum': 1}]}}}";
        String overlapping = "'actions': {'a': {'input': {'anyOf': [{'const': 0}, {'minimum': 0}]}}}";

        assertThat(fields(disjoint, overlapping)).isEmpty();
        assertThat(fields(overlapping, disjoint)).containsExactly("actions.a.input.oneOf");
    }

    @Test
    void modelsAreComparedOnceTheyAreResolved() {
        String[] others = {
            "base", "'properties': {'p': {'type': 'string'}}", "other", "'properties': {'p': {'type': 'null'}}"
        };
        String extension = "'links': [{'rel': 'tm:extends', 'href': 'base'}]";
        String part = "'links': [{'rel': 'tm:submodel', 'href': '%s', 'instanceName': 'x'}]";

        assertThat(fields("'properties': {'p': {'type': 'string'}}", extension, others))
                .isEmpty();
        assertThat(fields(extension, "'title': 'x'", others)).containsExactly("properties.p");
        assertThat(fields(part.formatted("base"), part.formatted("other"), others))
                .containsExactly("tm:submodel.x.properties.p.type");
    }

    @Test
    void nestedAlternativesAreNotMatchedAgainAndAgain() {
        AtomicInteger compared = new AtomicInteger();
        Function<String, Composition> nested = title -> {
            String schema = "{'title': '" + title + "'}";
            for (int depth = 0; depth < 3; depth++) {
                String inner = schema;
                schema = IntStream.range(0, 8)
                        .mapToObj(i -> "{'unit': '" + i + "', 'items': " + inner + "}")
                        .collect(Collectors.joining(", ", "{'oneOf': [", "]}"));
            }
            return Composition.unresolved(Model.fetched("m", json("{'properties': {'p': " + schema + "}}")));
        };

        assertThat(BreakingChanges.between(nested.apply("a"), nested.apply("b"), compared::incrementAndGet))
                .isEmpty();
        assertThat(compared.get()).isLessThan(20_000);
    }

    /** A JSON Schema validator is the judge of what each version allows. */
    @Test
    void aChangeThatIsNotReportedKeepsEveryValueValid() throws IOException {
        List<JsonNode> terms = Json.oneOrMany(json("""
                {'all': [{'type': 'integer'}, {'type': 'number'}, {'type': 'string'}, {'minimum': 0}, {'minimum': 2}, {'exclusiveMinimum': 0},
                 {'maximum': 4}, {'exclusiveMaximum': 4}, {'maximum': 2.5}, {'multipleOf': 2}, {'multipleOf': 0.5}, {'enum': [0, 2, 'a']},
                 {'enum': [2]}, {'const': 2}, {'minLength': 1}, {'minLength': 0}, {'maxLength': 1}, {'pattern': 'a'}, {'required': ['x']},
                 {'items': {'minimum': 1}}, {'items': {}}, {'maxItems': 1}, {'uniqueItems': true}, {'uniqueItems': false},
                 {'anyOf': [{'const': 2}, {'maximum': 1}]}, {'anyOf': [{'maximum': 3}]}, {'additionalProperties': false}]}""").path("all"));
        JsonNode values = new ObjectMapper()
                .readTree(
                        "[-1, 0, 0.25, 0.5, 1, 2, 2.5, 3, 4, 6, \"\", \"a\", \"bb\", {}, {\"x\": 1}, [0], [1, 2], [1, 1]]");
        Random random = new Random(1);
        Supplier<ObjectNode> term = () -> (ObjectNode) terms.get(random.nextInt(terms.size()));
        int harmless = 0;
        for (int round = 0; round < 1500; round++) {
            ObjectNode shared = term.get();
            ObjectNode before = shared.deepCopy().<ObjectNode>setAll(term.get()).setAll(term.get());
            ObjectNode after = shared.deepCopy().setAll(term.get());
            boolean asInput =
                    changes(withData("input", before), withData("input", after)).isEmpty();
            boolean asOutput = changes(withData("output", after), withData("output", before))
                    .isEmpty();
            assertThat(asOutput).as("%s and %s", before, after).isEqualTo(asInput);
            if (asInput) {
                harmless++;
                assertThat(allowed(after, values)).as("%s to %s", before, after).containsAll(allowed(before, values));
            }
        }
        assertThat(harmless).isBetween(100, 1400);
    }

    private static ObjectNode withData(String member, JsonNode schema) {
        return json("{'actions': {'a': {'" + member + "': " + Json.text(schema) + "}}}");
    }

    private static List<JsonNode> allowed(JsonNode schema, JsonNode values) {
        var compiled = SchemaRegistry.withDialect(Dialects.getDraft7()).getSchema(Json.text(schema));
        return values.valueStream()
                .filter(value -> compiled.validate(value).isEmpty())
                .toList();
    }
}
