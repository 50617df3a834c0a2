package dev.wotdir.td.check;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.Defaults;
import dev.wotdir.td.Part;
import dev.wotdir.td.rdf.RdfConverter;
import dev.wotdir.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckerTest {
    private static final RdfConverter RDF = new RdfConverter(Map.of());
    private static final Checker CHECKER = withModel(json("""
            {'@type': 'tm:ThingModel', 'tm:optional': ['/actions/blink'], 'actions': {'blink': {}},
             'properties': {'on': {'title': 'Power', 'type': 'boolean', 'readOnly': false, 'default': '{{ON}}'}}}
            """));

    private static Checker withModel(JsonNode model) {
        return new Checker(
                document -> List.of(),
                href -> Optional.of(model).filter(found -> href.equals("lamp")),
                RDF::warnings,
                any -> ModelFaults.NONE);
    }

    private static List<String> findings(Report report) {
        return Stream.concat(report.errors().stream(), report.warnings().stream())
                .map(finding -> finding.check() + " " + finding.field())
                .toList();
    }

    private static List<String> findingsInLampWith(String members) {
        return findings(CHECKER.check(Defaults.fill(aLamp(members))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            schema title | 'title': 1
            undefined-security security.1 | 'security': ['open', 'shut']
            undefined-security securityDefinitions.c.oneOf.1 | 'securityDefinitions': \
                {'open': {'scheme': 'nosec'}, 'c': {'scheme': 'combo', 'oneOf': ['open', 'shut']}}
            security-uri-variable properties.on.forms.0.href | 'securityDefinitions': \
                {'open': {'scheme': 'apikey', 'in': 'uri', 'name': 'key'}}
            security-uri-variable uriVariables.key | 'base': 'http://a/{key}/', 'uriVariables': {'key': {}}, \
                'securityDefinitions': {'open': {'scheme': 'apikey', 'in': 'uri', 'name': 'key'}}
            multiple-type-links links.1 | '@type': 'tm:ThingModel', \
                'links': [{'rel': 'type', 'href': 'a'}, {'rel': 'type', 'href': 'b'}]
            model-affordance-missing properties.on | 'properties': {}, 'links': [{'rel': 'type', 'href': 'lamp'}]
            model-mismatch properties.on.default | 'links': [{'rel': 'type', 'href': 'lamp'}]
            model-unavailable links.0.href | 'links': [{'rel': 'type', 'href': 'pump'}]
            dangling-optional tm:optional.1 | '@type': 'tm:ThingModel', 'tm:optional': ['/properties/on', '/events/on']
            binding properties.on.forms.0.htv:headers | 'properties': {'on': {'forms': [{'href': 'http://a', 'htv:headers': 1}]}}
            binding forms.0.htv:methodName | '@type': 'tm:ThingModel', \
                'forms': [{'href': 'http://a', 'htv:methodName': 1, 'htv:headers': '{{HEADERS}}'}]
            ignored-model-term tm:extends | '@type': 'tm:ThingModel', 'tm:extends': 'base'
            json-ld @id | '@id': 'urn:other'
            json-ld @serial | '@serial': 7
            unknown-context @context.1 | '@type': 'ex:Lamp', \
                '@context': ['https://www.w3.org/2022/wot/td/v1.1', 'https://example.org/context']
            undefined-prefix @type.0 | '@type': ['ex:Lamp', 'ex:Light', 'urn:x:Lamp', 'http://example.org/Lamp']
            undefined-prefix schema:geo.geo:lat | 'schema:geo': {'geo:lat': 1}
            enum-with-const schemaDefinitions.s | 'schemaDefinitions': {'s': {'enum': [1, 2], 'const': 1}}
            object-without-properties schemaDefinitions.s | 'schemaDefinitions': {'s': {'type': 'object'}}
            array-without-items schemaDefinitions.s | 'schemaDefinitions': {'s': {'type': 'array'}}
            inconsistent-languages descriptions | 'titles': {'en': 'Lamp'}, 'descriptions': {'de': 'Hell'}
            inconsistent-languages title | 'titles': {'de': 'Lampe'}
            """)
    void aFaultOfAThingGetsItsFindingAndNoOther(String finding, String members) {
        assertThat(findingsInLampWith(members)).containsExactly(finding);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            undeclared-uri-variable | href | 'href': 'http://a/{?unit,depth}'
            undefined-security | security | 'href': 'http://a', 'security': 'shut'
            undefined-schema | additionalResponses.0.schema | 'href': 'http://a', 'additionalResponses': [{'schema': 's'}]
            read-write-only | op | 'href': 'http://a', 'op': 'writeproperty'
            relative-href | href | 'href': 'on'
            malformed-content-type | contentType | 'href': 'http://a', 'contentType': 'json'
            foreign-binding-term | htv:methodName | 'href': 'coap://a', 'htv:methodName': 'GET'
            """)
    void aFaultOfAFormGetsItsFindingAndNoOther(String check, String member, String form) {
        String property = "'properties': {'on': {'readOnly': true, 'uriVariables': {'unit': {}}, 'forms': [{%s}]}}";

        assertThat(findingsInLampWith(property.formatted(form)))
                .containsExactly(check + " properties.on.forms.0." + member);
    }

    @Test
    void aCleanThingHasNoFindings() {
        assertThat(findingsInLampWith("""
                '@context': ['https://www.w3.org/2022/wot/td/v1.1', {'ex': 'https://example.org/'}], '@type': 'ex:Lamp',
                'base': 'https://lamp.example/', 'titles': {'en': 'Lamp', 'de': 'Lampe'},
                'links': [{'rel': 'type', 'href': 'lamp'}], 'schemaDefinitions': {'s': {'type': 'array', 'items': {}}},
                'securityDefinitions': {'open': {'scheme': 'apikey', 'in': 'uri', 'name': 'key'}},
                'properties': {'on': {'type': 'boolean', 'default': true, 'uriVariables': {'fade': {}},
                  'titles': {'de': 'An', 'en': 'On'},
                  'forms': [{'href': '{key}/on{?fade*}', 'htv:methodName': 'GET',
                    'contentType': 'text/plain; charset=utf-8', 'additionalResponses': [{'schema': 's'}]}]}}
                """)).isEmpty();
    }

    @Test
    void aModelMayLeaveValuesToPlaceholders() {
        assertThat(findingsInLampWith("""
                '@type': 'tm:ThingModel', 'security': '{{SECURITY}}',
                'properties': {'on': {'forms': [{'href': '{{BASE}}/on', 'contentType': '{{TYPE}}'}]}}
                """)).isEmpty();
    }

    @Test
    void theConversionToRdfAddsItsWarningsButRepeatsNone() {
        ObjectNode td = aLamp("'@id': 'urn:other', 'x': {'@graph': []}");

        assertThat(CHECKER.check(td).warnings())
                .filteredOn(finding -> finding.check().equals("json-ld"))
                .extracting(Finding::field)
                .containsExactly("@id", "x.@graph");
    }

    @Test
    void aModelIsHeldToTheModelSchema() {
        Checker strict = new Checker(
                model -> List.of(new Mistake("title", "is missing")),
                href -> Optional.empty(),
                RDF::warnings,
                any -> ModelFaults.NONE);

        assertThat(asJson(strict.check(json("{'@type': 'tm:ThingModel'}")))).isEqualTo(json("""
                {'valid': false, 'errors': [{'field': 'title', 'description': 'is missing', 'check': 'schema'}],
                 'warnings': []}
                """));
    }

    @Test
    void aModelThatDoesNotResolveIsUnavailable() {
        Checker refusing = new Checker(
                model -> List.of(),
                href -> {
                    throw Refusal.invalid("It extends itself.");
                },
                RDF::warnings,
                any -> ModelFaults.NONE);

        assertThat(refusing.check(aLamp("'links': [{'rel': 'type', 'href': 'lamp'}]"))
                        .warnings())
                .anySatisfy(finding -> assertThat(finding.description()).contains("unavailable", "It extends itself."));
    }

    @Test
    void faultsOfTheTextAreFindings() {
        assertThat(findings(CHECKER.check("{", 100))).containsExactly("json (root)");
        assertThat(findings(CHECKER.check("[[[]]]", 2))).containsExactly("json (root)");
        assertThat(findings(CHECKER.check("{\"a\": 1, \"a\": 2}", 100))).containsExactly("duplicate-name a");
        assertThat(findings(CHECKER.check("{\"a\": [{\"b\": 1, \"b\": 1}]}", 100)))
                .contains("duplicate-member a.0.b");
    }

    @Test
    void findingsAreCappedForEachCheck() {
        ObjectNode td = aLamp();
        IntStream.range(0, 5000).forEach(i -> td.withArrayProperty("security").add("missing" + i));

        assertThat(CHECKER.check(td).errors()).hasSize(Mistake.MAX_REPORTED);
    }

    @Test
    void theDirectorysOwnDocumentsHaveNoErrors() {
        assertThat(CHECKER.check(Json.resource("/directory.td.json")).errors()).isEmpty();
        assertThat(Json.resource("/demo/building.json"))
                .allSatisfy(td -> assertThat(CHECKER.check(td).errors()).isEmpty());
    }

    @Test
    void noValidModelOfTheCorpusHasAnError() {
        assertThat(Needs.corpus("tm/valid"))
                .allSatisfy(file ->
                        assertThat(CHECKER.check(Needs.document(file)).errors()).isEmpty());
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            additionalResponsesEmptyResp, implicit-default actions.crop.forms.0.additionalResponses.2
            arrayNoItems, array-without-items properties.status
            duplicateSecurityDefinitions, duplicate-name securityDefinitions.basic_sc
            enumConst, enum-with-const properties.status
            invalidSecuMatch, undefined-security actions.toggle.forms.0.security.0
            multipleRelType, multiple-type-links links.1
            objectNoProperties, object-without-properties properties.status
            unavailableDirectTm, model-unavailable links.0.href
            unavailableRecursiveTm, model-unavailable links.0.href
            usingTM, model-mismatch properties.status.type
            """)
    void aSuspectThingGetsTheFindingThatItsNameSuggests(String name, String finding) throws IOException {
        JsonNode model = Needs.document(Needs.shared("corpus/tm/valid/playground-optional.json"));
        Checker checker = new Checker(
                document -> List.of(),
                href -> Optional.of(model).filter(found -> href.endsWith("/optional.json")),
                RDF::warnings,
                any -> ModelFaults.NONE);
        String text = Files.readString(Needs.shared("corpus/td/suspect/playground-" + name + ".json"));

        assertThat(findings(checker.check(text, 100))).contains(finding);
    }

    @Test
    void noCheckThrowsWhenAMemberHasTheWrongShape() {
        JsonNode oddities = json("{'all': [null, 1, true, '', '{', '{{X}}', [], [[]], [null], {}, {'': {}}]}")
                .path("all");
        Random random = new Random(9);
        for (JsonNode oddity : oddities) {
            assertThat(CHECKER.check(oddity).valid()).isFalse();
        }
        for (Path file : Stream.concat(Needs.corpus("td/valid").stream(), Needs.corpus("tm/valid").stream())
                .toList()) {
            ObjectNode document = (ObjectNode) Needs.document(file);
            document.putArray("links").addObject().put("rel", "type").put("href", "lamp");
            Checker checker = withModel(document.deepCopy());
            for (Part part : Part.all(document)) {
                part.json().properties().stream()
                        .filter(member -> random.nextInt(5) == 0)
                        .forEach(member -> member.setValue(oddities.get(random.nextInt(oddities.size()))));
            }
            assertThat(asJson(checker.check(document)).has("valid")).isTrue();
        }
    }

    @Test
    void theDocsListEveryCheckWithItsSeverity() throws IOException {
        List<String> documented = Pattern.compile("(?m)^\\| `([a-z-]+)` \\| (error|warning) \\|")
                .matcher(Files.readString(Path.of("docs/using/validation.md")))
                .results()
                .map(row -> row.group(1) + " " + row.group(2).toUpperCase(Locale.ROOT))
                .toList();

        assertThat(documented)
                .isEqualTo(Stream.of(Check.values())
                        .map(check -> check.publicName() + " " + check.severity())
                        .toList());
    }

    private static JsonNode asJson(Report report) {
        return new ObjectMapper().valueToTree(report);
    }
}
