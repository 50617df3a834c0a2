package dev.wotdir.td.model;

import static dev.wotdir.Refusal.Reason.INVALID;
import static dev.wotdir.Refusal.Reason.TOO_EXPENSIVE;
import static dev.wotdir.td.model.Shelf.assertRefused;
import static dev.wotdir.td.model.Shelf.extending;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.testing.Samples;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelSourceTest {
    private final Shelf shelf = new Shelf();

    private ObjectNode resolve(String address) {
        return shelf.resolve(address);
    }

    @Test
    void anExtensionIsMergedDeeplyAndItsListsAreUnited() {
        shelf.put("base", """
                '@context': ['https://www.w3.org/2022/wot/td/v1.1', {'ex': 'urn:ex:'}], 'title': 'Base',
                '@type': ['tm:ThingModel', 'ex:Base'], 'tm:optional': ['/properties/a'],
                'properties': {'a': {'type': 'object', 'required': ['x'], 'enum': [1, 2]}}""");
        shelf.put("lamp", extending("base") + """
                , '@context': 'https://www.w3.org/2019/wot/td/v1', 'title': 'Lamp', 'tm:optional': ['/properties/b'],
                'properties': {'a': {'required': ['y', 'x'], 'enum': [1], 'default': null}, 'b': {}}""");
        ObjectNode base = shelf.get("base").json().deepCopy();

        assertThat(resolve("lamp")).isEqualTo(json("""
                {'@context': ['https://www.w3.org/2019/wot/td/v1', 'https://www.w3.org/2022/wot/td/v1.1', {'ex': 'urn:ex:'}],
                 '@type': ['tm:ThingModel', 'ex:Base'], 'title': 'Lamp', 'tm:optional': ['/properties/b'],
                 'properties': {'a': {'type': 'object', 'required': ['x', 'y'], 'enum': [1], 'default': null}, 'b': {}}}"""));
        assertThat(shelf.get("base").json()).isEqualTo(base);
    }

    @Test
    void aReferenceImportsADefinitionUnderItsOverrides() {
        shelf.put("units", "'properties': {'a/b c': {'type': 'number', 'maximum': 100, 'unit': '%'}}");
        shelf.put(
                "lamp", "'properties': {'dim': {'tm:ref': 'units#/properties/a~1b%20c', 'maximum': 80, 'unit': null}}");
        assertThat(resolve("lamp").at("/properties/dim")).isEqualTo(json("{'type': 'number', 'maximum': 80}"));
    }

    @Test
    void aPointerReachesWhatIsInheritedOrImported() {
        shelf.put("base", "'properties': {'a': {'properties': {'x': {'type': 'string'}}}}");
        shelf.put("lamp", extending("base") + """
                , 'properties': {'b': {'tm:ref': '#/properties/a'}, 'c': {'tm:ref': '#/properties/b/properties/x'}}""");
        assertThat(resolve("lamp").at("/properties/c")).isEqualTo(json("{'type': 'string'}"));
    }

    @Test
    void twoModelsMayBorrowFromEachOther() {
        shelf.put("a", "'properties': {'x': {'tm:ref': 'b#/properties/x'}, 'y': {'type': 'null'}}");
        shelf.put("b", "'properties': {'x': {'tm:ref': 'a#/properties/y'}}");
        assertThat(resolve("a").at("/properties/x")).isEqualTo(json("{'type': 'null'}"));
    }

    @Test
    void inheritedPartsStillPointToTheirModelsUnlessTheyAreReplaced() {
        shelf.put("https://models.example/v1/fan", """
                'links': [{'rel': 'tm:submodel', 'href': './led', 'instanceName': 'led'},
                          {'rel': 'tm:submodel', 'href': 'motor', 'instanceName': 'motor'}]""");
        shelf.put("mine", """
                'links': [{'rel': 'tm:extends', 'href': 'https://models.example/v1/fan'},
                          {'rel': 'tm:submodel', 'href': 'turbo', 'instanceName': 'motor'}]""");
        assertThat(resolve("mine").findValuesAsText("href")).containsExactly("https://models.example/v1/led", "turbo");
    }

    @Test
    void aCycleIsRefusedWithItsChain() {
        shelf.put("a", extending("b"));
        shelf.put("b", extending("a"));
        shelf.put("c", "'properties': {'x': {'items': {'tm:ref': '#/properties/x'}}}");
        assertRefused(() -> resolve("a"), INVALID, "cycle", "'a' → 'b' → 'a'");
        assertRefused(() -> resolve("c"), INVALID, "cycle", "'c' → 'c#/properties/x' → 'c#/properties/x'");
    }

    @Test
    void aMissingModelOrADanglingPointerIsRefusedWithItsChain() {
        shelf.put("a", extending("b"));
        shelf.put("b", extending("gone"));
        assertRefused(() -> resolve("a"), INVALID, "'gone' was not found", "'a' → 'b'");
        shelf.put("b", "'properties': {'x': {'tm:ref': '#/properties/y'}}");
        assertRefused(() -> resolve("a"), INVALID, "no definition", "'a' → 'b' → 'b#/properties/y'");
        shelf.put("b", "'properties': {'x': {'tm:ref': '#/properties/%y'}}");
        assertRefused(() -> resolve("a"), INVALID, "does not end in a pointer", "'a' → 'b'");
        shelf.put("b", "'tm:optional': ['/events/x']");
        assertRefused(() -> resolve("a"), INVALID, "'/events/x'", "'a' → 'b'");
    }

    @Test
    void aLongChainOfModelsIsTooExpensive() {
        IntStream.range(0, 40).forEach(i -> shelf.put("m" + i, extending("m" + (i + 1))));
        assertRefused(() -> resolve("m0"), TOO_EXPENSIVE, "deep");
    }

    @Test
    void tooManyModelsAreTooExpensive() {
        IntStream.range(0, 300).forEach(i -> shelf.put("m" + i, "'properties': {'x': {}}"));
        shelf.put("all", definitions(300, i -> "{'tm:ref': 'm" + i + "#/properties/x'}"));
        assertRefused(() -> resolve("all"), TOO_EXPENSIVE, "other models");
    }

    @Test
    void referencesThatMultiplyAreTooExpensive() {
        String many = "{'enum': [" + "0, ".repeat(1000) + "0], 'oneOf': [%1$s, %1$s]}";
        shelf.put("bomb", definitions(25, i -> many.formatted(referenceTo(i + 1))));
        assertRefused(() -> resolve("bomb"), TOO_EXPENSIVE, "values");
    }

    @Test
    void referencesThatNestTooDeeplyAreTooExpensive() {
        shelf.put("deep", definitions(25, i -> "{'items': ".repeat(90) + referenceTo(i + 1) + "}".repeat(90)));
        assertRefused(() -> resolve("deep"), TOO_EXPENSIVE, "nesting");
    }

    private static String referenceTo(int definition) {
        return "{'tm:ref': '#/properties/p" + definition + "'}";
    }

    private static String definitions(int count, IntFunction<String> definition) {
        return IntStream.range(0, count)
                .mapToObj(i -> "'p" + i + "': " + definition.apply(i))
                .collect(Collectors.joining(", ", "'properties': {", ", 'p" + count + "': {}}"));
    }

    @Test
    void anErrorNamesTheFieldThatTheChainStartsAt() {
        shelf.put("a", "'actions': {'go': {'input': {'oneOf': [{}, {'tm:ref': 'b#/properties/x'}]}}}");
        shelf.put("b", "'properties': {'x': {'tm:ref': 'gone#/properties/x'}}");

        assertThatThrownBy(() -> resolve("a"))
                .hasMessageContainingAll("'gone' was not found", "'a' → 'b#/properties/x'")
                .isInstanceOfSatisfying(
                        Refusal.class,
                        refusal -> assertThat(refusal.mistakes())
                                .map(Mistake::field)
                                .containsExactly("actions.go.input.oneOf.1.tm:ref"));
    }

    @Test
    void aNewTextEndsTheTranslationsOfTheOldOneAtAnyDepth() {
        shelf.put("device", """
                'title': 'Device', 'titles': {'de': 'Gerät'}, 'description': 'Same', 'descriptions': {'de': 'Gleich'},
                'properties': {'title': {'description': 'Old', 'descriptions': {'de': 'Alt', 'fr': 'Vieux'}}, 'titles': {}}""");
        shelf.put("pump", extending("device") + """
                , 'title': 'Pump', 'description': 'Same',
                'properties': {'title': {'description': 'New', 'descriptions': {'de': 'Neu'}},
                               'copy': {'tm:ref': 'device#/properties/title', 'description': 'Copy'}}""");

        assertThat(resolve("pump")).isEqualTo(Samples.aModel("""
                'title': 'Pump', 'description': 'Same', 'descriptions': {'de': 'Gleich'},
                'properties': {'title': {'description': 'New', 'descriptions': {'de': 'Neu'}}, 'titles': {}, 'copy': {'description': 'Copy'}}"""));
    }

    @Test
    void whatAnotherModelCouldMendPassesWhenAModelIsStored() {
        shelf.put("other", "");
        shelf.put(
                "early",
                extending("later")
                        + ", 'tm:optional': ['/events/x'], 'properties': {'a': {'tm:ref': '#/properties/b'}}");
        shelf.put(
                "ahead",
                "'properties': {'a': {'tm:ref': 'other#/properties/soon'}, 'b': {'tm:ref': 'gone#/properties/b'}}");

        assertThat(Composition.asFarAsKnown(shelf.get("early"), shelf).unknownParents())
                .containsExactly("later");
        assertThat(Composition.asFarAsKnown(shelf.get("ahead"), shelf).model().json())
                .isEqualTo(shelf.get("ahead").json());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            no definition | 'properties': {'a': {'tm:ref': 'gone#/properties/a'}, 'b': {'tm:ref': '#/properties/c'}}
            no affordance | 'tm:optional': ['/events/x']
            pointer       | 'properties': {'a': {'tm:ref': 'gone'}}
            cycle         | 'links': [{'rel': 'tm:extends', 'href': 'gone'}, {'rel': 'tm:extends', 'href': 'own'}]
            cycle         | 'links': [{'rel': 'tm:submodel', 'href': 'gone'}, {'rel': 'tm:submodel', 'href': 'own'}]
            """)
    void aModelsOwnFaultDoesNot(String problem, String members) {
        shelf.put("own", members);

        assertRefused(() -> Composition.asFarAsKnown(shelf.get("own"), shelf), INVALID, problem, "'own'");
    }
}
