package dev.wotdir.td.rdf;

import static dev.wotdir.testing.Samples.aLamp;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.Contexts;
import dev.wotdir.td.schema.TdValidator;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Node;
import java.util.Map;
import org.apache.jena.graph.Graph;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the converter to jsonld.js on TDs that are annotated as people do it. */
class JsonLdJsIT {
    /** The TD schema lets a TD's own context define only plain terms, so the others stand in a file. */
    private static final String VOCABULARY = "https://example.org/vocabulary";

    @ParameterizedTest
    @ValueSource(strings = {"""
        '@context': {'saref': 'https://saref.etsi.org/core/', 'om': 'http://www.ontology-of-units-of-measure.org/resource/om-2/',
                     'schema': 'http://schema.org/', 'accomplishes': {'@id': 'saref:accomplishes', '@type': '@vocab'}},
        '@type': ['saref:LightSwitch', 'saref:Actuator'], 'accomplishes': ['saref:Lighting', 'saref:Comfort'],
        'saref:hasState': {'@id': 'urn:example:state', '@type': 'saref:OnOffState'},
        'schema:manufacturer': {'@context': {'name': 'http://schema.org/name'}, '@type': 'schema:Organization', 'name': 'ACME'},
        'properties': {'power': {'@type': 'saref:Power', 'type': 'number', 'unit': 'om:watt', 'maximum': 60.5,
                                 'saref:isMeasuredIn': {'@id': 'om:watt'}, 'forms': [{'href': 'https://lamp.example/power'}]}}
        """, """
        '@context': {'sosa': 'http://www.w3.org/ns/sosa/', 'ssn': 'http://www.w3.org/ns/ssn/', '@language': 'de', 'value': '@value',
                     'hostedBy': {'@reverse': 'sosa:hosts', '@type': '@id'}, 'other': '@none',
                     'observes': {'@id': 'sosa:observes', '@container': '@id'},
                     'steps': {'@id': 'ssn:implements', '@container': '@list'},
                     'result': {'@id': 'sosa:hasSimpleResult', '@type': '@json'},
                     'sosa:Observation': {'@context': {'at': {'@id': 'sosa:resultTime', '@type': 'xsd:dateTime'}}}},
        '@type': 'sosa:Sensor', 'hostedBy': 'urn:example:mast', 'steps': ['heat', {'value': 'read', '@language': 'en'}, [1, 2]],
        'observes': {'urn:example:air': {'rdfs:label': 'Luft'}, 'other': {'rdfs:label': 'Wind'}},
        'sosa:madeObservation': {'@type': 'sosa:Observation', 'at': '2030-01-01T00:00:00Z',
                                 'result': {'z': [1.50, -5, 1e30, 0.123456789012, null], 'a': 'é'},
                                 'rdfs:comment': {'value': '<b>warm</b>', '@type': 'http://www.w3.org/1999/02/22-rdf-syntax-ns#HTML'}}
        """, """
        '@context': {'brick': 'https://brickschema.org/schema/Brick#',
                     'points': {'@id': 'brick:hasPoint', '@container': '@type'},
                     'where': '@nest', 'room': {'@id': 'brick:hasLocation', '@type': '@id'},
                     'feeds': {'@id': 'brick:feeds', '@context': {'@base': 'https://site.example/hvac/', 'title': 'rdfs:label'}}},
        '@type': 'brick:Air_Handling_Unit', 'where': {'room': 'https://site.example/roof'},
        'points': {'brick:Supply_Air_Temperature_Sensor': [{'@id': 'urn:example:t1'}, 'urn:example:t2'], '@none': {'rdfs:label': 'spare'}},
        'feeds': [{'@id': '../zones/1', 'title': 'Zone 1', 'brick:area': {'brick:value': 42}},
                  {'@context': [null, {'@vocab': 'https://brickschema.org/schema/Brick#'}], '@type': 'VAV', 'description': 'bare'}]
        """})
    void sarefSosaAndBrickGiveTheSameTriples(String members) {
        ObjectNode td = aLamp(members + ", 'registration': {'ttl': 5}");
        JsonNode file = Json.object().set("@context", td.get("@context"));
        td.putArray("@context").add(Contexts.TD_1_1).add(VOCABULARY).add(Contexts.DISCOVERY);
        RdfConverter converter = new RdfConverter(Map.of(VOCABULARY, file));

        String written = Node.run("jsonld-triples.js", Needs.shared("w3c").toString(), Json.text(td), Json.text(file));
        Graph theirs = Titanium.withAdditions(
                RDFParser.fromString(written, Lang.NTRIPLES).toGraph(), td);
        Graph ours = Titanium.rebased(converter.convert(td));

        assertThat(TdValidator.mistakesIn(td)).isEmpty();
        assertThat(ours.size()).isGreaterThan(20);
        assertThat(Graphs.difference(ours, theirs)).isEmpty();
        assertThat(ours.isIsomorphicWith(theirs)).isTrue();
        assertThat(converter.warnings(td)).isEmpty();
    }
}
