package dev.wotdir.td.sdf;

import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Mutator;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SdfConverterTest {
    private static final String IN_CAP = "'namespace': {'cap': 'https://a.example/cap'}, 'defaultNamespace': 'cap', ";

    private final List<SdfFile> others = new ArrayList<>();

    private Map<String, ObjectNode> convert(String members) {
        SdfFile.Source source = name -> others.stream()
                .filter(file -> file.globalNames().contains(name))
                .toList();
        return SdfConverter.convert(new SdfFile("acme/f", json("{" + members + "}")), source, bytes -> {});
    }

    private ObjectNode object(String qualities) {
        return convert("'sdfObject': {'o': {" + qualities + "}}").get("acme/f");
    }

    @Test
    void anObjectBecomesAModelWithTheFilesInformation() {
        assertThat(convert("""
                'info': {'title': 'File', 'version': '2026-01-01', 'license': 'MIT', 'description': 'All', '$comment': 'i'}, 'x:top': 1,
                'namespace': {'cap': 'https://a.example/cap', 'title': 'urn:taken'}, 'defaultNamespace': 'cap',
                'sdfData': {'d': {'type': 'string'}}, 'sdfEvent': {'spare': {}},
                'sdfObject': {'o': {'label': 'Pump', '$comment': 'c', 'sdfRequired': ['go'], 'sdfData': {'d': {'type': 'number'}},
                  'sdfAction': {'go': {'sdfInputData': {'type': 'integer'}, 'sdfOutputData': {'type': 'boolean'}, 'sdfData': {'e': {}}}},
                  'sdfEvent': {'a/b': {'description': 'Hot', 'sdfOutputData': {'type': 'number'}}}}}""")).containsExactly(Map.entry("acme/f", json("""
                {'@context': ['https://www.w3.org/2022/wot/td/v1.1', {'sdf': 'urn:ietf:rfc:9880#', 'cap': 'https://a.example/cap#'}],
                 '@type': 'tm:ThingModel', 'title': 'Pump', 'description': 'All', 'version': {'model': '2026-01-01'},
                 'sdf:title': 'File', 'sdf:license': 'MIT', 'sdf:namespace': {'title': 'urn:taken'}, 'sdf:defaultNamespace': 'cap',
                 'sdf:globalName': 'https://a.example/cap#/sdfObject/o', 'sdf:$comment': 'i', 'sdf:$comment_2': 'c', 'sdf:x:top': 1, 'sdf:sdfEvent': {'spare': {}},
                 'schemaDefinitions': {'d': {'type': 'number'}, 'd_2': {'type': 'string'}},
                 'actions': {'go': {'input': {'type': 'integer'}, 'output': {'type': 'boolean'}, 'sdf:sdfData': {'e': {}}}},
                 'events': {'a/b': {'description': 'Hot', 'data': {'type': 'number'}}}, 'tm:optional': ['/events/a~1b'],
                 'links': [{'rel': 'alternate', 'href': './acme%2Ff', 'type': 'application/sdf+json'}]}""")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'writable': false, 'observable': false        | 'readOnly': true, 'observable': false
            'readable': false                             | 'writeOnly': true
            'readable': false, 'writable': false          | 'readOnly': true, 'sdf:readable': false
            'units': 'Cel', 'nullable': false, 'ex:y': [1] | 'unit': 'Cel', 'sdf:nullable': false, 'sdf:ex:y': [1]
            'sdfType': 'byte-string'                      | 'type': 'string', 'contentEncoding': 'base64url', 'sdf:sdfType': 'byte-string'
            'subtype': 'unix-time', 'type': 'integer'     | 'type': 'integer', 'sdf:sdfType': 'unix-time'
            'contentFormat': 'image/png'                  | 'contentMediaType': 'image/png'
            'contentFormat': '60'                         | 'sdf:contentFormat': '60'
            'minimum': 1, 'exclusiveMinimum': true, 'exclusiveMaximum': 5 | 'exclusiveMinimum': 1, 'exclusiveMaximum': 5
            'items': {'label': 'I'}, 'uniqueItems': true  | 'items': {'title': 'I'}, 'sdf:uniqueItems': true
            'const': {'sdfRef': 'text'}                   | 'const': {'sdfRef': 'text'}
            'properties': {'sdfRef': {'sdfRequired': [true]}, 'b': {}} | 'properties': {'sdfRef': {}, 'b': {}}, 'required': ['sdfRef']
            'sdfChoice': {'a': {}, 'b': {'label': 'B'}}   | 'enum': ['a', 'b'], 'sdf:sdfChoice': {'a': {}, 'b': {'label': 'B'}}
            'type': 'number', 'sdfChoice': {'a': {'const': 1}} | 'type': 'number', 'enum': [1], 'sdf:sdfChoice': {'a': {'const': 1}}
            'type': 'number', 'sdfChoice': {'a': {}}      | 'type': 'number', 'sdf:sdfChoice': {'a': {}}
            'sdfChoice': {'off': {'const': 0}, 'on': {'exclusiveMinimum': 0}} | \
                'oneOf': [{'title': 'off', 'const': 0}, {'title': 'on', 'exclusiveMinimum': 0}]
            'sdfChoice': {'off': {'const': 0}, 'on': {'minimum': 0}} | \
                'anyOf': [{'title': 'off', 'const': 0}, {'title': 'on', 'minimum': 0}]
            'type': 'number', 'unit': 's', 'sdfChoice': {'a': {'maximum': 1}, 'b': {'type': 'string'}} | \
                'unit': 's', 'oneOf': [{'title': 'a', 'maximum': 1, 'type': 'number'}, {'title': 'b', 'type': 'string'}]
            """)
    void dataQualitiesAreConvertedOrKept(String qualities, String converted) {
        assertThat(object("'sdfProperty': {'p': {" + qualities + "}}").at("/properties/p"))
                .isEqualTo(json("{'observable': true}").setAll(json("{" + converted + "}")));
    }

    @Test
    void aReferenceIsAMergePatchThatReachesOtherFilesAndKeepsWhatIsRequired() {
        others.add(new SdfFile("base", json("{" + IN_CAP + """
                'sdfData': {'level': {'type': 'integer', 'maximum': 9}},
                'sdfObject': {'switch': {'sdfRequired': ['#/sdfObject/switch/sdfProperty/on'], 'sdfAction': {'toggle': {}, 'off': {}},
                                         'sdfProperty': {'on': {'sdfRef': '#/sdfData/level', 'maximum': 1}}}}}""")));

        ObjectNode model = convert(IN_CAP + """
                'sdfObject': {'lamp': {'sdfRef': 'cap:#/sdfObject/switch', 'sdfAction': {'toggle': null},
                                       'sdfProperty': {'dim': {'sdfRef': 'cap:#/sdfObject/lamp/sdfProperty/on', 'maximum': null}}}}""").get("acme/f");

        assertThat(model.retain("properties", "actions", "tm:optional")).isEqualTo(json("""
                {'actions': {'off': {}}, 'tm:optional': ['/actions/off', '/properties/dim'],
                 'properties': {'on': {'type': 'integer', 'maximum': 1, 'observable': true}, 'dim': {'type': 'integer', 'observable': true}}}"""));
    }

    @Test
    void theDraftsListsOfParametersBecomeAnObject() {
        assertThat(object("""
                'sdfData': {'a': {'type': 'number'}, 'b': {}},
                'sdfAction': {'go': {'sdfInputData': ['#/sdfObject/o/sdfData/a', '#/sdfObject/o/sdfData/b'],
                                     'sdfRequiredInputData': ['#/sdfObject/o/sdfData/a']}}""").at("/actions/go"))
                .isEqualTo(
                        json(
                                "{'input': {'type': 'object', 'properties': {'a': {'type': 'number'}, 'b': {}}, 'required': ['a']}}"));
    }

    @Test
    void aRequirementOfDataThatIsNoDeclarationIsKept() {
        assertThat(object("""
                'sdfEvent': {'e': {'sdfData': {'a': {}}, 'sdfRequired': ['#/sdfObject/o/sdfEvent/e/sdfData/a']}}""").at("/events/e"))
                .isEqualTo(json("{'sdf:sdfData': {'a': {}}, 'sdf:sdfRequired': ['0/sdfData/a']}"));
    }

    @Test
    void thingsAndSeveralObjectsBecomeSubmodels() {
        Map<String, ObjectNode> models = convert("""
                'sdfObject': {'a:b': {}, 'a?b': {}},
                'sdfThing': {'strip': {'sdfRequired': ['socket', '#/sdfThing/strip/sdfObject/socket/sdfEvent/e'],
                                       'sdfObject': {'socket': {'minItems': 2, 'sdfEvent': {'e': {}}}}}}""");

        assertThat(models.keySet())
                .containsExactly("acme/f", "acme/f/a_b", "acme/f/a_b_2", "acme/f/strip", "acme/f/strip/socket");
        assertThat(models.get("acme/f").findValuesAsText("instanceName")).containsExactly("a:b", "a?b", "strip");
        assertThat(models.get("acme/f/strip").at("/links/1")).isEqualTo(json("""
                {'rel': 'tm:submodel', 'href': './acme%2Ff%2Fstrip%2Fsocket', 'type': 'application/tm+json', 'instanceName': 'socket', 'sdf:sdfRequired': true}"""));
        assertThat(models.get("acme/f/strip/socket").retain("sdf:minItems", "tm:optional"))
                .isEqualTo(json("{'sdf:minItems': 2}"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            (root)                     | no SDF file     | 'info': {}
            sdfObject                  | an object       | 'sdfObject': []
            sdfObject.o                | an object       | 'sdfObject': {'o': null}
            sdfData.d.minimum          | a number        | 'sdfData': {'d': {'minimum': 'low'}}
            sdfData.d.type             | one of          | 'sdfData': {'d': {'type': 'float'}}
            info.features              | understood      | 'info': {'features': ['x']}, 'sdfData': {}
            defaultNamespace           | not in namespace | 'defaultNamespace': 'x', 'sdfData': {}
            sdfObject.o.sdfRequired.0  | not declared    | 'sdfObject': {'o': {'sdfRequired': ['#/sdfObject/o/sdfEvent/e']}}
            sdfData.d.sdfRef           | no definition   | 'sdfData': {'d': {'sdfRef': '#/sdfData/e'}}
            sdfData.d.sdfRef           | no reference    | 'sdfData': {'d': {'sdfRef': 7}}
            sdfData.d.sdfRef           | not in namespace | 'sdfData': {'d': {'sdfRef': 'x:#/sdfData/e'}}
            sdfData.d.sdfRef           | No SDF file     | 'namespace': {'x': 'urn:x'}, 'sdfData': {'d': {'sdfRef': 'x:#/sdfData/e'}}
            sdfData.d.items.sdfRef     | 'acme/f' → 'acme/f#/sdfData/e' → 'acme/f#/sdfData/d' → 'acme/f#/sdfData/e' | \
                'sdfData': {'d': {'items': {'sdfRef': '#/sdfData/e'}}, 'e': {'sdfRef': '#/sdfData/d'}}
            """)
    void aBrokenFileIsRefusedWithTheField(String field, String message, String members) {
        assertThatThrownBy(() -> convert(members))
                .hasMessageContaining(message)
                .isInstanceOfSatisfying(
                        Refusal.class,
                        refusal -> assertThat(refusal.mistakes())
                                .map(Mistake::field)
                                .containsExactly(field));
    }

    @Test
    void referencesThatMultiplyAreTooExpensive() {
        String data = IntStream.range(0, 25)
                .mapToObj(i ->
                        "'d%d': {'properties': {'a': {'sdfRef': '#/sdfData/d%2$d'}, 'b': {'sdfRef': '#/sdfData/d%2$d'}}}"
                                .formatted(i, i + 1))
                .collect(Collectors.joining(", "));

        assertThatThrownBy(() -> convert("'sdfData': {" + data + ", 'd25': {}}"))
                .hasMessageContainingAll("expands to more than", "'acme/f' → ", "sdfData.d0");
    }

    /** Whatever is wrong with a file, the answer is a refusal and no other failure. */
    @Test
    void aMutatedFileConvertsOrIsRefused() {
        ObjectNode original = json("{" + IN_CAP + """
                'info': {'title': 'T'}, 'sdfData': {'d': {'type': 'object', 'properties': {'x': {}}, 'sdfChoice': {'c': {'minimum': 1}}}},
                'sdfThing': {'t': {'sdfObject': {'o': {'sdfRequired': ['p'], 'sdfProperty': {'p': {'sdfRef': '#/sdfData/d'}},
                  'sdfAction': {'a': {'sdfInputData': ['#/sdfData/d']}}, 'sdfEvent': {'e': {'sdfOutputData': {}}}}}}}}""");
        List<String> names =
                List.of(("sdfRef sdfRequired sdfChoice sdfObject sdfData sdfProperty sdfInputData sdfRequiredInputData "
                                + "properties required items enum type info namespace label exclusiveMinimum")
                        .split(" "));
        Mutator mutator = new Mutator(
                1,
                names,
                Json.oneOrMany(json("{'a': ['#/sdfData/d', '#/sdfThing', 'cap:#/sdfThing/t', ['#/'], ['0/x']]}")
                        .path("a")));
        int refused = 0;
        for (int round = 0; round < 3000; round++) {
            try {
                SdfConverter.convert(
                        new SdfFile("f", (ObjectNode) mutator.mutate(original)), name -> List.of(), bytes -> {});
            } catch (Refusal expected) {
                refused++;
            }
        }
        assertThat(refused).isBetween(500, 2700);
    }
}
