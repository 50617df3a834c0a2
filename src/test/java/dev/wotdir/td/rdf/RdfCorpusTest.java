package dev.wotdir.td.rdf;

import static dev.wotdir.testing.Samples.aLamp;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.Contexts;
import dev.wotdir.testing.Mutator;
import dev.wotdir.testing.W3cSchema;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.junit.jupiter.api.Test;

class RdfCorpusTest {
    private final RdfConverter converter = new RdfConverter(Map.of());

    @Test
    void realTdsGiveTitaniumsTriples() {
        List<ObjectNode> tds = Graphs.corpus();
        // Titanium takes a top-level @id for the identity, or refuses it beside id.
        tds.forEach(td -> td.remove("@id"));
        assertThat(compared(tds)).isGreaterThanOrEqualTo(350);
    }

    @Test
    void mutatedTdsGiveTitaniumsTriples() throws IOException {
        W3cSchema schema = new W3cSchema("td-1.1");
        Mutator mutator = new Mutator(1, schema);
        List<JsonNode> mutants = Graphs.corpus().stream()
                .filter(td -> !td.has("@id") && Json.text(td).length() < 2500)
                .flatMap(td -> Stream.of(mutator.mutate(td), mutator.mutate(td)))
                .filter(td -> Contexts.names(td, Contexts.TD_1_0) || Contexts.names(td, Contexts.TD_1_1))
                .filter(td -> td.path("id").asText().startsWith("urn:example:") && schema.accepts(td))
                .toList();
        assertThat(compared(mutants)).isGreaterThanOrEqualTo(100);
    }

    @Test
    void extensionsThatUseMoreOfJsonLdGiveTitaniumsTriples() {
        ObjectNode td = aLamp("""
                '@context': ['https://www.w3.org/2022/wot/td/v1.1', {'@language': 'de-CH',
                  'steps': {'@id': 'ex:steps', '@container': '@list'}, 'ex': 'http://example.org/',
                  'partOf': {'@reverse': 'ex:part', '@type': '@id'}, 'hidden': null, 'group': '@nest',
                  'code': {'@id': 'ex:code', '@language': null}, 'weight': {'@id': 'ex:weight', '@type': 'xsd:double'},
                  'Pump': {'@id': 'ex:Pump', '@context': {'flow': 'ex:flow'}},
                  'site': {'@id': 'ex:site', '@context': {'@vocab': 'http://example.org/site#'}}}],
                '@type': 'Pump', 'flow': {'flow': 1}, 'steps': [1, [2, 'x'], {'a': 1}], 'partOf': 'ex:hall',
                'hidden': 1, 'group': {'code': 'x'}, 'weight': 5, 'site': {'id': '_:s', 'room': {'@id': '_:s'}},
                '@included': [{'id': 'ex:other', '@reverse': {'ex:owns': {'id': '../owner'}}}],
                'values': [{'@value': 'a', '@language': 'fr'}, {'@value': '1', '@type': 'ex:T'}, {'@value': null},
                  {'@set': [1.0, -0.25, 1e21, 0.12345678901234567890]}, {'@list': []},
                  {'@context': {'b': 'ex:b'}, 'b': 2}],
                'registration': {'ttl': 5, 'retrieved': '2031-01-01T00:00:00Z', 'expires': '2031-01-01T00:00:00Z'}
                """);
        assertThat(compared(List.of(td))).isOne();
    }

    @Test
    void everyTermOfRealTdsSurvivesEverySyntax() {
        Set<Node> written = new HashSet<>();
        for (ObjectNode td : Graphs.corpus()) {
            Conversion conversion = converter.convert(td);
            Graph graph = Graphs.of(conversion);
            assertThat(conversion.triples()).hasSize(graph.size());
            // TDs share most of their terms, and writing those again would only slow the test.
            conversion.triples().stream()
                    .filter(triple -> !addsATerm(triple, written))
                    .forEach(graph::delete);
            Graphs.assertSurvivesEverySyntax(graph);
        }
    }

    private static boolean addsATerm(Triple triple, Set<Node> terms) {
        return terms.addAll(Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject())
                .filter(term -> !term.isBlank())
                .toList());
    }

    /** Asserts that the graphs agree wherever Titanium makes one, and returns how often it did. */
    private int compared(List<? extends JsonNode> tds) {
        int compared = 0;
        List<String> differences = new ArrayList<>();
        for (JsonNode td : tds) {
            Graph ours = Titanium.rebased(converter.convert(td));
            Optional<Graph> theirs = Titanium.graph(td);
            if (theirs.isPresent()) {
                compared++;
                if (!ours.isIsomorphicWith(theirs.get())) {
                    differences.add(td.path("id") + " " + Graphs.difference(ours, theirs.get()));
                }
            }
        }
        assertThat(differences).isEmpty();
        return compared;
    }
}
