package dev.wotdir.td.model;

import static dev.wotdir.Refusal.Reason.INVALID;
import static dev.wotdir.Refusal.Reason.TOO_EXPENSIVE;
import static dev.wotdir.td.model.Shelf.assertRefused;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.schema.TdValidator;
import dev.wotdir.testing.Samples;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class InstantiationTest {
    private final Shelf shelf = new Shelf();

    private List<ObjectNode> instantiate(String address, String placeholders, String overlay) {
        return shelf.instantiate(address, "{'placeholders': " + placeholders + ", 'td': " + overlay + "}");
    }

    private static String parts(String href, String... names) {
        return Stream.of(names)
                .map(name -> "{'rel': 'tm:submodel', 'href': '" + href + "', 'instanceName': '" + name + "'}")
                .collect(Collectors.joining(", ", "'links': [", "]"));
    }

    @Test
    void aModelLosesItsOwnTermsAndIsLinkedAsTheType() {
        shelf.put("lamp", """
                '@type': ['tm:ThingModel', 'Lamp'], 'title': 'Model', 'version': {'model': '2.1'},
                'links': [{'rel': 'type', 'href': 'old'}], 'tm:optional': ['/actions/a', '/actions/b'],
                'actions': {'a': {}, 'b': {}, 'c': {}}""");
        assertThat(instantiate("lamp", "{}", "{'id': 'urn:x:1', 'title': 'Mine', 'actions': {'b': {'forms': [{}]}}}"))
                .containsExactly(json("""
                        {'@context': 'https://www.w3.org/2022/wot/td/v1.1', '@type': ['Lamp'], 'id': 'urn:x:1',
                         'title': 'Mine', 'version': {'model': '2.1', 'instance': '2.1'},
                         'actions': {'b': {'forms': [{}]}, 'c': {}},
                         'links': [{'rel': 'type', 'href': '/models/lamp', 'type': 'application/tm+json'}]}"""));
    }

    @Test
    void aPlaceholderKeepsItsTypeAndDigitsOnlyAsTheWholeValue() {
        shelf.put("lamp", "'x': {'whole': '{{N}}', 'text': '{{N}} {{S}}', '{{S}}!': ['{{L}}']}");
        ObjectNode td = instantiate("lamp", "{'N': 1.50, 'S': '$1{{N}}', 'L': [true]}", "{}")
                .get(0);
        assertThat(Json.text(td.path("x")).replace('"', '\''))
                .isEqualTo("{'whole':1.50,'text':'1.50 $1{{N}}','$1{{N}}!':[[true]]}");
        assertThat(td.path("id").asText()).startsWith("urn:uuid:");
    }

    @Test
    void everyMissingPlaceholderIsNamedAtOnce() {
        shelf.put("led", "'title': '{{C}} {{A}}', " + parts("{{D}}", "inner"));
        shelf.put("fan", "'title': '{{A}}', 'x': {'{{B}}': 1}, " + parts("led", "led"));
        assertThatThrownBy(() -> instantiate("fan", "{}", "{}"))
                .isInstanceOfSatisfying(
                        Refusal.class,
                        refusal -> assertThat(refusal.mistakes())
                                .map(Mistake::field)
                                .containsExactly(
                                        "placeholders.A", "placeholders.B", "placeholders.C", "placeholders.D"));
    }

    @Test
    void aPlaceholderMayNotGiveTwoMembersOneName() {
        shelf.put("lamp", "'x': {'a': 1, '{{A}}': 2}");
        assertRefused(() -> instantiate("lamp", "{'A': 'a'}", "{}"), INVALID, "another member");
    }

    @Test
    void partsAreLinkedAndInheritWhatTheyLack() {
        shelf.put("led", "'title': 'LED'");
        shelf.put(
                "panel", "'title': 'Panel', 'securityDefinitions': {'b': {'scheme': 'basic'}}, " + parts("led", "a b"));
        shelf.put("fan", "'title': 'Fan', " + parts("panel", "front"));
        List<ObjectNode> tds = instantiate("fan", "{}", """
                {'id': 'urn:x:fan', 'base': 'coap://fan/', 'securityDefinitions': {'n': {'scheme': 'nosec'}},
                 'security': 'n', 'tm:submodel': {'front': {'tm:submodel': {'a b': {'base': 'coap://led/'}}}}}""");

        assertThat(tds).map(Samples::id).containsExactly("urn:x:fan", "urn:x:fan/front", "urn:x:fan/front/a%20b");
        assertThat(tds)
                .map(td -> td.path("base").asText())
                .containsExactly("coap://fan/", "coap://fan/", "coap://led/");
        assertThat(tds.get(1).path("links").valueStream())
                .map(link -> link.path("rel").asText() + " " + link.path("href").asText())
                .containsExactly("type /models/panel", "collection urn:x:fan", "item urn:x:fan/front/a%20b");
        assertThat(tds).allSatisfy(td -> {
            assertThat(TdValidator.mistakesIn(td)).isEmpty();
            assertThat(td.path("securityDefinitions").has("n")).isTrue();
            assertThat(Json.text(td)).doesNotContain("tm:");
        });
    }

    @Test
    void partsMustBeToldApart() {
        shelf.put("led", "'id': 'urn:x:led'");
        shelf.put("fan", parts("led", "a", "b"));
        shelf.put("twins", parts("led", "a", "a"));
        assertRefused(() -> instantiate("twins", "{}", "{}"), INVALID, "instanceName 'a'");
        assertRefused(
                () -> instantiate("fan", "{}", "{'tm:submodel': {'b': {'id': 'urn:x:led'}}}"),
                INVALID,
                "id 'urn:x:led'");
        assertThat(instantiate("fan", "{}", "{'id': 'urn:x:fan'}"))
                .map(Samples::id)
                .containsExactly("urn:x:fan", "urn:x:led", "urn:x:fan/b");
    }

    @Test
    void anOverlayThatDoesNotFitIsRefused() {
        shelf.put("lamp", "");
        assertRefused(() -> instantiate("lamp", "{}", "{'tm:submodel': {'led': {}}}"), INVALID, "no part", "'led'");
        assertRefused(() -> instantiate("lamp", "{}", "{'tm:submodel': []}"), INVALID, "must be an object");
        assertRefused(() -> instantiate("lamp", "{}", "{'links': 1}"), INVALID, "links must be an array");
    }

    @Test
    void aModelMayNotBeAPartOfItself() {
        shelf.put("a", parts("b", "b"));
        shelf.put("b", parts("a", "a"));
        assertRefused(() -> instantiate("a", "{}", "{}"), INVALID, "cycle", "'a' → 'b' → 'a'");
    }

    @Test
    void tooManyPartsAreTooExpensive() {
        IntStream.range(0, 10).forEach(i -> shelf.put("m" + i, parts("m" + (i + 1), "a", "b")));
        shelf.put("m10", "");
        assertRefused(() -> instantiate("m0", "{}", "{}"), TOO_EXPENSIVE, "parts");
    }

    @Test
    void textThatGrowsTooMuchIsTooExpensive() {
        shelf.put("lamp", "'title': '" + "{{A}}".repeat(1000) + "'");
        assertRefused(
                () -> instantiate("lamp", "{'A': '" + "a".repeat(10_000) + "'}", "{}"), TOO_EXPENSIVE, "characters");
    }

    @Test
    void anIdIsNeverInherited() {
        shelf.put("base", "'id': 'urn:x:{{SERIAL}}', '@id': 'urn:x:base'");
        shelf.put("lamp", Shelf.extending("base"));

        ObjectNode td = instantiate("lamp", "{'SERIAL': 7}", "{}").get(0);

        assertThat(Samples.id(td)).startsWith("urn:uuid:");
        assertThat(td.has("@id")).isFalse();
    }

    @Test
    void aNewTitleEndsTheModelsTranslationsAndAMissingOneIsTheModelsName() {
        shelf.put("lamp", "'title': 'Lamp', 'titles': {'de': 'Lampe'}");
        shelf.put("acme/untitled", "");

        assertThat(instantiate("lamp", "{}", "{'title': 'Hall'}").get(0).has("titles"))
                .isFalse();
        assertThat(instantiate("lamp", "{}", "{}").get(0).has("titles")).isTrue();
        assertThat(instantiate("acme/untitled", "{}", "{}").get(0).path("title").asText())
                .isEqualTo("untitled");
    }

    @Test
    void aMandatoryAffordanceOfAPartMayNotBeRemoved() {
        shelf.put("led", "'actions': {'on': {}, 'blink': {}}, 'tm:optional': ['/actions/blink']");
        shelf.put("fan", parts("led", "front"));

        assertThatThrownBy(() -> instantiate("fan", "{}", "{'tm:submodel': {'front': {'actions': null}}}"))
                .hasMessageContaining("The part 'front'")
                .isInstanceOfSatisfying(
                        Refusal.class,
                        refusal -> assertThat(refusal.mistakes())
                                .map(Mistake::field)
                                .containsExactly("tm:submodel.front.actions.on"));
    }

    @Test
    void aPlaceholderIsNeededOnlyIfItStaysInTheTd() {
        shelf.put(
                "lamp", "'title': '{{NAME}}', 'events': {'hot': {'title': '{{HOT}}'}}, 'tm:optional': ['/events/hot']");

        assertThat(Json.text(instantiate("lamp", "{}", "{'title': 'Mine'}").get(0)))
                .doesNotContain("{{");
        assertRefused(
                () -> shelf.instantiate("lamp", "{'placeholders': {'NAME': 'x'}, 'form': {'href': 'x'}}"),
                INVALID,
                "'HOT'");
    }

    @Test
    void aFormTemplateServesEachAffordanceWithoutAnAddress() {
        shelf.put("led", "'properties': {'on': {}}");
        shelf.put("fan", parts("led", "front led") + """
                , 'forms': [{'op': 'readallproperties'}, {}], 'tm:optional': ['/events/hot'],
                'properties': {'a/b:c': {'readOnly': true}, 'own': {'forms': [{'href': 'mine'}]}},
                'actions': {'go': {'forms': [{'contentType': 'text/plain'}]}}, 'events': {'hot': {}}""");

        List<ObjectNode> tds = shelf.instantiate("fan", """
                {'form': {'href': '{part}{kind}/{name}', 'contentType': 'application/cbor', 'mqv:topic': '{name}{?x}',
                          'op': ['readproperty', 'writeproperty', 'invokeaction']}}""");

        assertThat(tds.get(0).findValues("forms").stream().flatMap(JsonNode::valueStream))
                .containsExactly(
                        json(
                                "{'op': 'readallproperties', 'href': 'properties', 'contentType': 'application/cbor', 'mqv:topic': '{?x}'}"),
                        json(
                                "{'href': 'properties/a%2Fb%3Ac', 'contentType': 'application/cbor', 'mqv:topic': 'a/b:c{?x}', 'op': ['readproperty']}"),
                        json("{'href': 'mine'}"),
                        json(
                                "{'contentType': 'text/plain', 'href': 'actions/go', 'mqv:topic': 'go{?x}', 'op': ['invokeaction']}"),
                        json("{'href': 'events/hot', 'contentType': 'application/cbor', 'mqv:topic': 'hot{?x}'}"));
        assertThat(tds.get(1).at("/properties/on/forms/0/href").asText()).isEqualTo("front%20led/properties/on");
        assertRefused(() -> shelf.instantiate("fan", "{'form': {}}"), INVALID, "form.href");
    }
}
