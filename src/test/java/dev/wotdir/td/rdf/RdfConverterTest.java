package dev.wotdir.td.rdf;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.exec.QueryExec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RdfConverterTest {
    private static final String CORE = """
            ?thing a td:Thing ; td:title 'Lamp'@en ; dct:title 'Lamp' ; discovery:hasRegistrationInformation ?registration ;
              td:hasPropertyAffordance [ td:name 'on' ; td:hasForm [ hctl:hasTarget 'coap://lamp.example/on'^^xsd:anyURI ] ] .
            """;

    private final RdfConverter converter = new RdfConverter(Map.of(
            "https://example.org/context",
            json("{'@context': ['https://example.org/context', {'Pump': 'https://example.org/ns#Pump'}]}"),
            "https://example.org/import",
            json("{'@context': {'@vocab': 'urn:old:', 'flow': {'@type': 'xsd:int'}}}")));

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'@context': ['https://unknown.invalid/context', null, 7]",
                "'@context': {'a': 'b:x', 'b': 'a:y', 'c': 'c:c', 'd': 7, 'e': {'@id': [], '@type': 1}}, 'a': 1, 'c': 1, 'e': 1",
                "'@context': {'@id': 'urn:x', '@type': null, 'id': 'urn:id', 'title': null, 'properties': '@nest'}",
                "'@context': {'@vocab': null, 'td': 'urn:other:', 'registration': null, 'forms': '@id', 'name': null}",
                "'@context': {'@language': 'not a tag'}, 'titles': {'en--ltr': 'a', '': 'b', 'x': 'c', 'en-': 'd', 'i-ami': 'e'}",
                "'@value': 1, 'a': [{'@value': {}}, {'@value': 'x', '@language': 1}, {'@value': 'x', '@type': 'a b'}]",
                "'a': [{'@value': '{', '@type': 'rdf:JSON'}, {'@value': 'x', '@type': 'rdf:langString'}]",
                "'a': [{'@value': 'x', '@type': 'xsd:integer'}, {'@value': 'x', '@type': 'xsd:double'}, 1e131071]",
                "'@type': ['a b', '<', '@id', 'http://[', 'http://[:::]/', 'http://a/../b', 'http:x', 'http:///x', 'file:x', 'x:', 'urn:x'], '%#>': 1",
                "'a': ['\\u0001\\uffff', 'a\\r\\nb\\t', '', '😀'], 'rdf:type': 'x', 'registration': {'id': 'urn:x'}",
                "'a': {'id': 'a b', '@id': 7, 'rdf:first': 1, 'rdf:rest': {'id': 'rdf:nil'}, 'b': {'id': 5}}",
                "'id': 'td:lamp'",
                "'id': 'http://example.org/a/../lamp'"
            })
    void aTdThatIsNotCleanJsonLdKeepsItsCoreTriplesAndSurvivesEverySyntax(String members) {
        Conversion conversion = converter.convert(aLamp(members));
        assertHolds(conversion, CORE);
        Graphs.assertSurvivesEverySyntax(Graphs.of(conversion));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'schema:brand': {'@context': {'name': 'http://schema.org/name'}, 'name': 'A'} | ?thing schema:brand [ schema:name 'A' ]
            '@context': {'name': 'schema:name'}, 'schema:brand': {'name': 'A'}            | ?thing schema:brand [ schema:name 'A' ]
            '@context': {'x': {'@id': 'urn:x', '@container': '@id'}}, 'x': {'urn:a': {}}  | ?thing <urn:x> <urn:a>
            '@context': {'x': {'@id': 'urn:x', '@container': '@type'}}, 'x': {'urn:A': {}} | ?thing <urn:x> [ a <urn:A> ]
            '@context': {'x': {'@id': 'urn:x', '@type': '@json'}}, 'x': {'b': 1.0, 'a': 1} | ?thing <urn:x> '{"a":1,"b":1}'^^rdf:JSON
            'urn:x': {'@value': null, '@type': '@json'}                                   | ?thing <urn:x> 'null'^^rdf:JSON
            'urn:x': {'@value': '<i>', '@type': 'rdf:HTML'}                               | ?thing <urn:x> '<i>'^^rdf:HTML
            '@context': {'v': '@value'}, 'urn:x': {'v': 'a', '@language': 'fr'}           | ?thing <urn:x> 'a'@fr
            '@context': {'no': '@none'}, 'titles': {'no': 'a'}                            | ?thing td:titleInLanguage 'a'
            '@context': {'n': {'@id': '@nest', '@context': {'y': 'urn:y'}}}, 'n': {'y': 1} | ?thing <urn:y> 1
            '@context': {'n': '@nest'}, 'urn:x': {'n': {'@id': 'urn:a'}}                  | ?thing <urn:x> <urn:a>
            '@context': {'@import': 'https://example.org/import', '@vocab': 'urn:new:'}, 'flow': '1' | ?thing <urn:new:flow> '1'^^xsd:int
            'urn:x': {'@context': {'@propagate': false, 'y': 'urn:y'}, 'y': {'y': 1}}     | ?thing <urn:x> [ <urn:y> [ td:y 1 ] ]
            'urn:x': {'@context': {'@base': 'http://a/b/'}, '@id': '//c/../d'}            | ?thing <urn:x> <http://c/d>
            """)
    void anExtensionIsReadAsJsonLdSaysAndWithoutAWarning(String members, String pattern) {
        ObjectNode td = aLamp(members);

        assertHolds(converter.convert(td), CORE + pattern);
        assertThat(converter.warnings(td)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            '@context': [{}, {'x': {'@id': 'urn:x', '@container': '@graph'}}] | @context.1.x.@container | graph container
            'urn:x': {'@graph': [{'a': 1}]}                                  | urn:x.@graph            | no graph of its own
            '@context': {'title': 'urn:title'}                               | title                   | keeps the standard
            '@context': {'@base': 'http://a/'}                               | @context.@base          | only inside members
            '@context': [null]                                               | @context.0              | is null
            '@context': {'@protected': true}                                 | @context.@protected     | not enforced
            '@context': {'@vocab': null, 'x': 'relative'}                    | @context.x              | no absolute IRI
            '@context': {'x': '_:x'}, 'x': 1                                 | x                       | is dropped
            'urn:x': [1, {'@context': 'https://unknown.invalid/'}]           | urn:x.1.@context        | not fetched
            '@context': {'x': {'@id': 'urn:x', '@context': {'@import': 'urn:no'}}}, 'x': {} | x        | scoped context
            'urn:x': {'@value': '<a/>', '@type': 'rdf:XMLLiteral'}           | urn:x                   | without its datatype
            'urn:x': {'@value': 1e999, '@type': '@json'}                     | urn:x                   | as a string
            'urn:x': {'@value': 1, 'a': 1}                                   | urn:x.@value            | is ignored
            'urn:x': {'@reverse': 5}                                         | urn:x.@reverse          | no object
            '@included': 'x'                                                 | @included               | no node
            'urn:x': {'@language': 'en', 'a': 1}                             | urn:x.@language         | is ignored
            'urn:x': {'@list': [1], '@type': 'urn:T'}                        | urn:x.@type             | only an @value
            'urn:x': {'@value': 'x', '@type': 7}                             | urn:x.@type             | one string
            '@context': 'https://example.org/context'                        | @context.0              | within itself
            'titles': {'no tag': 'a'}                                        | titles                  | no language tag
            '@type': 'Desk Lamp'                                             | @type                   | percent-encoded
            """)
    void whatIsNotReadAsJsonLdSaysIsAWarning(String members, String field, String words) {
        assertThat(converter.warnings(aLamp(members))).singleElement().satisfies(warning -> {
            assertThat(warning.field()).isEqualTo(field);
            assertThat(warning.description()).contains(words);
        });
    }

    @Test
    void aThingAFormAndAComboAreLinkedToTheDefinitionsThatTheyName() {
        Conversion conversion = converter.convert(aLamp("""
                'securityDefinitions': {'a b': {'scheme': 'basic'}, 'key': {'scheme': 'apikey'}, 'open': {'scheme': 'nosec'},
                                        'either': {'scheme': 'combo', 'oneOf': ['a b', 'key']}},
                'security': 'either', 'forms': [{'href': 'all', 'security': ['a b', 'key', 'undefined']}]"""));

        assertHolds(conversion, """
                ?thing td:hasSecurityConfiguration 'either' ; USES ?combo ; td:definesSecurityScheme ?combo ;
                       td:hasForm [ USES ?basic, ?key ] .
                ?combo a wotsec:ComboSecurityScheme ; USES ?basic, ?key .
                ?basic a wotsec:BasicSecurityScheme . ?key a wotsec:APIKeySecurityScheme .
                FILTER NOT EXISTS { ?any USES [ a wotsec:NoSecurityScheme ] }
                """.replace("USES", "<urn:wotdir:usesSecurityScheme>"));
    }

    @Test
    void idIsTheIdentityAndAtIdIsPlainData() {
        Conversion conversion = converter.convert(aLamp("'id': 'urn:example:lamp', '@id': 'urn:example:other'"));
        assertThat(conversion.thing()).isEqualTo(RdfConverter.name("urn:example:lamp"));
        assertHolds(conversion, "<urn:example:lamp> <https://www.w3.org/2019/wot/td#@id> 'urn:example:other'");
    }

    @Test
    void nodeRedsSearchFindsAThingByItsDescription() {
        assertHolds(
                converter.convert(aLamp("'@context': {'@language': 'de'}, 'description': 'Eine Lampe'")),
                "?id a td:Thing ; dct:title ?title ; dct:description ?text FILTER contains(?text, 'Lampe')");
    }

    @Test
    void aUnitIsAnIriIfItCanBeAndALiteralOtherwise() {
        assertHolds(
                converter.convert(aLamp("'properties': {'a': {'unit': '%'}, 'b': {'unit': 'celsius'}}")),
                "[] td:name 'a' ; schema:unitCode '%' . [] td:name 'b' ; schema:unitCode jsonschema:celsius");
    }

    @Test
    void aMalformedPredicateOrTypeIsPercentEncoded() {
        assertHolds(converter.convert(aLamp("'@type': 'Desk Lamp', 'a<b': 1")), "?thing a td:Desk%20Lamp ; td:a%3Cb 1");
    }

    @Test
    void furtherContextsComeFromTheGivenFiles() {
        assertHolds(
                converter.convert(aLamp("'@context': 'https://example.org/context', '@type': 'Pump'")),
                "?thing a <https://example.org/ns#Pump>");
    }

    @Test
    void theRegistrationLeavesItsTimesToTheCaller() {
        assertHolds(
                converter.convert(aLamp("'registration': {'ttl': 5, 'expires': '2031-01-01T00:00:00Z'}")),
                "?registration discovery:ttl '5'^^xsd:unsignedInt FILTER NOT EXISTS { ?any discovery:expires ?time }");
    }

    @Test
    void relativeNamesNeverJoinTwoThings() {
        List<Node> names = Stream.of("urn:a:b", "urn:a:b#x", "urn:a:b?x", "http://a/b", "http://a/c", "http://a/b#x")
                .map(id -> aLamp("""
                        '@context': {'@base': 'http://a/'}, 'securityDefinitions': {'x': {}, '#x': {}, '../x': {}, '//a/x': {}}
                        """).put("id", id))
                .flatMap(td -> converter.convert(td).triples().stream())
                .filter(triple -> triple.getPredicate().getURI().endsWith("hasInstanceConfiguration"))
                .map(Triple::getObject)
                .toList();
        assertThat(names).hasSize(24).doesNotHaveDuplicates().allMatch(Node::isURI);
    }

    @Test
    @Timeout(20)
    void hostileTdsConvertPromptly() {
        String terms = many(20_000, i -> "'t%d': 't%d:x/'".formatted(i, i + 1));
        List<String> hostile = List.of(
                "'@context': {" + terms + "}",
                "'@context': [" + many(20_000, i -> "{'t" + i + "': 'urn:x:y'}") + "]",
                "'@context': {'a': {'@context': {" + terms + "}}}, 'b': ["
                        + many(10_000, i -> "{'@context': {'x': 'urn:x:" + i + "'}, 'a': {}}") + "]",
                "'@context': {'p': 'urn:" + "x".repeat(500_000) + ":'}, " + many(20_000, i -> "'p:" + i + "': 1"),
                "'a': [" + many(20_000, i -> i + "e131000, " + i + "e-16000") + "]",
                "'a': [" + many(30_000, RdfConverterTest::collidingString) + "]",
                "'a': " + "{'input': ".repeat(97) + "{" + many(20_000, i -> "'k" + i + "': 1") + "}".repeat(98));
        assertThat(hostile).allSatisfy(members -> assertHolds(converter.convert(aLamp(members)), CORE));
    }

    private static String collidingString(int number) {
        return "'" + Integer.toBinaryString(number | 1 << 15).replace("0", "Aa").replace("1", "BB") + "'";
    }

    private static String many(int count, IntFunction<String> item) {
        return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(", "));
    }

    private static void assertHolds(Conversion conversion, String pattern) {
        Graph graph = GraphMemFactory.createDefaultGraphSameTerm();
        // Jena's graph is quadratic in strings with one hash code, and no pattern looks beyond these triples.
        conversion.triples().stream().limit(200).forEach(graph::add);
        String prefixes = RdfConverter.prefixes().entrySet().stream()
                .map(prefix -> "PREFIX " + prefix.getKey() + ": <" + prefix.getValue() + "> ")
                .collect(Collectors.joining());
        boolean holds = QueryExec.graph(graph)
                .query(prefixes + "ASK { " + pattern + " }")
                .substitution("thing", conversion.thing())
                .substitution("registration", conversion.registration())
                .ask();
        assertThat(holds).as(() -> pattern + " in " + graph).isTrue();
    }
}
