package dev.wotdir.td.check;

import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.schema.Schema;
import dev.wotdir.testing.Mutator;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.W3cSchema;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The check {@code binding} gives the verdicts of W3C's six schemas, but for the differences in docs/using/validation.md. */
class BindingAgreementTest {
    private static final Schema OURS = Schema.named("bindings");

    private static final Map<String, String> FORMS = Map.of(
            "http", "'htv:methodName': 'GET', 'htv:headers': [{'htv:fieldName': 'A', 'htv:fieldValue': 'b'}]",
            "coap",
                    "'cov:method': 'GET', 'cov:blockwise': {'cov:block1Size': 64}, 'cov:qblockwise': {}, 'cov:accept': 60, "
                            + "'response': {'cov:contentFormat': 60}, 'additionalResponses': [{}, {'cov:contentFormat': 0}]",
            "mqtt", "'mqv:qos': '1', 'mqv:retain': true, 'mqv:controlPacket': 'publish'",
            "modbus", "'modv:entity': 'Coil', 'modv:function': 'readCoil', 'modv:type': 'xsd:int', 'modv:timeout': 5",
            "bacnet", """
                    'bacv:usesService': 'ReadProperty', 'contentType': 'application/octet-stream',
                    'bacv:hasDataType': {'@type': 'bacv:Sequence', 'bacv:hasNamedMember': [
                      {'bacv:hasFieldName': 'a', 'bacv:hasDataType': {'@type': 'bacv:List', 'bacv:hasMember': {'@type': 'bacv:OctetString'}}},
                      {'bacv:hasFieldName': 'b', 'bacv:hasDataType': {'@type': 'bacv:Enumerated', 'bacv:hasValueMap': [{'bacv:hasProtocolVal': 1}]}}]}""",
            "profinet",
                    "'profv:type': 'Bit', 'profv:byteLength': 1, 'profv:payloadMapping': {'profv:type': 'N2', "
                            + "'profv:enumeratedValue': [{'profv:encodedPayload': 1, 'profv:decodedPayload': 'on'}]}");

    /** Without the TD schema that each includes by URL, the rule for the context, and two slips in CoAP's. */
    private static W3cSchema w3c(String binding) throws IOException {
        return new W3cSchema("bindings/" + binding, source -> {
            source.remove(List.of("anyOf", "$schema"));
            source.withObjectProperty("properties").remove("@context");
            if (source.at("/definitions/coapForm/properties") instanceof ObjectNode form) {
                form.set("cov:method", form.remove("cov:method:"));
                form.withObjectProperty("additionalResponses").set("items", form.at("/additionalResponses/items/0"));
            }
        });
    }

    private static ObjectNode withForm(JsonNode form) {
        ObjectNode td = Json.object();
        td.putObject("actions").putObject("a").putArray("forms").add(form);
        return td;
    }

    @Test
    void onRealDocuments() throws IOException {
        Map<String, W3cSchema> schemas = new HashMap<>();
        for (String binding : FORMS.keySet()) {
            schemas.put(binding, w3c(binding));
        }
        Checker checker = Checker.ALONE;
        int warned = 0;
        for (Path file : Needs.corpus("td/valid")) {
            JsonNode td = Needs.document(file);
            // BACnet's schema demands its content type of every form, so it is only for the TDs that use it.
            boolean accepted = schemas.entrySet().stream()
                    .filter(each ->
                            !each.getKey().equals("bacnet") || Json.text(td).contains("\"bacv:"))
                    .allMatch(each -> each.getValue().accepts(td));
            Report report = checker.check(td);
            assertThat(report.warnings().stream()
                            .noneMatch(finding -> finding.check().equals("binding")))
                    .as(file + " " + OURS.mistakesIn(td))
                    .isEqualTo(accepted);
            warned += accepted ? 0 : 1;
        }
        assertThat(warned).isPositive();
    }

    @ParameterizedTest
    @ValueSource(strings = {"http", "coap", "mqtt", "modbus", "bacnet", "profinet"})
    void onSeededMutations(String binding) throws IOException {
        W3cSchema theirs = w3c(binding);
        ObjectNode form = json("{'href': '" + binding + "://a', " + FORMS.get(binding) + "}");
        Mutator mutator = new Mutator(
                1,
                theirs.names().toList(),
                Stream.concat(theirs.constants(), Stream.of(form.path("href"))).toList());
        int rounds = Integer.getInteger("mutations", 20_000) / 8;
        int valid = 0;
        for (int i = 0; i < rounds; i++) {
            ObjectNode mutated = ((ObjectNode) mutator.mutate(form)).put("href", binding + "://a");
            // The shape of responses is the TD schema's to check.
            boolean wellShaped = Json.member(withDefaults(mutated), "response")
                            .filter(JsonNode::isObject)
                            .isPresent()
                    && withDefaults(mutated).path("additionalResponses").isArray()
                    && mutated.path("additionalResponses").valueStream().allMatch(JsonNode::isObject);
            if (wellShaped) {
                boolean verdict = theirs.accepts(withForm(mutated));
                assertThat(OURS.mistakesIn(withForm(mutated)).isEmpty())
                        .as(() -> Json.text(mutated))
                        .isEqualTo(verdict);
                valid += verdict ? 1 : 0;
            }
        }
        assertThat(valid).isBetween(rounds / 10, rounds * 9 / 10);
    }

    private static ObjectNode withDefaults(ObjectNode form) {
        return json("{'response': {}, 'additionalResponses': []}").setAll(form);
    }
}
