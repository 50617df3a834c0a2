package dev.wotdir.td;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.testing.Needs;
import org.junit.jupiter.api.Test;

class DefaultsTest {
    @Test
    void strippingLosesNothingThatFillingCannotRestore() {
        assertThat(Needs.corpus("td/valid")).allSatisfy(file -> {
            ObjectNode filled = Defaults.fill((ObjectNode) Needs.document(file));
            assertThat(Defaults.fill(Defaults.strip(filled.deepCopy()))).isEqualTo(filled);
        });
    }

    @Test
    void strippingKeepsWhatDiffersFromItsDefault() {
        ObjectNode td = json("""
                {'properties': {'on': {'readOnly': true, 'observable': false, 'forms': [
                  {'op': ['readproperty'], 'contentType': 'text/plain', 'additionalResponses': [
                    {'success': false, 'contentType': 'text/plain'}, {'contentType': 'application/json'}]}]}}}
                """);

        assertThat(Defaults.strip(td)).isEqualTo(json("""
                {'properties': {'on': {'readOnly': true, 'forms': [
                  {'contentType': 'text/plain', 'additionalResponses': [{}, {'contentType': 'application/json'}]}]}}}
                """));
    }

    @Test
    void strippingUndoesFilling() {
        ObjectNode lamp = aLamp();

        assertThat(Defaults.strip(Defaults.fill(lamp.deepCopy()))).isEqualTo(lamp);
    }

    @Test
    void anHttpFormGetsItsMethodAndIsSplitIfItHasSeveralOperations() {
        ObjectNode td = json("""
                {'base': 'https://a.example/', 'actions': {'go': {'forms': [{'href': 'go', 'op': 'invokeaction'}, {'href': 'coap://a', 'op': 'invokeaction'}]}},
                 'properties': {'on': {'forms': [{'href': 'on', 'op': ['readproperty', 'writeproperty', 'observeproperty']},
                                                 {'href': 'own', 'op': 'writeproperty', 'htv:methodName': 'POST'}]}},
                 'events': {'hot': {'forms': [{'href': 'hot', 'op': ['subscribeevent', 'unsubscribeevent']}]}}}""");

        assertThat(HttpMethods.fill(td).findValues("forms").stream().flatMap(JsonNode::valueStream))
                .containsExactly(
                        json("{'href': 'go', 'op': 'invokeaction', 'htv:methodName': 'POST'}"),
                        json("{'href': 'coap://a', 'op': 'invokeaction'}"),
                        json("{'href': 'on', 'op': 'readproperty', 'htv:methodName': 'GET'}"),
                        json("{'href': 'on', 'op': 'writeproperty', 'htv:methodName': 'PUT'}"),
                        json("{'href': 'on', 'op': 'observeproperty'}"),
                        json("{'href': 'own', 'op': 'writeproperty', 'htv:methodName': 'POST'}"),
                        json("{'href': 'hot', 'op': ['subscribeevent', 'unsubscribeevent']}"));
        assertThat(HttpMethods.strip(td).findParents("htv:methodName"))
                .map(form -> form.path("href").asText())
                .containsExactly("own");
    }
}
